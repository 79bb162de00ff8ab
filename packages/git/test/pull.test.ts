import { describe, expect, test } from "vitest";
import { expectFailure, World } from "./support/world.ts";

const MODES = ["ff-only", "merge", "rebase"] as const;

describe("pull", () => {
  test("fast-forwards, and says whether anything came", async () => {
    const { ours, theirs } = new World().project();
    expect(await ours.repo.pull()).toBe(false);
    theirs.publish({ "a.txt": "new\n" });
    expect(await ours.repo.pull()).toBe(true);
    expect(ours.head).toBe(theirs.head);
    expect(ours.read("a.txt")).toBe("new\n");
  });

  test("6: on a diverged branch gives both counts and changes nothing, whatever pull.rebase says", async () => {
    const { ours, theirs } = new World().configure({ "pull.rebase": "true" }).project();
    theirs.publish({ "c.txt": "1" }).publish({ "c.txt": "2" });
    const before = ours.commit({ "d.txt": "" }).snapshot();
    const head = ours.head;
    await expectFailure(ours.repo.pull(), "diverged", "1 local commit and 2 remote commits", '"rebase"');
    expect(ours.snapshot()).toEqual(before);
    expect(ours.head).toBe(head);
  });

  test.each([
    ["merge", 2],
    ["rebase", 1],
  ] as const)("with mode %s joins a diverged branch, whatever is configured", async (mode, parents) => {
    const world = new World().configure({
      "merge.ff": "only",
      "branch.main.mergeOptions": "--no-commit --squash",
      "core.editor": "false",
    });
    const { ours, theirs } = world.project();
    theirs.publish({ "c.txt": "theirs" });
    ours.commit({ "d.txt": "ours" });
    expect(await ours.repo.pull({ mode })).toBe(true);
    expect((await ours.repo.log())[0].parents).toHaveLength(parents);
    expect(await ours.repo.status()).toMatchObject({ clean: true, behind: 0, operation: undefined });
    expect([ours.read("c.txt"), ours.read("d.txt")]).toEqual(["theirs", "ours"]);
  });

  test("makes no merge commit under merge.ff=false", async () => {
    const { ours, theirs } = new World().configure({ "merge.ff": "false" }).project();
    theirs.publish({ "c.txt": "" });
    await ours.repo.pull();
    expect(ours.head).toBe(theirs.head);
  });

  test("follows an upstream with another name, on a remote not called origin, from a shallow clone", async () => {
    const world = new World();
    const { remote, theirs } = world.project();
    const ours = world.clone(remote, "shallow", "--no-local", "--depth=1", "--origin=up.stream");
    ours.git("branch", "--move", "Feature/x.y");
    theirs.publish({ "c.txt": "" });
    await ours.repo.pull();
    expect(ours.head).toBe(theirs.head);
  });

  test("follows a local upstream", async () => {
    const ours = new World().init("solo").commit({ a: "" });
    ours.git("branch", "--track", "follower");
    const head = ours.commit({ b: "" }).head;
    ours.git("switch", "follower");
    await ours.repo.pull();
    expect(ours.head).toBe(head);
  });

  test("12: needs an upstream, and a remote", async () => {
    const { ours } = new World().project();
    ours.git("switch", "--create", "feat");
    await expectFailure(ours.repo.pull(), "no_upstream", "feat");
    ours.git("remote", "remove", "origin");
    await expectFailure(ours.repo.pull(), "no_remote");
    await expectFailure(ours.repo.fetch(), "no_remote");
  });

  test("14: notices a deleted upstream, pruned or not", async () => {
    const { ours, remote } = new World().project();
    ours.git("switch", "--create", "feat");
    ours.git("push", "--set-upstream", "origin", "feat");
    remote.git("branch", "--delete", "feat");
    await expectFailure(ours.repo.pull(), "no_upstream", "origin has no branch feat");
    expect((await ours.repo.status()).upstreamGone).toBe(false);
    expect(await ours.repo.fetch({ prune: true })).toBe(true);
    expect(await ours.repo.status()).toMatchObject({ upstream: "origin/feat", upstreamGone: true });
    await expectFailure(ours.repo.pull(), "no_upstream");
  });

  test("passes on git's words when the remote is gone", async () => {
    const { ours, remote } = new World().project();
    remote.remove(".");
    const { message } = await expectFailure(ours.repo.pull(), "not_found", "does not appear to be");
    expect(message).toMatch(/^Git error: pull failed in app: /);
  });
});

