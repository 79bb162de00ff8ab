import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { matching } from "../src/pattern.ts";
import { expectFailure, seededRandom, series, World } from "./support/world.ts";

function treeOf(...names: string[]) {
  const world = new World().write(Object.fromEntries(names.map((name) => [`tree/${name}/.git/HEAD`, ""])));
  const { tree } = world;
  return { world, tree, get: (pattern: string) => tree.get(pattern).map((repo) => repo.name) };
}

describe("a tree", () => {
  test("is created, with ~ expanded, and cannot be a file", async () => {
    const world = new World().write({ file: "" });
    expect(world.session.treeAt("~/code/all").list()).toEqual([]);
    expect(world.has("home/code/all")).toBe(true);
    await expectFailure(() => world.session.treeAt("file"), "invalid_argument", "it is a file");
    await expectFailure(() => world.session.treeAt("x", { jobs: 0 }), "invalid_argument", "jobs");
  });

  test("23: lists repos in order, and enters no repo, node_modules or link", () => {
    const { world, tree } = treeOf(
      "b",
      "a/z",
      "a-1",
      ".dots",
      "b/nested",
      "x/node_modules/dep",
      "../outside/c",
    );
    world.write({ "tree/linked/.git": "gitdir: elsewhere", "tree/.git/HEAD": "" });
    fs.symlinkSync(tree.path, world.at("tree/a/loop"));
    fs.symlinkSync(world.at("outside"), world.at("tree/out"));
    fs.symlinkSync("self", world.at("tree/self"));
    expect(tree.list()).toEqual(
      [".dots", "a-1", "a/z", "b", "linked"].map((name) => world.at(`tree/${name}`)),
    );
  });

  test.runIf(process.platform !== "win32")("23: is listed past an unreadable folder, with a warning", () => {
    const { world, tree } = treeOf("a", "locked/hidden", "z");
    fs.chmodSync(world.path, 0o755);
    fs.chmodSync(world.at("tree/locked"), 0);
    // Root can read anything, and a worker process may lend itself another user.
    const isRoot = process.geteuid?.() === 0;
    if (isRoot) process.seteuid?.(12345);
    try {
      expect(tree.list()).toEqual([world.at("tree/a"), world.at("tree/z")]);
    } finally {
      if (isRoot) process.seteuid?.(0);
      fs.chmodSync(world.at("tree/locked"), 0o755);
    }
    expect(world.warnings).toEqual([expect.stringContaining("locked: permission denied")]);
  });
});

describe("get", () => {
  test("5: matches whole trailing segments", async () => {
    const { get } = treeOf("app", "app-2", "team/api", "team/web/ui");
    expect([get("app"), get("api"), get("web/ui/"), get("zz*")]).toEqual([
      ["app"],
      ["team/api"],
      ["team/web/ui"],
      [],
    ]);
    expect([get("ap?"), get("team/*"), get("*").length]).toEqual([["app", "team/api"], ["team/api"], 4]);
    await expectFailure(() => get("ap"), "not_found", "Candidates: app, app-2, team/api");
    await expectFailure(() => get(""), "invalid_argument");
  });

  test("5: refuses an ambiguous name, unless it is a full path", async () => {
    await expectFailure(() => treeOf("a/app", "b/app").get("app"), "ambiguous", "a/app, b/app");
    expect(treeOf("app", "a/app").get("app")).toEqual(["app"]);
  });

  test("takes a path from list literally", () => {
    const { tree, get } = treeOf("a*", "ab");
    expect(tree.list().map(get)).toEqual([["a*"], ["ab"]]);
  });

  test.each(series())("agrees with a regular expression on random patterns (series %i)", (seed) => {
    const random = seededRandom(seed);
    const word = (letters: string) =>
      Array.from({ length: 1 + random(6) }, () => letters[random(letters.length)]).join("");
    const names = Array.from({ length: 60 }, () => word("aab/"));
    let matches = 0;
    for (let round = 0; round < 500; round++) {
      const pattern = word("ab*?/");
      const oracle = new RegExp(`(^|/)${pattern.replaceAll("?", "[^/]").replaceAll("*", "[^/]*")}$`);
      expect(matching(names, pattern), pattern).toEqual(names.filter((name) => oracle.test(name)));
      matches += matching(names, pattern).length;
    }
    expect(matches).toBeGreaterThan(500);
    expect(matching(["a".repeat(250)], `${"*a".repeat(100)}b`)).toEqual([]);
  });
});

test("find falls back on a substring", () => {
  const { tree } = treeOf("app", "app-2", "team/api");
  const find = (pattern: string) => tree.find(pattern).map((repo) => repo.name);
  expect([find("app"), find("pp"), find("team"), find("zz")]).toEqual([
    ["app"],
    ["app", "app-2"],
    ["team/api"],
    [],
  ]);
});
