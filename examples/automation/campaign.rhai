#!/usr/bin/env rhaikit
// Run again after some repos failed, it finishes those. `rhaikit --dry-run` shows each repo's diff.

fn demo_folder() {
    import "demo/repos" as demo;
    demo::create()
}

let opts = parse_args(#{
    about: "Requires a version of Node in many repos, each on a branch.",
    flags: #{
        node: #{ type: "int", fallback: 22, help: "The oldest version to allow" },
        org: #{ help: "An organization's URL: clones its repos, and opens pull requests" },
    },
    args: [#{ name: "folder", required: false, help: "Where the clones are; a demo unless given" }],
});

let folder = opts.folder ?? if opts.org == () { demo_folder() } else { "code" };
let title = `Require Node ${opts.node}`;
let repos = new(folder)
    .get(if opts.org == () { "*" } else { forge_repos(opts.org) })
    .use_branch(`node-${opts.node}`)
    .each(|repo| edit_json(`${repo.path}/package.json`, "engines.node", `>=${opts.node}`))
    .commit(title)
    .push();
if opts.org != () {
    repos = repos.pull_request(#{ title: title });
}
repos.report();
