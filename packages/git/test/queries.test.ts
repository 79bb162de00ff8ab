import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { expectFailure, failureOf, seededRandom, series, World } from "./support/world.ts";

const lines = (count: number) => Array.from({ length: count }, (_, index) => `line ${index}\n`).join("");

test("status sorts the changes, counts commits and never fetches", async () => {
  const { ours, theirs } = new World().project();
  theirs.publish({ "c.txt": "1" });
  ours.commit({ "d.txt": "" }).git("fetch");
  theirs.publish({ "c.txt": "2" });
  ours.write({ "a.txt": "staged" }).git("add", "a.txt");
  ours.write({ "a.txt": "and edited", "new/file": "" }).remove("b.txt");
  expect(await ours.repo.status()).toEqual({
    name: "app",
    branch: "main",
    upstream: "origin/main",
    upstreamGone: false,
    ahead: 1,
    behind: 1,
    clean: false,
    staged: ["a.txt"],
    modified: ["a.txt", "b.txt"],
    untracked: ["new/file"],
    conflicted: [],
    operation: undefined,
  });
});

describe("names come back exactly", () => {
  test("25: with spaces, line ends, arrows and accents, in a folder named alike", async () => {
    const names = [" lead", "a -> b", "line\nend", "tab\tbed", "trail ", "x => y", "ünï/日本語"];
    const world = new World();
    const ours = world.init("tree/ ö: -> x\n ").commit({ old: lines(9) });
    const [repo] = world.tree.get("*");
    expect(repo.name).toBe(" ö: -> x\n ");
    ours.write(Object.fromEntries(names.map((name) => [name, "x\n"])));
    expect((await repo.status()).untracked).toEqual(names);
    await repo.commit("Add");
    expect((await repo.diffStats("HEAD~1", "HEAD")).files.map((file) => file.path)).toEqual(names);

    ours.git("mv", "old", "{new => } ");
    expect((await repo.status()).staged).toEqual(["{new => } "]);
    expect((await repo.diffStats()).files).toEqual([
      { path: "{new => } ", oldPath: "old", insertions: 0, deletions: 0, binary: false },
    ]);
  });

  test.each(series(2))("when they are random, series %i", async (seed) => {
    const random = seededRandom(seed);
    const pieces = [" ", "\n", "\t", '"', "\\", "*", "?", "#", "!", "-", ":", "1 ", "u ", "ß", "😀", "x"];
    const name = () => Array.from({ length: 1 + random(5) }, () => pieces[random(pieces.length)]).join("");
    const names = [...new Set(Array.from({ length: 40 }, name))].sort();
    const ours = new World().init("app").write(Object.fromEntries(names.map((each) => [each, each])));
    const chosen = names.filter(() => random(2) === 0);
    await ours.repo.stage(chosen);
    const { staged, untracked } = await ours.repo.status();
    expect([staged.sort(), untracked.sort()]).toEqual([
      chosen,
      names.filter((each) => !chosen.includes(each)),
    ]);
  });
});

test("diff_stats counts lines, marks binaries, and skips files that were only touched", async () => {
  const binary = (byte: number) => Uint8Array.of(0, byte);
  const ours = new World().init("app").write({ text: lines(3), image: binary(1), touched: binary(1) });
  ours.git("add", "text");
  expect((await ours.repo.diffStats()).insertions).toBe(3);
  ours.commit({}).write({ text: `first\n${lines(1)}`, image: binary(2) });
  fs.utimesSync(ours.at("touched"), 1, 1);
  const expected = {
    insertions: 1,
    deletions: 2,
    files: [
      { path: "image", oldPath: undefined, insertions: 0, deletions: 0, binary: true },
      { path: "text", oldPath: undefined, insertions: 1, deletions: 2, binary: false },
    ],
  };
  expect(await ours.repo.diffStats()).toEqual(expected);
  expect(await ours.commit({}).repo.diffStats("HEAD~1", "HEAD")).toEqual(expected);
  await expectFailure(ours.repo.diffStats("HEAD~9", "HEAD"), "not_found", "HEAD~9");
});

