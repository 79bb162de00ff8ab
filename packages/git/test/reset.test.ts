import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { expectFailure, type Folder, seededRandom, series, World } from "./support/world.ts";

const started = (world = new World()) =>
  world.init("app").commit({ "a.txt": "a\n", "dir/b.txt": "b\n", ".gitignore": "*.log\n" });

/** Resets, checks that the repo is clean, and that undoing in a later run restores it exactly. */
async function expectRoundTrip(ours: Folder, options = {}): Promise<void> {
  const before = ours.state();
  expect(await ours.repo.reset(options)).toBe(true);
  expect(await ours.repo.status()).toMatchObject({ clean: true, operation: undefined });
  ours.git("prune");
  expect(await ours.repoInNewRun().undoReset()).toBe(true);
  expect(ours.state()).toEqual(before);
}

describe("reset", () => {
  test("10: removes edits and untracked files, and spares ignored files and nested repos", async () => {
    const world = new World();
    const ours = started(world);
    const clean = ours.snapshot();
    const spared = { "debug.log": "", "new/deep/kept.log": "" };
    ours
      .write({ "a.txt": "edited", "staged.txt": "", "new/deep/c.txt": "", ...spared })
      .git("add", "staged.txt");
    fs.mkdirSync(ours.at("empty"));
    const nested = world.init("app/vendor/lib").commit({ x: "" });
    const damaged = world.init("app/old").commit({ y: "" });
    damaged.remove(".git/HEAD");

    expect(await ours.repo.reset()).toBe(true);
    const names = [...Object.keys({ ...clean, ...spared }), "vendor/lib/x", "old/y"];
    expect(Object.keys(ours.snapshot()).sort()).toEqual(names.sort());
    expect(ours.snapshot()).toMatchObject(clean);
    expect([ours.has("empty"), nested.has(".git"), damaged.has(".git/objects")]).toEqual([false, true, true]);
    damaged.remove(".");
    expect(await ours.repo.commit("m")).toBe(false);
  });

  test("can keep untracked files", async () => {
    const ours = started().write({ "a.txt": "edited", "c.txt": "mine" });
    await ours.repo.reset({ keepUntracked: true });
    expect([ours.read("a.txt"), ours.read("c.txt")]).toEqual(["a\n", "mine"]);
    expect(await ours.repo.reset({ keepUntracked: true })).toBe(false);
  });

  test("keeps files ignored when it drops the rule that hid them", async () => {
    const world = new World();
    const ours = started(world).write({
      ".gitignore": "*.key\ncache/\n",
      "my [1].key": "secret",
      "cache/x": "",
    });
    await ours.repo.reset();
    expect([ours.read(".gitignore"), ours.read("my [1].key")]).toEqual(["*.log\n", "secret"]);
    expect(await ours.repo.commit("m")).toBe(false);
    expect(world.warnings).toEqual([expect.stringContaining("cache/, my [1].key")]);
  });

  test("publishes its backup not even in a mirror", async () => {
    const { ours, remote } = new World().project();
    await ours.write({ "secret.txt": "hunter2" }).repo.reset();
    ours.git("push", "--mirror");
    expect(remote.git("log", "--all", "--format=%s")).toBe("Start");
    expect(ours.git("show", "RHAIKIT_RESET_HEAD:files/secret.txt")).toBe("hunter2");
  });

  test("drops nothing when it cannot do its job", async () => {
    const ours = started().write({ "a.txt": "edited" });
    await expectFailure(ours.repo.reset({ to: "nowhere" }), "not_found", "nowhere");
    expect(ours.read("a.txt")).toBe("edited");
  });

  test.runIf(process.platform === "linux")("refuses a file name that it cannot save", async () => {
    const ours = started();
    const name = Buffer.concat([Buffer.from(ours.at("caf")), Buffer.of(0xe9)]);
    fs.writeFileSync(name, "");
    await expectFailure(ours.repo.reset(), "failed", "not UTF-8");
    expect(fs.existsSync(name)).toBe(true);
  });
});

