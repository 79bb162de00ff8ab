import { describe, expect, test } from "vitest";
import { expectFailure, World } from "./support/world.ts";

const started = (world = new World()) => world.init("app").commit({ "a.txt": "a\n" });

describe("checkout", () => {
  test("goes to a local branch, a remote's branch, a tag and a new branch", async () => {
    const { ours, theirs } = new World().project();
    const { repo } = ours;
    theirs.git("switch", "--create", "shared");
    theirs.publish({ "c.txt": "" });
    ours.git("tag", "v1");
    await repo.fetch();

    expect([await repo.checkout("main"), await repo.checkout("shared")]).toEqual([false, true]);
    expect(await repo.status()).toMatchObject({ branch: "shared", upstream: "origin/shared" });
    expect([await repo.checkout("v1"), await repo.checkout("v1"), await repo.branch()]).toEqual([
      true,
      false,
      undefined,
    ]);
    await repo.checkout("fix", { create: true, from: "shared" });
    expect([await repo.branch(), ours.head]).toEqual(["fix", theirs.head]);
    expect(await repo.branches()).toEqual(["fix", "main", "shared"]);
    expect(await repo.branches({ remote: true })).toEqual(["origin/main", "origin/shared"]);
    await expectFailure(repo.checkout("main", { create: true }), "rejected", "main already exists");
    await expectFailure(repo.checkout("other", { create: true, from: "nowhere" }), "not_found");
    await expectFailure(repo.checkout("main", { from: "v1" }), "invalid_argument");
  });

  test("prefers a branch to a tag of the same name", async () => {
    const ours = started();
    ours.git("tag", "next");
    ours.commit({ b: "" }).git("branch", "next");
    await ours.repo.checkout("next");
    expect([await ours.repo.branch(), ours.has("b")]).toEqual(["next", true]);
  });

  test.each(["a.txt", "."])("27: of the path %s is not_found, and keeps the edits", async (path) => {
    const ours = started().write({ "a.txt": "edited" });
    await expectFailure(ours.repo.checkout(path), "not_found", path);
    expect(ours.read("a.txt")).toBe("edited");
  });

  test("overwrites neither edits nor ignored files", async () => {
    const ours = started().commit({ "a.txt": "newer", ".env": "tracked" });
    await ours.repo.checkout("old", { create: true, from: "HEAD~1" });
    ours.write({ ".git/info/exclude": ".env", ".env": "mine" });
    await expectFailure(ours.repo.checkout("main"), "dirty", ".env");
    await expectFailure(ours.write({ "a.txt": "edited" }).repo.checkout("main"), "dirty", "a.txt");
    expect([ours.read(".env"), ours.read("a.txt")]).toEqual(["mine", "edited"]);
  });
});

test("an unmerged branch is deleted only by force", async () => {
  const ours = started();
  const { repo } = ours;
  await repo.checkout("fix", { create: true });
  await ours.commit({ b: "" }).repo.checkout("main");
  await expectFailure(repo.deleteBranch("fix"), "rejected", "force");
  await repo.deleteBranch("fix", { force: true });
  await expectFailure(repo.deleteBranch("fix"), "not_found");
});

test("merge fast-forwards when it can", async () => {
  const ours = started();
  await ours.repo.checkout("fix", { create: true });
  const head = ours.commit({ b: "" }).head;
  await ours.repo.checkout("main");
  expect([await ours.repo.merge("fix"), ours.head, await ours.repo.merge("fix")]).toEqual([
    true,
    head,
    false,
  ]);
  await expectFailure(ours.repo.merge("nowhere"), "not_found");
});

test("tags are plain or annotated, and listed in version order", async () => {
  const ours = started().commit({ b: "" });
  const { repo } = ours;
  await repo.createTag("v1.9.0", { message: "#9 notes", at: "HEAD~1" });
  ours.world.configure({ "tag.gpgSign": "true", "tag.sort": "-refname" });
  for (const name of ["v1.10.0", "v1.10.0-rc10", "v1.10.0-rc2", "gone"]) await repo.createTag(name);
  await repo.deleteTag("gone");
  expect(await repo.tags()).toEqual(["v1.9.0", "v1.10.0-rc2", "v1.10.0-rc10", "v1.10.0"]);
  expect(ours.git("tag", "--list", "--format=%(objecttype) %(subject)", "v1.9.0")).toBe("tag #9 notes");
  expect(ours.git("rev-parse", "v1.9.0^{}")).toBe(ours.git("rev-parse", "HEAD~1"));
  await expectFailure(repo.createTag("v1.9.0"), "rejected", "already exists");
  await expectFailure(repo.deleteTag("gone"), "not_found");
});

