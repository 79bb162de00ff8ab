//! Scratch repos for the scripts beside this folder to work on when they are given none.

/// Gives a temporary folder of four clones, each with a remote, a `deploy.yaml` and a `package.json`.
fn create() {
    let root = temp_dir();
    // The user's own settings, such as signing every commit, should not apply here.
    set_env("GIT_CONFIG_GLOBAL", `${root}/gitconfig`);
    for role in ["AUTHOR", "COMMITTER"] {
        set_env(`GIT_${role}_NAME`, "Demo");
        set_env(`GIT_${role}_EMAIL`, "demo@example.com");
    }

    for name in ["api", "docs", "web", "worker"] {
        let remote = git_init(`${root}/remotes/${name}.git`, #{ bare: true, branch: "main" });
        let repo = git_init(`${root}/code/${name}`, #{ branch: "main" });
        file_write(
            `${repo.path}/deploy.yaml`,
            `name: ${name}` + "\nimage:\n  tag: 1.4.2  # keep in step\n",
        );
        write_json(`${repo.path}/package.json`, #{ name: name, version: "0.0.0" });
        repo.set_remote("origin", remote.path).commit("Start").push();
    }
    `${root}/code`
}

/// Leaves `api` with an unpushed commit, `web` with unsaved work, and `worker` behind its remote.
fn unsettle(folder) {
    let tree = new(folder);
    let empty = #{ allow_empty: true };
    tree.get("api").commit("Add a route", empty);
    file_write(`${tree.get("web").path}/notes.txt`, "unfinished\n");
    tree.get("worker").commit("Retry jobs", empty).push().reset(#{ to: "HEAD~1" });
    folder
}

/// Adds commits dated over the last twelve weeks, more of them lately.
fn add_history(folder) {
    rng(1);
    for (repo, rank) in new(folder).get("*") {
        let ages = [];
        for n in 0..20 - 4 * rank {
            ages.push(min(randi(83), randi(83)));
        }
        ages.sort(|a, b| b - a);
        for days in ages {
            let date = now().plus(#{ days: -days }).unix.to_int();
            repo.git(["commit", "--allow-empty", "--message=Work", `--date=${date} +0000`]);
        }
    }
    folder
}
