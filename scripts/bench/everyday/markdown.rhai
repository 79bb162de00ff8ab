// Turns lines of light markup into HTML.
fn inline(text) {
    let out = "";
    let bold = false;
    for part in text.split("**") {
        out += if bold { `<b>${part}</b>` } else { part };
        bold = !bold;
    }
    out
}

let lines = [
    "# Title of the page",
    "- first **item** here",
    "- second item",
    "",
    "  Plain text with **two** bold **words**.  ",
];
let size = 0;
for round in 0..40000 {
    let html = [];
    for line in lines {
        line.trim();
        if line.starts_with("# ") {
            html.push(`<h1>${line.sub_string(2).to_upper()} ${round}</h1>`);
        } else if line.starts_with("- ") {
            html.push("<li>" + inline(line.sub_string(2)) + "</li>");
        } else if !line.is_empty() {
            html.push("<p>" + inline(line) + "</p>");
        }
    }
    size += html.reduce(|sum, piece| sum + piece.len(), 0);
}
print(size);
