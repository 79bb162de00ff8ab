#!/usr/bin/env rhaikit
// Sets one value in a YAML file in every repo that has the file, then commits and pushes.
// Comments and layout stay as they are. Try it on your folder with --dry-run first.
// usage: rhaikit [--dry-run] bump-yaml.rhai [FOLDER FILE KEY VALUE]

fn demo_arguments() {
    import "demo/repos" as demo;
    [demo::unsettle(demo::create()), "deploy.yaml", "image.tag", "1.5.0"]
}

/// Why a push from this repo would publish more than the new value, or `()`.
fn obstacle(status) {
    if "error" in status { return status.error; }
    if !status.clean { return "it has uncommitted changes"; }
    if status.ahead > 0 { return "it has unpushed commits"; }
}

/// A value such as 1.10 stays text, since it is more often a version than a number.
fn typed(text) {
    if regex_test(text, "^(0|[1-9][0-9]*|true|false)$") { parse_json(text) } else { text }
}

let arguments = if args().is_empty() { demo_arguments() } else { args() };
if arguments.len() != 4 {
    print("usage: rhaikit bump-yaml.rhai FOLDER FILE KEY VALUE");
    exit(2);
}
let folder = arguments[0];
let file = arguments[1];
let key = arguments[2];
let value = arguments[3];

let repos = new(folder).get("*").filter(|repo| exist(`${repo.path}/${file}`));
let ready = [];
for (status, index) in repos.statuses() {
    let reason = obstacle(status);
    if reason == () {
        ready.push(repos[index]);
    } else {
        print(`${status.name}: skipped, as ${reason}`);
    }
}

let pulled = ready.pull();
let edited = [];
for repo in pulled.succeeded() {
    try {
        edit_yaml(`${repo.path}/${file}`, key, typed(value));
        edited.push(repo);
    } catch (error) {
        print(`${repo.name}: ${error}`);
    }
}

let results = (edited + pulled.failed()).commit(`Set ${key} to ${value}`).push();
for result in results {
    let outcome = if result.changed { `pushed ${key} = ${value}` } else { "nothing to push" };
    print(result.error ?? `${result.name}: ${outcome}`);
}
exit(if results.is_ok() && results.len() == ready.len() { 0 } else { 1 });
