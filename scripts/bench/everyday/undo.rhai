// Edits a document by commands, with snapshots to undo them.
fn apply(document, command) {
    switch command.kind {
        "add" => document.lines.push(command.text),
        "edit" if !document.lines.is_empty() => document.lines[command.at
            % document.lines.len()] += "!",
        "drop" if document.lines.len() > 20 => { document.lines.remove(command.at % 20); }
    }
    document.version += 1;
    document
}

let document = #{ lines: [], version: 0 };
let history = [];
let size = 0;
for n in 0..300000 {
    if n % 7 == 6 {
        document = history.pop();
    } else {
        history.push(document);
        let kind = ["add", "edit", "drop", "drop"][n % 4];
        document = apply(document, #{ kind: kind, at: n, text: `line ${n}` });
    }
    if history.len() > 100 {
        history.chop(50);
    }
    size += document.lines.len();
}
print(`${document.version} ${size}`);
