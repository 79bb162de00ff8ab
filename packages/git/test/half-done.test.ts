// Steps that stop halfway, and what the next run finds.
import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { HANG, untilHanging } from "./support/hang.ts";
import { scriptsIn } from "./support/scripts.ts";
import { withSubmodule } from "./support/submodule.ts";
import { expectFailure, World } from "./support/world.ts";

describe("a submodule that lags", () => {
  test("after a failed pull is in no commit, and the next pull brings it along", async () => {
    const { library, ours, remote, inner, bump } = withSubmodule();
    bump();
    fs.renameSync(library.remote.path, `${library.remote.path}.away`);
    await expectFailure(ours.repo.pull(), "not_found", "HEAD has moved, but its submodules have not");
    expect(await ours.repoInNewRun().commit("Nothing")).toBe(false);

    fs.renameSync(`${library.remote.path}.away`, library.remote.path);
    const repo = ours.write({ "mine.txt": "" }).repoInNewRun();
    expect([await repo.pull(), await repo.commit("Mine"), await repo.push()]).toEqual([true, true, true]);
    expect([inner.head, remote.git("rev-parse", "HEAD:lib")]).toEqual(Array(2).fill(library.theirs.head));
  });

  test("after a pull by hand is recorded only when it is staged by name", async () => {
    const { world, library, ours, inner, bump } = withSubmodule({ "diff.ignoreSubmodules": "all" });
    bump();
    ours.git("pull");
    await ours.write({ "mine.txt": "" }).repo.stage(["."]);
    await ours.repo.commit("Mine");
    expect(ours.git("rev-parse", "HEAD:lib")).toBe(library.theirs.head);
    expect(world.warnings[0]).toContain('the submodule lib lags behind, and is left out; stage("lib")');
    await ours.repo.stage(["lib"]);
    expect(ours.git("rev-parse", ":lib")).toBe(inner.head);
  });

  test("is not one that the user has moved on", async () => {
    const { ours, inner, bump } = withSubmodule();
    const mine = inner.commit({ "mine.txt": "" }).head;
    bump();
    await ours.repo.pull();
    await ours.repo.commit("Use mine");
    expect([inner.head, ours.git("rev-parse", "HEAD:lib")]).toEqual([mine, mine]);
  });
});

describe("git that stops while it writes files", () => {
  /** Files are written in order, so `z.big` fails after the others are done. */
  function withFilter(smudge: string) {
    const world = new World();
    const files = { "a.txt": "1\n2\n3\n4\n5\n", "gone.txt": "", "mine.txt": "", "z.big": "old" };
    const { ours, theirs } = world.project("app", { ...files, ".gitattributes": "*.big filter=big" });
    theirs.remove("gone.txt");
    theirs.publish({ "a.txt": "one\n2\n3\n4\n5\n", "new/file.txt": "new", "z.big": "new" });
    const setFilter = (code: string) => world.script("bin/smudge", `text=$(cat); ${code}; printf %s "$text"`);
    ours.git("config", "filter.big.smudge", setFilter(smudge));
    ours.git("config", "filter.big.clean", "cat");
    ours.git("config", "filter.big.required", "true");
    ours.git("fetch");
    return { world, ours, theirs, repair: () => setFilter("true") };
  }
  const FAILS_ON_NEW = '[ "$text" = old ] || exit 1';

  test.each([
    ["a fast-forward", false, (repo) => repo.pull()],
    ["a merge", true, (repo) => repo.pull({ mode: "merge" })],
    ["a rebase", true, (repo) => repo.pull({ mode: "rebase" })],
    ["a checkout", false, (repo) => repo.checkout("origin/main")],
  ])("in %s has them put back", async (name, diverges, step) => {
    const { ours, repair } = withFilter(FAILS_ON_NEW);
    if (diverges) ours.commit({ "a.txt": "1\n2\n3\n4\nfive\n" });
    if (name !== "a rebase") ours.write({ "mine.txt": "edited" });
    const before = ours.state();
    await expectFailure(step(ours.repo), "failed", "smudge filter big failed");
    expect(ours.state()).toEqual(before);
    repair();
    await step(ours.repoInNewRun());
    expect(ours.read("z.big")).toBe("new");
  });

  test("on a timeout has them put back", async () => {
    const { world, ours } = withFilter(`[ "$text" = old ] || { ${HANG}; }`);
    const before = ours.state();
    await expectFailure(
      ours.repo.timeout(4).pull(),
      "timeout",
      "put back: a.txt, gone.txt, new/file.txt, z.big",
    );
    expect([world.has("home/pids"), ours.state()]).toEqual([true, before]);
  });

  test("says what cannot be put back, and no later commit records the loss", async () => {
    const { ours, theirs, repair } = withFilter("exit 1");
    await expectFailure(ours.repo.pull(), "failed", "left z.big missing");
    await expectFailure(ours.repoInNewRun().commit("m"), "failed", "left z.big missing");
    repair();
    await ours.repoInNewRun().pull();
    expect([ours.head, await ours.repo.hasChanges()]).toEqual([theirs.head, false]);
  });

  test("as its run is aborted has them put back by the next run, which spares newer edits", async () => {
    const { world, ours, repair } = withFilter(HANG);
    const controller = new AbortController();
    const outcome = ours.repoInNewRun({ signal: controller.signal }).pull().catch(String);
    await untilHanging(world);
    controller.abort();
    await outcome;
    repair();
    await ours.write({ "a.txt": "edited since" }).repoInNewRun().commit("m");
    expect(ours.git("show", "--format=", "--name-status")).toBe("M\ta.txt");
    expect(ours.read("a.txt")).toBe("edited since");
    expect(world.warnings).toEqual([expect.stringMatching(/interrupted.*z\.big.*left as they are: a\.txt/)]);
  });

  test("because its branch is locked has them put back", async () => {
    const { ours } = withFilter("true");
    const before = ours.write({ ".git/refs/heads/main.lock": "" }).state();
    await expectFailure(ours.repo.pull(), "locked", "main.lock");
    expect(ours.state()).toEqual(before);
  });
});

