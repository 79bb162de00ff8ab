import { readFileSync } from "node:fs";
import { createEngine } from "@rhaikit/distribution";
import { Engine } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { manualBlocks } from "../../../test/support/markdown.ts";
import { ProgramMaker } from "../../engine/test/properties/programs.ts";
import { check } from "../src/index.ts";
import { findTraps } from "../src/traps/index.ts";
import { EXAMPLE_FILES, property } from "./support.ts";

const engine = await createEngine();
const trapsIn = (script: string) => check(script, { engine }).flatMap(({ trap }) => trap ?? []);

/** As a run finds them, on an engine that has loaded no package yet. */
async function trapsAtStart(script: string) {
  const fresh = await createEngine();
  return findTraps(fresh, fresh.compile(script)).map(({ trap }) => trap);
}

const TABLE = 'let t = read_csv("a.csv"); ';

const TRAPS = {
  "negated-power": ["let x = 1.0; exp(-x ** 2)", "-2 ** 2", "fn f(x, n) { 3 * -x.abs() ** n }"],
  "xor-power": [
    "let x = 3; x ^ 2",
    "fn f(x, y) { 4 * x ^ 2 + y }",
    "fn f(n) { 10 ^ -n }",
    "fn f(x) { x ^ 0.5 }",
  ],
  "date-text": [
    `${TABLE}t.filter(|r| r.at < "2020-01-01 18:00")`,
    `${TABLE}const END = "2020-01-01 18:00:00"; for r in t.rows() { if END == r["at"] { break; } }`,
    `${TABLE}t["at"].filter(|at| at >= "2020-01-01 18:00")`,
    `fn late(r) { r.at > "2020-01-01 18:00" } ${TABLE}t.filter(late)`,
  ],
  "column-comparison": [`${TABLE}t["a"] > 2`],
  "no-value": [
    `${TABLE}t.with_column("s", |r| r.s.replace("a", "b"))`,
    'let s = file_read("a"); s = s.trim(); s',
    'print(run("ls").stdout.trim())',
    '["a "].map(|line| { line.trim() })',
    'col("a"); file_read("a").lines().filter(|line| line != "").map(|line| line.trim())',
    'col("a"); let version = run("ls").stdout.trim(); version',
    'col("a"); read_json("a").people.map(|person| person.name.trim())',
    "[2, 1].sort().len()",
    "[1].reduce(|all, x| all.push(x), [])",
    "let a = [1]; `${reverse(a)}`",
  ],
  "unused-result": [
    `${TABLE}t.sort_by("a"); print(t);`,
    `${TABLE}t = t.head(3); if t.len > 1 { t.filter(|r| r.a > 1).select("a") } print(t);`,
    `fn f(t) { t.drop_missing(); t } ${TABLE}f(t)`,
    'let s = "a"; s.to_upper(); s',
    "let a = [2, 1]; a.sorted(); a",
  ],
  "lost-write": [
    `${TABLE}t[0].a = 9;`,
    `${TABLE}for i in 0..t.len { t[i]["a"] += 1; }`,
    `${TABLE}for r in t { r.a = r.a * 2; }`,
    "let all = [#{ hp: 1 }]; for one in all { if one.hp > 0 { one.hp -= 1; } } all",
  ],
  "env-in-deleted-path": [
    'delete(`releases/${env("UNSET")}`)',
    'let name = env("UNSET"); let folder = "releases/" + name; remove_dir(folder); delete(folder);',
    'rsync("dist", `/srv/${env("SITE", "")}`)',
    'run(["rm", "-rf", `${env("ROOT")}/lib`])',
    'for file in glob(`${env("ROOT")}/*`) { file.delete(); }',
  ],
};

describe.for(Object.entries(TRAPS))("%s", ([name, scripts]) => {
  test.for(scripts)("%s", async (script) => {
    expect(trapsIn(script)).toEqual([name]);
    expect(await trapsAtStart(script)).toEqual([name]);
    expect(trapsIn(`${script} // rhaikit-ignore ${name}`)).toEqual([]);
  });
});

