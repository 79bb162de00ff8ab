import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { withSubmodule } from "./support/submodule.ts";
import { expectFailure, World } from "./support/world.ts";

test("21: a linked worktree is listed and usable", async () => {
  const world = new World();
  const { ours, remote } = world.project();
  ours.git("worktree", "add", "../hotfix");
  expect(world.tree.get("*").map((repo) => repo.name)).toEqual(["app", "hotfix"]);
  const [repo] = world.tree.get("hotfix");
  const linked = world.folder("tree/hotfix").write({ "c.txt": "" });
  expect([await repo.commit("Fix"), await repo.push(), await repo.pull()]).toEqual([true, true, false]);
  expect(remote.git("rev-parse", "hotfix")).toBe(linked.head);
});

describe("a submodule", () => {
  test("21: opens, and its edits are neither committed nor reset from outside", async () => {
    const { world, ours, inner } = withSubmodule({ "submodule.recurse": "true" });
    inner.write({ "a.txt": "edited" });
    const repo = await world.session.open("git_open", "tree/app/lib");
    expect((await repo.status()).modified).toEqual(["a.txt"]);
    expect(await ours.repo.commit("m")).toBe(false);
    await ours.write({ "a.txt": "edited" }).repo.reset();
    expect([ours.read("a.txt"), inner.read("a.txt")]).toEqual(["a\n", "edited"]);
    expect(await ours.repo.stash()).toBe(false);
  });

  test("follows a pull, so that the next commit does not roll it back", async () => {
    const { world, library, ours, theirs, inner } = withSubmodule();
    library.theirs.publish({ "c.txt": "" });
    world.folder("theirs/app/lib").git("pull");
    theirs.publish({});
    await ours.repo.pull();
    expect(inner.head).toBe(library.theirs.head);
    expect(await ours.repo.commit("m")).toBe(false);
  });

  test("is cloned on request", async () => {
    const { world, remote } = withSubmodule();
    const { path } = await world.tree.clone(`file://${remote.path}`, { submodules: true });
    expect(await world.session.repoAt(`${path}/lib`).log()).toHaveLength(1);
  });
});

describe("inside another repo", () => {
  const damages = {
    "an empty .git": { ".git/.keep": "" },
    "a damaged HEAD": { ".git/HEAD": "garbage", ".git/objects/x": "", ".git/refs/x": "" },
    "a garbled .git file": { ".git": "garbage" },
    "a worktree whose repo is gone": { ".git": "gitdir: ../gone\n" },
    "a plain folder": { file: "" },
  };

  describe.each(["outer", "out:er"])("%s", (name) => {
    test.each(Object.entries(damages))(
      "22: %s is not_a_repo, and the outer repo is safe",
      async (_, files) => {
        const world = new World();
        const outer = world.init(name).commit({ a: "" }).write({ a: "edited" });
        const { repo, path } = world.folder(`${name}/inner`).write(files);
        const before = outer.state();
        const uses = [repo.reset(), repo.commit("m"), repo.pull(), repo.status(), repo.log(), repo.remotes()];
        const more = [
          repo.fetch(),
          repo.setRemote("x", "y"),
          repo.stashes(),
          world.session.open("git_open", path),
        ];
        await Promise.all([...uses, ...more].map((use) => expectFailure(use, "not_a_repo")));
        expect(outer.state()).toEqual(before);
      },
    );
  });
});

test("a repo reached through a link, or whose .git is a link, works", async () => {
  const world = new World();
  const real = world.init("elsewhere/app").commit({ a: "" });
  fs.renameSync(real.at(".git"), world.at("store"));
  fs.symlinkSync(world.at("store"), real.at(".git"));
  fs.symlinkSync(real.path, world.at("link"));
  const repo = await world.session.open("git_open", "link");
  real.write({ a: "edited" });
  expect([await repo.reset(), await repo.undoReset(), await repo.commit("m")]).toEqual([true, true, true]);
  expect(repo.path).toBe(world.at("link"));
});

test("init creates a repo, leaves an existing one alone, and open refuses what is none", async () => {
  const world = new World().write({ "plain/file": "" });
  await expectFailure(world.session.open("git_open", "missing"), "not_a_repo", world.at("missing"));
  await expectFailure(world.session.open("git_init", "plain/file"), "not_a_repo");
  expect(await (await world.session.open("git_init", "plain", { branch: "trunk" })).commit("m")).toBe(true);
  expect(await (await world.session.open("git_init", "plain", { branch: "other" })).branch()).toBe("trunk");
  await world.session.open("git_init", "~/deep/hub.git", { bare: true });
  expect(await (await world.session.open("git_open", "home/deep/hub.git")).tags()).toEqual([]);
});

test("37: without git on the PATH, steps fail as git_missing", async () => {
  const world = new World();
  const ours = world.init("app");
  world.env.PATH = world.at("nowhere");
  const { message } = await expectFailure(ours.repo.pull(), "git_missing", "PATH");
  expect(message).not.toMatch(/\n\s+at |ENOENT/);
});

test("a git that cannot start is a failure without a stack", async () => {
  const world = new World();
  const ours = world.init("app");
  world.write({ [world.script("bin/git", "").slice(world.path.length)]: "#!/no/such/shell\n" });
  world.env.PATH = world.at("bin");
  const { message } = await expectFailure(ours.repo.status(), "failed", "could not be started");
  expect(message).not.toMatch(/\n\s+at /);
});

test("37: for another user's repo, git's advice is passed on and not applied", async () => {
  const world = new World();
  const ours = world.init("app");
  if (process.getuid?.() === 0) execFileSync("chown", ["-R", "12345", ours.path]);
  else world.env.GIT_TEST_ASSUME_DIFFERENT_OWNER = "1";
  const config = world.read("home/.gitconfig");
  const advice = `git config --global --add safe.directory ${ours.path}`;
  for (const use of [() => ours.repo.status(), () => ours.repo.pull(), () => ours.repo.fetch()]) {
    const { message } = await expectFailure(use, "failed", advice);
    expect(message).not.toMatch(/\n\s+at /);
  }
  expect(world.read("home/.gitconfig")).toBe(config);
});
