#!/usr/bin/env rhaikit
// Run again after a failed push, it publishes the same release and makes no other.

fn demo_folder() {
    import "demo/repos" as demo;
    `${demo::create()}/api`
}

let opts = parse_args(#{
    about: "Raises the version in package.json, tags it with a list of the changes, and pushes both.",
    flags: #{ bump: #{ choices: ["patch", "minor", "major"], fallback: "patch" } },
    args: [
        #{ name: "folder", required: false, help: "Any folder of the repo; a demo unless given" },
    ],
});

let repo = git_find(opts.folder ?? demo_folder());
if repo.has_changes() { throw "commit or stash your changes first"; }
let tag = repo.pull().tags().filter(|tag| tag.is_semver()).get(-1);
let changes = repo.log(#{ from: tag }).map(|commit| `- ${commit.subject}`).join("\n");
if changes != "" {
    let version = semver(tag ?? "0.0.0").bump(opts.bump).to_string();
    tag = `v${version}`;
    edit_json(`${repo.path}/package.json`, "version", version);
    repo.commit(`Release ${version}`).create_tag(tag, #{ message: changes });
}
print(tag + "\n" + changes);
repo.push().push_tag(tag).report();
