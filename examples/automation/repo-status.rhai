#!/usr/bin/env rhaikit

fn demo_folder() {
    import "demo/repos" as demo;
    demo::unsettle(demo::create())
}

let opts = parse_args(#{
    about: "Fetches every repo in a folder, and shows in one table which of them need attention.",
    flags: #{ timeout: #{ type: "int", fallback: 60, help: "Seconds for each fetch" } },
    args: [#{ name: "folder", required: false, help: "Where the repos are; a demo unless given" }],
});

fn next_step(status, fetch) {
    if status.operation != () { return `finish the ${status.operation}`; }
    if !status.clean { return "commit or stash"; }
    if fetch.is_err() { return `cannot fetch: ${fetch.error_kind}`; }
    if status.branch == () { return "check out a branch"; }
    if status.upstream_gone { return "its upstream was deleted"; }
    if status.ahead > 0 && status.behind > 0 { return "rebase or merge"; }
    if status.behind > 0 { return "pull"; }
    if status.ahead > 0 || status.upstream == () { return "push"; }
    ""
}

let folder = opts.folder ?? demo_folder();
let fetches = new(folder, #{ timeout: opts.timeout }).get("*").fetch(#{ prune: true });

// A repo that could not be fetched still has a status, and the table says why.
let rows = fetches.ignore_error().statuses().map(|status, index| {
    if "error" in status {
        return [status.name, (), (), (), (), status.error.split("\n")[0]];
    }
    let files = status.staged + status.modified + status.untracked + status.conflicted;
    let advice = next_step(status, fetches[index]);
    [status.name, status.branch, status.ahead, status.behind, files.unique().len(), advice]
});

print(table(["repo", "branch", "ahead", "behind", "changed", "next step"], rows).to_markdown());