test("a trap is a warning, with its place and the way out", () => {
  const script = `${TABLE}\nt.filter(|r| r.at < "2020-01-01 18:00")`;
  expect(check(script, { engine })).toMatchObject([
    { severity: "warning", line: 2, column: 21, hint: 'write "2020-01-01T18:00:00"' },
  ]);
});

describe("no false alarm", () => {
  test.for([
    "fn f(x, n) { [(-x) ** 2, -(x ** 2), 1 - x ** 2, -x ** 3, -1 ** n] }",
    "fn f(a, b, flags) {\na ^ b;\na ^ 1;\na ^ 0x2;\nflags ^ 4;\n(a >> 3) ^ 5 }",
    `${TABLE}t.filter(|r| r.at < "2020-01-01T18:00" && r.day > "2020-01-01")`,
    `${TABLE}read_json("a").filter(|event| event.at < "2020-01-01 18:00")`,
    `${TABLE}now().format("%F %R") < "2020-01-01 18:00"`,
    'table(#{ at: ["2020-01-01 10:00"] }).filter(|r| r.at < "2020-01-01 18:00")',
    `${TABLE}t.filter(col("at") < "2020-01-01 18:00").with_column("s", col("s").trim())`,
    `fn cleaned(c) { let d = c.replace("a", "b"); d } ${TABLE}t.with_column("s", cleaned(col("s")))`,
    `${TABLE}t["a"] == [1, 2] && t["a"][0] > 2`,
    "let a = []; [1].for_each(|| a.push(this)); [1].map(|x| a.push(x)); fn add(x) { this.push(x) }",
    "let a = [2, 1]; if a.len > 1 { a.sort() } else { a.clear() } switch 1 { 1 => a.push(1), _ => () } a",
    "fn trim() { 1 } let m = #{ clear: || 1 }; [m.clear(), 1.trim()]",
    'text_replacer_new().pattern("a").replacement("b").build().replace("a")',
    `${TABLE}t.sort_by("a"); // => shown\nt.head(1)`,
    `${TABLE}{ let t = [2, 1]; t.sort_by(|a, b| a - b); }`,
    `fn sorted(t) { t.sort_by("a"); } ${TABLE}sorted(t)`,
    `${TABLE}t["a"][0] = 9; let rows = t.rows(); rows[0].a = 9;`,
    `${TABLE}for r in t { r.a = 1; print(r); }`,
    "for n in [8] { while n > 1 { print(n); n /= 2; } }",
    "let total = 0; for item in [#{ n: 1 }] { total += item.n; }",
    'delete(`releases/${env("A", "old")}/${env("B") ?? "old"}`); print(env("C"));',
    'let name = env("A"); if name == () { throw "no A"; } delete(`releases/${name}`)',
    'rsync(`${env("ROOT")}/dist`, "site")',
    'require_env("A"); delete(`releases/${env("A")}/${require_env("B")}`)',
  ])("%s", async (script) => {
    expect(trapsIn(script)).toEqual([]);
    expect(await trapsAtStart(script)).toEqual([]);
  });

  test("on the examples, the manual and the example of every function", () => {
    const blocks = manualBlocks().filter(
      ({ language, marks }) => language === "rhai" && !marks.includes("trap"),
    );
    const scripts = new Set([
      ...EXAMPLE_FILES.map((file) => readFileSync(file, "utf8")),
      ...blocks.map(({ code }) => code),
      ...engine.functions({ standard: true }).flatMap(({ example }) => example ?? []),
    ]);
    expect(scripts.size).toBeGreaterThan(500);
    expect([...scripts].filter((script) => trapsIn(script).length > 0)).toEqual([]);
  });
});

test("a value is traced through many variables without running out of stack", () => {
  const copies = Array.from({ length: 20_000 }, (_, index) => `let t${index + 1} = t${index};`);
  const plain = new Engine();
  const ast = plain.compile(`let t0 = "a"; ${copies.join("\n")} print(t20000.trim());`);
  expect(findTraps(plain, ast)).toMatchObject([{ trap: "no-value" }]);
});

property("a run and a check find the same traps in a random program", 30, (random) => {
  const plain = new Engine();
  const script = new ProgramMaker(random).program();
  const checked = check(script, { engine: plain }).filter(({ trap }) => trap);
  expect(findTraps(plain, plain.compile(script)), script).toEqual(checked);
});
