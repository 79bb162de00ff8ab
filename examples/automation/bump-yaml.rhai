#!/usr/bin/env rhaikit
// Comments and layout stay as they are. Try it on your folder with `rhaikit --dry-run` first.

fn demo_folder() {
    import "demo/repos" as demo;
    demo::unsettle(demo::create())
}

let opts = parse_args(#{
    about: "Sets one value in a YAML file in every repo that has the file, then commits and pushes.",
    args: [
        #{ name: "folder", required: false, help: "Where the repos are; a demo unless given" },
        #{ name: "file", required: false },
        #{ name: "key", required: false },
        #{ name: "value", required: false },
    ],
});
if opts.folder == () {
    opts += #{ file: "deploy.yaml", key: "image.tag", value: "1.5.0" };
}
if opts.value == () { throw "a folder needs a file, a key and a value"; }

/// Whether a push would publish nothing but the new value. A broken repo is left to fail in the report.
fn is_settled(repo) {
    let status = repo.statuses()[0];
    if "error" in status || status.clean && status.ahead == 0 { return true; }
    print(`${repo.name}: skipped, as it has work that is not pushed`);
    false
}

// A value such as 1.10 stays text, since it is more often a version than a number.
let is_literal = regex_test(opts.value, "^(0|[1-9][0-9]*|true|false)$");
let value = if is_literal { parse_json(opts.value) } else { opts.value };

new(opts.folder ?? demo_folder())
    .get("*")
    .filter(|repo| exist(`${repo.path}/${opts.file}`) && is_settled(repo))
    .pull()
    .each(|repo| edit_yaml(`${repo.path}/${opts.file}`, opts.key, value))
    .commit(`Set ${opts.key} to ${value}`)
    .push()
    .report();