describe("27: a value that git could take for an option is refused before git runs", () => {
  const uses: Record<string, (repo, value: string, world: World) => Promise<unknown>> = {
    checkout: (repo, value) => repo.checkout(value),
    "new branch": (repo, value) => repo.checkout(value, { create: true }),
    "start of a branch": (repo, from) => repo.checkout("x", { create: true, from }),
    deleteBranch: (repo, value) => repo.deleteBranch(value),
    merge: (repo, value) => repo.merge(value),
    createTag: (repo, value) => repo.createTag(value),
    "tagged revision": (repo, at) => repo.createTag("x", { at }),
    deleteTag: (repo, value) => repo.deleteTag(value),
    "remote name": (repo, value) => repo.setRemote(value, "https://example.com/a/b"),
    "remote URL": (repo, value) => repo.setRemote("origin", value),
    fetch: (repo, remote) => repo.fetch({ remote }),
    push: (repo, remote) => repo.push({ remote }),
    reset: (repo, to) => repo.reset({ to }),
    "log from": (repo, from) => repo.log({ from }),
    "log to": (repo, to) => repo.log({ to }),
    diffStats: (repo, value) => repo.diffStats("HEAD", value),
    "clone URL": (_, value, world) => world.session.open("git_clone", value, "new"),
    "clone branch": (repo, branch, world) => world.session.open("git_clone", repo.path, "new", { branch }),
    "first branch": (_, branch, world) => world.session.open("git_init", "new", { branch }),
  };

  test.each(Object.entries(uses))("%s", async (_, use) => {
    const world = new World().write({ "app/.git/HEAD": "" });
    world.script("bin/git", `echo ran > "${world.at("ran")}"`);
    world.env.PATH = world.at("bin");
    for (const value of ["-f", "--upload-pack=x", "", "a\nb"]) {
      await expectFailure(use(world.folder("app").repo, value, world), "invalid_argument");
    }
    expect([world.has("ran"), world.has("new")]).toEqual([false, false]);
  });

  test.each(["a..b", "a b", "x.lock", "@{-1}", "a:b"])("as is the name %s", async (name) => {
    await expectFailure(started().repo.checkout(name, { create: true }), "invalid_argument", "not a valid");
  });
});

describe("stash", () => {
  test("includes untracked files, and is popped", async () => {
    const ours = started().write({ "a.txt": "edited", "new.txt": "" });
    const before = ours.state();
    expect(await ours.repo.stash({ message: "-wip: x" })).toBe(true);
    expect([await ours.repo.hasChanges(), await ours.repo.stashes()]).toEqual([false, ["-wip: x"]]);
    expect(await ours.repo.stashPop()).toBe(true);
    expect(ours.state()).toEqual(before);
  });

  test("34: of an earlier run is popped only by its index", async () => {
    const ours = started();
    const { repo } = ours;
    ours.write({ "a.txt": "old" }).git("stash");
    expect([await repo.stash(), await repo.stashPop(), ours.read("a.txt")]).toEqual([false, false, "a\n"]);
    await expectFailure(repo.stashPop(), "not_found", "stash_pop(0)");
    await expectFailure(repo.stashPop(1), "not_found");
    expect([await repo.stashPop(0), ours.read("a.txt")]).toEqual([true, "old"]);
  });

  test("of this run is found beneath someone else's", async () => {
    const ours = started();
    await ours.write({ mine: "" }).repo.stash();
    ours.write({ other: "" }).git("stash", "--include-untracked", "--message=other");
    await ours.repo.stashPop();
    expect([ours.has("mine"), await ours.repo.stashes()]).toEqual([true, ["other"]]);
  });

  test("34: is kept when the pop conflicts", async () => {
    const ours = started();
    await ours.write({ "a.txt": "stashed\n" }).repo.stash();
    await expectFailure(ours.commit({ "a.txt": "committed\n" }).repo.stashPop(), "conflict", "a.txt");
    expect(await ours.repo.stashes()).toHaveLength(1);
  });

  test("is not half popped when an untracked file is in the way", async () => {
    const ours = started();
    await ours.write({ "a.txt": "stashed", "new.txt": "stashed" }).repo.stash();
    const before = ours.write({ "new.txt": "newer" }).state();
    await expectFailure(ours.repo.stashPop(), "dirty", "new.txt");
    expect(ours.state()).toEqual(before);
  });
});