describe("undo_reset restores", () => {
  test("10: every byte, mode and link, despite line-end conversion and filters", async () => {
    const world = new World().configure({ "core.autocrlf": "input", "filter.up.clean": "tr a-z A-Z" });
    const ours = started(world).commit({ ".gitattributes": "* text=auto\n*.up filter=up\n" });
    ours.write({ "a.txt": "staged\n" }).git("add", "a.txt");
    ours.write({
      "a.txt": "one\r\ntwo\n",
      "x.up": "lower",
      "blob.bin": Uint8Array.of(0, 255, 13, 10),
      key: "",
    });
    ours.write({ " odd\nname ": "" }).script("run.sh", "true");
    fs.chmodSync(ours.at("key"), 0o600);
    fs.symlinkSync("nowhere", ours.at("dangling"));
    ours.remove("dir");
    ours.git("add", "--intent-to-add", "run.sh");
    await expectRoundTrip(ours);
    expect(ours.has("dir")).toBe(false);
  });

  test("10: a repo that has no commit yet", async () => {
    const ours = new World().init("app").write({ "staged.txt": "1", "dir/loose.txt": "2" });
    ours.git("add", "staged.txt");
    await expectRoundTrip(ours);
  });

  test("a repo with SHA-256 names, and a linked worktree", async () => {
    const world = new World();
    world.init("app", "--object-format=sha256").commit({ a: "" }).git("worktree", "add", "../linked");
    const linked = world.folder("linked").write({ a: "edited" });
    linked.git("add", "a");
    await expectRoundTrip(linked);
  });

  test("the branch, and ignored files that the older commit overwrote", async () => {
    const ours = started().write({ "old.log": "tracked" });
    ours.git("add", "--force", "old.log");
    ours.commit({}).git("rm", "old.log");
    ours.commit({ "c.txt": "" }).write({ "old.log": "mine", "a.txt": "edited" });
    await expectRoundTrip(ours, { to: "HEAD~1" });
  });

  test("an unborn branch that was moved onto a commit", async () => {
    const world = new World();
    const { remote } = world.project();
    const ours = world.init("fresh").write({ "a.txt": "mine" });
    ours.git("fetch", remote.path, "main:refs/remotes/origin/main");
    await expectRoundTrip(ours, { to: "origin/main" });
  });

  test("edits to a file that git was told to assume unchanged", async () => {
    const ours = started();
    ours.git("update-index", "--assume-unchanged", "a.txt");
    await expectRoundTrip(ours.write({ "a.txt": "hidden edit", "c.txt": "" }));
  });

  test.each([
    ["merge", ["merge", "origin/main"]],
    ["rebase", ["rebase", "origin/main"]],
    ["rebase", ["rebase", "--apply", "origin/main"]],
    ["cherry-pick", ["cherry-pick", "origin/main"]],
  ])("an unfinished %s (%j), which can then be finished", async (operation, command) => {
    const world = new World().configure({ "core.editor": "true" });
    const { ours, theirs } = world.project();
    theirs.publish({ "a.txt": "theirs\n" });
    const tip = ours.commit({ "c.txt": "" }).commit({ "a.txt": "ours\n" }).head;
    ours.git("fetch");
    ours.gitFails(...command);
    expect((await ours.repo.status()).operation).toBe(operation);

    await expectRoundTrip(ours.write({ "a.txt": "half resolved" }));
    await ours.repo.reset();
    expect([await ours.repo.branch(), ours.head]).toEqual(["main", tip]);
    await ours.repoInNewRun().undoReset();
    ours.git("add", "a.txt");
    ours.git(operation, "--continue");
    expect(await ours.repo.status()).toMatchObject({ branch: "main", clean: true, operation: undefined });
  });

  test("an ignored file that was saved as a precaution, and survived", async () => {
    const ours = started();
    ours.remove("dir");
    ours.write({ dir: "a file" }).git("add", "--all");
    ours.remove("dir");
    await expectRoundTrip(ours.write({ "dir/x.log": "ignored" }));
  });

  test.each(series(4))("random edits, series %i", async (seed) => {
    const random = seededRandom(seed);
    const ours = started();
    const paths = ["a.txt", "a.txt/inner", "dir", "dir/b.txt", "dir/x.log", "new/c", "é d"];
    const clear = (path: string) => {
      const [top] = path.split("/");
      if (top !== path && !fs.lstatSync(ours.at(top), { throwIfNoEntry: false })?.isDirectory()) path = top;
      fs.rmSync(ours.at(path), { recursive: true, force: true });
    };
    for (let edit = 0; edit < 12; edit++) {
      const path = paths[random(paths.length)];
      const action = random(6);
      if (action < 4) clear(path);
      if (action < 3) ours.write({ [path]: `${edit}\r\n` });
      if (action === 2) {
        ours.remove(path);
        fs.symlinkSync("elsewhere", ours.at(path));
      }
      if (action === 4) ours.git("add", "--all");
      if (action === 5) ours.git("rm", "-rf", "--cached", "--ignore-unmatch", path);
    }
    await expectRoundTrip(ours.write({ always: "" }));
  });
});

describe("undo_reset", () => {
  test("takes back resets one by one, newest first", async () => {
    const ours = started();
    await ours.write({ first: "" }).repo.reset();
    await ours.write({ second: "" }).repo.reset();
    expect(await ours.repo.reset()).toBe(false);
    await ours.repo.undoReset();
    expect([ours.has("first"), ours.has("second")]).toEqual([false, true]);
    await ours.repo.undoReset();
    expect(ours.has("first")).toBe(true);
    await expectFailure(ours.repoInNewRun().undoReset(), "not_found");
  });

  test("after a reset that dropped nothing leaves an earlier run's backup alone", async () => {
    const ours = started();
    await ours.write({ old: "" }).repo.reset();
    const later = ours.repoInNewRun();
    expect([await later.reset(), await later.undoReset(), ours.has("old")]).toEqual([false, false, false]);
  });

  test("works after commits to other files", async () => {
    const ours = started();
    await ours.write({ "a.txt": "edited" }).repo.reset();
    await ours.commit({ "c.txt": "" }).repo.undoReset();
    expect(ours.git("status", "--short")).toBe(" M a.txt");
  });

  test("never overwrites newer work", async () => {
    const ours = started();
    await ours.write({ "a.txt": "old edit", "c.txt": "old file" }).repo.reset();
    await expectFailure(ours.write({ "c.txt": "new file" }).repo.undoReset(), "dirty", "c.txt");
    ours.remove("c.txt");
    await expectFailure(ours.write({ "a.txt": "new edit" }).repo.undoReset(), "dirty", "a.txt");
    await expectFailure(ours.commit({}).repo.undoReset(), "conflict", "a.txt");
    await ours.repo.reset({ to: "HEAD~1" });
    await expectFailure(ours.commit({ "d.txt": "" }).repo.undoReset(), "diverged");
  });
});