describe("stashed edits", () => {
  test("are named by a step that fails before the pop, with a way back that works", async () => {
    const world = new World();
    const { ours, remote } = world.project();
    remote.remove(".");
    const before = ours.write({ "a.txt": "edited" }).state();
    const error = await scriptsIn(world).evaluate(`
      let result = new(base).get("app").stash().pull().stash_pop();
      result.ignore_error().stash_pop();
      result.error`);
    expect(error).toMatch(
      /edits are still in the stash.*ignore_error\(\)\.stash_pop\(\).*git stash pop --index/,
    );
    expect(ours.state()).toEqual(before);
  });

  test("are named by a closure that fails too", async () => {
    const world = new World();
    world.project().ours.write({ "a.txt": "edited" });
    const script = 'new(base).get("app").stash().each(|repo| throw "no").stash_pop().error';
    expect(await scriptsIn(world).evaluate(script)).toContain("edits are still in the stash");
  });

  test("come back with the index", async () => {
    const { ours, theirs } = new World().project();
    theirs.publish({ "c.txt": "" });
    ours.write({ "a.txt": "staged\n" }).git("add", "a.txt");
    await ours.write({ "a.txt": "edited\n" }).repo.stash();
    await ours.repo.pull();
    await ours.repo.stashPop();
    expect([ours.git("show", ":a.txt"), ours.read("a.txt")]).toEqual(["staged", "edited\n"]);
  });

  test("come back unstaged, with a warning, where the index no longer fits", async () => {
    const world = new World();
    const { ours } = world.project("app", { "a.txt": "1\n2\n3\n4\n" });
    ours.write({ "a.txt": "one\n2\n3\n4\n" }).git("add", "a.txt");
    await ours.repo.stash();
    await ours.commit({ "a.txt": "1\n2\n3\nfour\n" }).repo.stashPop();
    expect(ours.read("a.txt")).toBe("one\n2\n3\nfour\n");
    expect(world.warnings).toEqual([expect.stringContaining("is unstaged")]);
  });
});

test.each([
  ["cherry-pick", "CHERRY_PICK_HEAD"],
  ["revert", "REVERT_HEAD"],
])(
  "a %s whose ref is no file, as in reftable storage, is seen and survives a reset",
  async (operation, ref) => {
    const ours = new World().init("app").commit({ a: "1" }).commit({ a: "2" }).commit({ a: "3" });
    ours.gitFails(operation, "HEAD~1");
    const commit = ours.git("rev-parse", ref);
    ours.remove(`.git/${ref}`);
    ours.write({ ".git/packed-refs": `${commit} ${ref}\n` });

    expect((await ours.repo.status()).operation).toBe(operation);
    await ours.repo.reset();
    expect((await ours.repo.status()).operation).toBeUndefined();
    await ours.repo.undoReset();
    expect([(await ours.repo.status()).operation, ours.git("rev-parse", ref)]).toEqual([operation, commit]);
  },
);