describe("a conflict", () => {
  test.each(["merge", "rebase"] as const)("7: in a pull by %s is listed and undone", async (mode) => {
    const { ours, theirs } = new World().project();
    theirs.publish({ "a.txt": "theirs\n", "b.txt": "theirs\n" });
    ours.commit({ "a.txt": "ours\n", "b.txt": "ours\n" }).git("fetch");
    const before = ours.write({ "notes.txt": "mine" }).state();
    await expectFailure(ours.repo.pull({ mode }), "conflict", "a.txt, b.txt");
    expect(ours.state()).toEqual(before);
  });

  test("7: in a merge is undone without losing edits to other files", async () => {
    const { ours, theirs } = new World().project();
    theirs.publish({ "a.txt": "theirs\n" });
    ours.commit({ "a.txt": "ours\n" }).git("fetch");
    const before = ours.write({ "b.txt": "edited" }).state();
    await expectFailure(ours.repo.merge("origin/main"), "conflict", "a.txt");
    expect(ours.state()).toEqual(before);
  });

  test("that the user is resolving is left alone", async () => {
    const { ours, theirs } = new World().project();
    theirs.publish({ "a.txt": "theirs\n" });
    ours.commit({ "a.txt": "ours\n" }).gitFails("pull", "--no-rebase");
    await expectFailure(ours.repo.pull({ mode: "merge" }), "conflict", "a.txt");
    ours.write({ "a.txt": "resolved" }).git("add", "a.txt");
    const before = ours.state();
    await expectFailure(ours.repo.merge("origin/main"), "conflict", "unfinished merge");
    expect(ours.state()).toEqual(before);
  });

  test("is not the only reason to undo: so is a hook that declines the merge", async () => {
    const { ours, theirs } = new World().project();
    theirs.publish({ "c.txt": "" });
    ours.commit({ "d.txt": "" }).git("fetch");
    ours.script(".git/hooks/pre-merge-commit", "echo not today; exit 1");
    const before = ours.state();
    await expectFailure(ours.repo.merge("origin/main"), "failed", "not today");
    expect(ours.state()).toEqual(before);
  });
});

describe("local work", () => {
  test("8: survives a pull that does not touch it", async () => {
    const { ours, theirs } = new World().project();
    theirs.publish({ "a.txt": "new\n" });
    await ours.write({ "b.txt": "edited" }).repo.pull();
    expect([ours.read("a.txt"), ours.read("b.txt")]).toEqual(["new\n", "edited"]);
  });

  test.each(MODES)("8: stops a pull by %s that does, and is never autostashed", async (mode) => {
    const world = new World().configure({ "merge.autoStash": "true", "rebase.autoStash": "true" });
    const { ours, theirs } = world.project();
    theirs.publish({ "a.txt": "new\n" });
    if (mode !== "ff-only") ours.commit({ "c.txt": "" });
    const { message } = await expectFailure(ours.write({ "a.txt": "edited" }).repo.pull({ mode }), "dirty");
    expect(message.split("\n")[0]).toContain("a.txt");
    expect(ours.read("a.txt")).toBe("edited");
    expect(ours.git("stash", "list")).toBe("");
  });

  describe.each(["untracked", "ignored"])("in an %s file", (kind) => {
    test.each(MODES)("9: is kept when a pull by %s brings a file of that name", async (mode) => {
      const { ours, theirs } = new World().project();
      theirs.publish({ "config/local.env": "theirs" });
      if (mode !== "ff-only") ours.commit({ "c.txt": "" });
      if (kind === "ignored") ours.write({ ".git/info/exclude": "config/" });
      ours.write({ "config/local.env": "mine" });
      await expectFailure(ours.repo.pull({ mode }), "dirty", "config/local.env");
      expect(ours.read("config/local.env")).toBe("mine");
    });
  });

  test("in a file that a local commit stopped tracking is kept from a rebase, and no bar to a merge", async () => {
    const { ours, theirs } = new World().project("app", { ".env": "template" });
    theirs.publish({ "c.txt": "" });
    ours.git("rm", "--cached", ".env");
    ours.commit({ ".gitignore": ".env", ".env": "secret" });
    await expectFailure(ours.repo.pull({ mode: "rebase" }), "dirty", ".env");
    await ours.repo.pull({ mode: "merge" });
    expect(ours.read(".env")).toBe("secret");
  });

  test("in an ignored file is kept from the first pull of an empty clone", async () => {
    const world = new World();
    const remote = world.init("remote.git", "--bare");
    const ours = world.clone(remote, "ours").write({ ".git/info/exclude": ".env", ".env": "mine" });
    const theirs = world.clone(remote, "theirs").publish({ ".env": "theirs" });
    await expectFailure(ours.repo.pull(), "dirty", ".env");
    ours.remove(".env");
    expect(await ours.repo.pull()).toBe(true);
    expect(ours.head).toBe(theirs.head);
  });
});

test("fetch moves only remote branches and tags", async () => {
  const { ours, theirs } = new World().project();
  const head = ours.head;
  expect(await ours.repo.fetch()).toBe(false);
  theirs.publish({ "c.txt": "" }).commit({ "d.txt": "" }).git("tag", "stray");
  theirs.git("push", "--tags");
  expect(await ours.repo.fetch({ remote: "origin" })).toBe(true);
  expect([ours.head, await ours.repo.tags()]).toEqual([head, []]);
  expect(await ours.repo.status()).toMatchObject({ behind: 1 });
  await ours.repo.fetch({ tags: true });
  expect(await ours.repo.tags()).toEqual(["stray"]);
  await expectFailure(ours.repo.fetch({ remote: "upstream" }), "no_remote", "only origin");
});
