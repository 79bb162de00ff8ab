// Openings for the examples of the function reference, each of which runs in an empty folder.

export const NEW_REPO = 'let repo = git_init("demo", #{branch: "main"});';

export const ONE_COMMIT = `${NEW_REPO}
repo.commit("Start", #{allow_empty: true});`;

export const WITH_REMOTE = `${ONE_COMMIT}
repo.set_remote("origin", git_init("demo.git", #{bare: true, branch: "main"}).path).push();`;

export const TREE = `git_init("demos/app");
git_init("demos/team/api");
let tree = new("demos");`;
