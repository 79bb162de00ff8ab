import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createEngine } from "@rhaikit/distribution";
import { describe, expect, test } from "vitest";
import { rhaikit } from "../../../test/support/processes.ts";
import { Project } from "../src/index.ts";
import { applied, connect, placeOf } from "./lsp-client.ts";
import { folderWith } from "./support.ts";

const FIXTURE = join(import.meta.dirname, "fixtures", "game");
const GAME: Record<string, string> = Object.fromEntries(
  readdirSync(FIXTURE, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.\w+$/.test(name))
    .map((name) => [name.replaceAll("\\", "/"), readFileSync(join(FIXTURE, name), "utf8")]),
);
const CAVE = "scripts/levels/cave.rhai";
const cave = GAME[CAVE];

/** What is replaced, by what, and the one problem that this gives. */
const MISTAKES = [
  ["player.health - harm", "player.helth - harm", "error unknown-property"],
  ["player.health =", "player.name =", "error unknown-property"],
  ["enemy.strength", "enemy.strenght", "error unknown-property"],
  ['"bat", 1', '"bat"', "error argument-count"],
  ['"bat", 1', '1, "bat"', "error argument-type"],
  ["audio::play", "audio::plya", "error unknown-function"],
  ["harm, 0, 100)", "harm, 0)", "error argument-count"],
  ["combat::damage(enemy", "combat::damge(enemy", "error unknown-function"],
  ["dice::SIDES", "dice::FACES", "error unknown-variable"],
  ['"combat"', '"../combat"', "error unknown-module"],
  ["kills += 1", "kils += 1", "error unknown-variable"],
  ["kills += 1", "kills += argmin([1])", "error unknown-function"],
  ["kills += 1", "kills.then(|| 1)", "error unknown-function"],
  ["kills += 1", "let _n = 1; kills += _n", "error syntax"],
  ["kills += 1", "kills += -0x10", "error syntax"],
  ["kills += 1", "let spare = 1; return; kills += 1", "error unused-variable"],
  ["kills += 1", "kills += kills ^ 2", "warning xor-power"],
  ["kills += 1", 'print(" drip".trim()); kills += 1', "warning no-value"],
  ['Fn("on_enter")', 'Fn("on_entr")', "warning unknown-function"],
];

describe("a project for a host in Rust", () => {
  test("checks clean, is in form, and passes its tests, from any folder", async () => {
    const cwd = join(FIXTURE, "scripts", "levels");
    expect(await rhaikit(["check", FIXTURE], { cwd })).toMatchObject({
      code: 0,
      stderr: "checked 4 files: 0 errors, 0 warnings\n",
    });
    expect(await rhaikit(["fmt", "--check", ".."], { cwd })).toMatchObject({ code: 0, stdout: "" });
    expect(await rhaikit(["test", ".."], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("2 passed, 0 failed"),
    });
  });

  test("has each planted mistake found, the same in the editor and by the command", async () => {
    const scripts = MISTAKES.map(([right, wrong], index) => [
      `scripts/levels/${index}.rhai`,
      cave.replace(right, wrong),
    ]);
    const { open, uriOf, folder } = await connect({ ...GAME, ...Object.fromEntries(scripts) }, CAVE);
    const { code, stdout } = await rhaikit(["check", "--json"], { cwd: folder });
    expect(code).toBe(1);
    expect(stdout).not.toMatch(/argmin`\?|`_spare/);
    expect(await open(cave)).toEqual([]);
    for (const [index, [name, text]] of scripts.entries()) {
      const found = JSON.parse(stdout).filter(({ source }) => source === join(name));
      expect(
        found.map(({ severity, code, trap }) => `${severity} ${trap ?? code}`),
        MISTAKES[index][1],
      ).toEqual([MISTAKES[index][2]]);
      const [{ severity, line, column, message, code, trap }] = found;
      expect(await open(text, uriOf(name))).toMatchObject([
        {
          code: trap ?? code,
          severity: severity === "error" ? 1 : 2,
          message: expect.stringContaining(message),
          range: { start: { line: line - 1, character: column - 1 } },
        },
      ]);
    }
  });

  test("has its names completed, explained, found and renamed in the editor", async () => {
    const { open, ask, uriOf } = await connect(GAME, CAVE);
    const labelsAfter = async (typed: string) => {
      await open(`let kills = 0; fn f() { ${typed}`);
      return (await ask("completion", 0, 24 + typed.length)).items.map(({ label }) => label);
    };
    expect(await labelsAfter("player.")).toEqual(["beats", "heal", "health", "name"]);
    expect(await labelsAfter("player.to_s")).toEqual(["to_string"]);
    expect(await labelsAfter("argm")).toEqual([]);
    expect(await labelsAfter("kil")).toEqual(["kills"]);
    expect(await labelsAfter("cla")).toEqual(["clamp"]);
    expect(await labelsAfter("MAX_")).toEqual(["MAX_HEALTH"]);
    expect(await labelsAfter("dice::")).toEqual(["SIDES", "average"]);

    await open(cave);
    expect((await ask("hover", ...placeOf(cave, "clamp"))).contents.value).toContain("within bounds");
    expect((await ask("hover", ...placeOf(cave, "spawn_enemy"))).contents.value).toContain("-> Enemy");
    for (const [use, file, written] of [
      ["player", "host.d.rhai", "player:"],
      ["heal(", "host.d.rhai", "heal("],
      ["health -", "host.d.rhai", "health("],
      ["spawn_enemy", "api/world.json", "spawn_enemy"],
      ["play(", "api/world.json", "play"],
      ["strength", "api/world.json", "strength"],
      ["clamp", "scripts/prelude.rhai", "clamp"],
      ["SIDES", "scripts/lib/dice.rhai", "SIDES"],
      ["kills +=", CAVE, "kills"],
    ]) {
      const [line, character] = placeOf(GAME[file], written);
      const [first] = await ask("declaration", ...placeOf(cave, use));
      expect(first, use).toMatchObject({ uri: uriOf(file), range: { start: { line, character } } });
    }

    const { changes } = await ask("rename", ...placeOf(cave, "clamp"), { newName: "bounded" });
    for (const file of [CAVE, "scripts/prelude.rhai"])
      expect(applied(GAME[file], changes[uriOf(file)])).toBe(GAME[file].replaceAll("clamp", "bounded"));
    await expect(ask("rename", ...placeOf(cave, "harm"), { newName: "_harm" })).rejects.toThrow(
      "cannot start",
    );
    expect(await ask("formatting", 0, 0, { options: { tabSize: 2, insertSpaces: true } })).toEqual([]);
  });

  test("is read again when its file changes, and ends at its folder", async () => {
    const files = { "game/rhaikit.toml": 'target = "rhai"', "game/a.rhai": "" };
    const { open, uriOf, folder, notify } = await connect(files, "game/a.rhai");
    expect(await open("argmin([1])")).toMatchObject([{ code: "unknown-function" }]);
    writeFileSync(join(folder, "game/rhaikit.toml"), "\ntargte = 1");
    const changes = [{ uri: uriOf("game/rhaikit.toml"), type: 2 }];
    expect(await notify("workspace/didChangeWatchedFiles", { changes })).toMatchObject([
      {
        message: expect.stringContaining(
          "rhaikit.toml:2:1: there is no setting `targte`; did you mean `target`?",
        ),
      },
    ]);
    expect(await open("argmin([1])", uriOf("b.rhai"))).toEqual([]);
  });
});

