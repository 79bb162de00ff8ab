// Merges layers of nested settings, and flattens the result.
fn merged(base, layer) {
    for key in layer.keys() {
        if type_of(base[key]) == "map" && type_of(layer[key]) == "map" {
            base[key] = merged(base[key], layer[key]);
        } else {
            base[key] = layer[key];
        }
    }
    base
}

fn flat(value, prefix) {
    if type_of(value) != "map" { return [`${prefix}=${value}`]; }
    let lines = [];
    for key in value.keys() {
        lines += flat(value[key], `${prefix}.${key}`);
    }
    lines
}

let defaults = #{
    db: #{ host: "localhost", pool: #{ max: 8, min: 1 } },
    log: #{ level: "info" },
    port: 80,
};
let size = 0;
for n in 0..30000 {
    let settings = merged(defaults, #{ db: #{ pool: #{ max: n } }, name: `app${n % 9}` });
    for line in flat(merged(settings, #{ log: #{ json: true } }), "app") {
        size += line.len();
    }
}
print(size);
