// Splitting and slicing lines of text, and totals in a map of maps.
let paths = ["/", "/login", "/api/users", "/api/orders", "/static/app.js"];
let lines = [];
for i in 0..20_000 {
    let level = if i % 11 == 0 { "ERROR" } else { "INFO" };
    lines.push(
        "2024-03-"
            + (10 + i % 19)
            + " ["
            + level
            + "] GET "
            + paths[i % 5]
            + "?id="
            + i
            + " "
            + (i * 37 % 900)
            + "ms ",
    );
}
let totals = #{};
let digits = 0;
for round in 0..10 {
    for line in lines {
        line.trim();
        let fields = line.split(" ");
        let path = fields[3].sub_string(0, fields[3].index_of('?'));
        if !totals.contains(path) {
            totals[path] = #{ errors: 0, time: 0 };
        }
        totals[path].time += parse_int(fields[4].sub_string(0, fields[4].len() - 2));
        if fields[1].contains("ERROR") && path.starts_with("/api") {
            totals[path].errors += 1;
        }
        for c in fields[0].chars() {
            if c >= '0' && c <= '9' {
                digits += 1;
            }
        }
    }
}
print(`${totals["/api/users"].errors} ${totals["/login"].time} ${digits}`);