test("log is newest first, and can be narrowed", async () => {
  const world = new World();
  const ours = world.init("app");
  for (const [day, file] of ["a[1]", "a1", "a[1]"].entries()) {
    world.env.GIT_AUTHOR_DATE = world.env.GIT_COMMITTER_DATE = `2024-03-0${day + 1}T02:00:01+02:00`;
    ours.commit({ [file]: `${day}` }, `Day ${day + 1}\nsecond line`);
  }
  const subjects = async (options: object) => (await ours.repo.log(options)).map((commit) => commit.subject);
  expect(await ours.repo.log({ max: 1 })).toEqual([
    {
      hash: ours.head,
      parents: [ours.git("rev-parse", "HEAD~1")],
      author: "Test",
      email: "test@example.com",
      date: "2024-03-03T02:00:01+02:00",
      subject: "Day 3",
      body: "second line",
    },
  ]);
  expect(await subjects({ from: "HEAD~2", to: "HEAD~1" })).toEqual(["Day 2"]);
  expect(await subjects({ path: "a[1]" })).toEqual(["Day 3", "Day 1"]);
  expect(await subjects({ since: "2024-03-02" })).toEqual(["Day 3", "Day 2"]);
  expect(await subjects({ since: "2024-03-02T00:00:02Z" })).toEqual(["Day 3"]);
  expect(await subjects({ since: "40 years ago" })).toHaveLength(3);
  expect(await subjects({ max: 0 })).toEqual([]);
  for (const options of [{ since: "soonish" }, { since: "2024-02-30" }, { max: -1 }]) {
    await expectFailure(ours.repo.log(options), "invalid_argument");
  }
});

test("24: the user's language and display settings change neither data nor error kinds", async () => {
  const world = new World();
  const { ours, theirs } = world.project();
  theirs.publish({ "a.txt": "theirs" });
  ours.commit({}).git("tag", "v1");
  ours.git("fetch");
  ours.git("mv", "b.txt", "é.txt");
  ours.write({ "a.txt": "edited", "new/file": "" });
  const observe = async () => {
    const repo = ours.repoInNewRun();
    const queries = [
      repo.status(),
      repo.log(),
      repo.diffStats(),
      repo.branches(),
      repo.tags(),
      repo.remotes(),
    ];
    const steps = [repo.checkout("nowhere"), repo.checkout("origin/main"), repo.push(), repo.stage(["x"])];
    return Promise.all([...queries, ...steps.map(async (step) => (await failureOf(step)).kind)]);
  };

  const plain = await observe();
  expect(plain.slice(-4)).toEqual(["not_found", "dirty", "rejected", "not_found"]);
  Object.assign(world.env, {
    LANGUAGE: "de",
    LC_ALL: "C.UTF-8",
    GIT_ICASE_PATHSPECS: "1",
    GIT_PAGER: "false",
  });
  world.configure({
    "color.ui": "always",
    "column.ui": "always",
    "status.showUntrackedFiles": "no",
    "status.renames": "false",
    "status.aheadBehind": "false",
    "diff.renames": "false",
    "diff.external": "false",
    "log.date": "relative",
    "log.decorate": "full",
    "core.abbrev": "4",
  });
  expect(await observe()).toEqual(plain);
});

test("24: an untracked file is a change, even where status hides it", async () => {
  const ours = new World().configure({ "status.showUntrackedFiles": "no" }).init("app");
  expect(await ours.repo.hasChanges()).toBe(false);
  expect(await ours.write({ file: "" }).repo.hasChanges()).toBe(true);
  expect(await ours.repo.commit("m")).toBe(true);
});

describe("git(args)", () => {
  test("gives the result whatever the exit code", async () => {
    const { repo } = new World().init("app");
    expect(await repo.git(["-c", "alias.x=!echo out; echo err >&2; exit 3", "x"])).toMatchObject({
      stdout: "out\n",
      stderr: "err\n",
      code: 3,
      success: false,
    });
    expect((await repo.git(["-c", "alias.x=!kill -9 $PPID", "x"])).code).not.toBe(0);
    await expectFailure(repo.git([]), "invalid_argument");
  });

  test("passes any arguments unchanged", async () => {
    const ours = new World().init("app").commit({ a: "" }).commit({ b: "" });
    const words = ["", "a b", "$HOME", "--", "-x"];
    expect((await ours.repo.git(["rev-parse", "--sq-quote", ...words])).stdout).toBe(
      " '' 'a b' '$HOME' '--' '-x'\n",
    );
    expect((await ours.repo.git(["-C", ".", "rebase", "--exec", "true", "HEAD~1"])).success).toBe(true);
  });
});