describe("a project file", () => {
  const projectWith = (files: Record<string, string>, options = {}) =>
    new Project(Project.find(folderWith(files)), options);

  test.for([
    ["target = rhai", 1, /TOML/],
    ['# target\ntarget = "rust"', 2, /`target` must be one of "rhaikit", "rhai"/],
    ['definitions = ["gone"]', 1, /`definitions` names "gone", which does not exist/],
    ["prelude = [1]", 1, /must be a path/],
    ["functions_see_top_level = 1", 1, /true or false/],
    ["format = 2", 1, /must be a table/],
    ["[format]\nindent = 0", 2, /from 1 to 16, or "tab"/],
    ['[diagnostics]\nunused_variable = "off"', 2, /did you mean `unused-variable`/],
    ['[diagnostics]\nsyntax = "off"', 2, /no setting `syntax` in \[diagnostics\]/],
    ['[diagnostics]\nxor-power = "warn"', 2, /one of "off", "warning", "error"/],
  ] as const)("%j is refused, with its line", ([text, line, message]) => {
    expect(() => projectWith({ "rhaikit.toml": text })).toThrow(
      expect.objectContaining({ line, message: expect.stringMatching(message) }),
    );
  });

  test.for(["{", "[]", '{"functions": {}}', '{"functions": [{}]}', '{"modules": {"a": null}}'])(
    "metadata such as %s is refused",
    (json) => {
      expect(() => projectWith({ "rhaikit.toml": 'definitions = "a.json"', "a.json": json })).toThrow(
        /cannot read the metadata/,
      );
    },
  );

  test("the metadata that an engine writes stands in for it", async () => {
    const json = (await createEngine()).genFnMetadataJson({ standard: true });
    const project = projectWith({
      "rhaikit.toml": 'target = "rhai"\ndefinitions = "a.json"',
      "a.json": json,
    });
    expect(project.check('let t = read_csv("a"); print(t.len + t["a"].len()); t.head("2")')).toMatchObject([
      { message: "no function `head` takes (Table, string)" },
    ]);
  });

  test("what is turned off crowds out nothing", () => {
    const project = projectWith({ "rhaikit.toml": '[diagnostics]\nunknown-function = "off"' });
    expect(project.check(`${"nope();".repeat(600)} gone`)).toMatchObject([{ code: "unknown-variable" }]);
  });

  test("an error in the prelude is told with the prelude's name, and closing restores the engine", async () => {
    const engine = await createEngine();
    const { moduleResolver } = engine;
    const files = { "p.rhai": "\n\nfn fail() { throw 1; }", "host.d.rhai": "fn beep();" };
    const project = projectWith(
      { "rhaikit.toml": 'prelude = "p.rhai"\nimport_root = "."', ...files },
      { engine },
    );
    const [{ error }] = await project.test("fn test_it() { fail() }", { source: "a.rhai" });
    expect(error).toMatchObject({ source: expect.stringMatching(/p\.rhai$/), line: 3 });
    expect(project.check("beep()")).toEqual([]);
    project.close();
    expect(engine.hasFunction("beep")).toBe(false);
    expect(engine.moduleResolver).toBe(moduleResolver);
  });

  test("a fault in it is told once by `check`, and a trap that it turns off is not shown by a run", async () => {
    const cwd = folderWith({
      "bad/rhaikit.toml": "widht = 1",
      "bad/a.rhai": "1",
      "bad/b.rhai": "2",
      "bits/rhaikit.toml": '[diagnostics]\nxor-power = "off"',
      "bits/a.rhai": "print(7 ^ 2);",
    });
    const { code, stderr } = await rhaikit(["check"], { cwd });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/rhaikit\.toml:1:1\n\nchecked 3 files: 1 error, 0 w/),
    ]);
    expect(await rhaikit(["bits/a.rhai"], { cwd })).toEqual({ code: 0, stdout: "5\n", stderr: "" });
  });
});
