import { createEngine } from "@rhaikit/distribution";
import { Engine, Module, param, Scope, SourceModuleResolver } from "@rhaikit/engine";
import { expect, test } from "vitest";
import { type CompletionOptions, complete } from "../src/index.ts";
import { CASES, property } from "./support.ts";

const engine = (await createEngine())
  .setModuleResolver(
    new SourceModuleResolver({
      geo: "export const N = 4; fn area(w, h) {} private fn p() {}",
      config: "export const ALL = #{ qq1: 1 };",
    }),
  )
  .registerStaticModule("audio::fx", new Module().setVar("GAIN", 1));
const side = param.oneOf("left", "top-left");
const options = param.options({ side, dryRun: "bool", style: param.options({ width: "int" }) });
engine.define("draw", { params: { items: "array", options }, run: () => 1 });
engine.define("draw", { params: { text: "string", side }, run: () => 1 });

/** `§` marks the cursor. */
function labels(marked: string, options?: CompletionOptions) {
  return complete(engine, marked.replace("§", ""), marked.indexOf("§"), options).items.map(
    ({ label }) => label,
  );
}

test.for([
  ["let zeta = 1; { let zed = 2; } fn zest() {} ze§; let zen = 3;", ["zeta", "zest", "zeros"]],
  ["let qq1 = 1; fn f(qq2) { for qq3 in [] { if qq§", ["qq3", "qq2"]],
  ["let qq1 = 1; try { [1].map(|qq2| `a ${f(1, [qq§", ["qq2", "qq1"]],
  ["let qq1 = 1; do { switch 1 { 1 if qq1 > 0 => qq§", ["qq1"]],
  ["foo(1, ;\nlet qq1 = 1;\nwhile qq§ {}", ["qq1"]],
  ["qq§\nfn qq_later() {}", ["qq_later"]],
  ['let s = "a"; s.to_up§', ["to_upper"]],
  ["let n = 1; n.to_up§", []],
  ["fn one() { 1 + 0 } fn two() { one() + 1 } let n = two(); print(1); n.to_up§", []],
  ['"a,b".split(",").dedu§', ["dedup"]],
  ['let t = read_table("a.csv"); t.head(2).group_§', ["group_by"]],
  ['let t = read_table("a.csv"); t.x_lab§', []],
  ["let m = #{ qq1: #{ qq9: 1 }, qq2: 2 }; m.qq3 = 1; m?.qq§", ["qq1", "qq2", "qq3"]],
  ["let m = #{ db: #{ qq1: 1 }, qq9: 2 }; m.db.qq2 = 1; let d = m.db; d.qq§", ["qq1", "qq2"]],
  ['let m = #{ "a b": 1, c: 2 }; m["§"]', ["a b", "c"]],
  ["let all = [#{ qq1: 1 }]; all.push(#{ qq2: 1 }); for one in all { one.qq§", ["qq1", "qq2"]],
  ["let all = [#{ qq1: 1 }]; all.filter(|x| true).map(|one| one.qq§", ["qq1"]],
  ["let m = make(); m.qq§; fn make() { #{ qq1: 1 } }", ["qq1"]],
  ["const C = #{ qq1: 1 }; fn f() { global::C.qq§", ["qq1"]],
  ['import "config" as c; c::ALL.qq§', ["qq1"]],
  ["let m = #{ qq1: 1, f: || this.qq§", ["qq1"]],
  ["let m = #{ qq1: 1 }; { let m = #{ qq2: 1 }; m = m; m.qq§", ["qq2"]],
  ["draw([], #{ §", ["side", "dry_run", "style"]],
  ['[].draw(#{ side: "left", § })', ["dry_run", "style"]],
  ["draw([], #{ style: #{ w§", ["width"]],
  ['draw([], #{ side: "top-§" })', ["top-left"]],
  ['draw("a", "§', ["left", "top-left"]],
  ["draw([#{ §", []],
  ["let qq1 = 1; draw([], #{ dry_run: qq§", ["qq1"]],
  ['fn qq1() {} Fn("q§', ["qq1"]],
  ["fn qq1() { this } fn qq2() {} fn int.qq3() {} fn string.qq4() {} 1.qq§", ["qq1", "qq3"]],
  ['import "geo" as g; g::§', ["N", "area"]],
  ["audio::§", ["fx"]],
  ["audio::fx::G§", ["GAIN"]],
  ["fn f() { global::§ } const K = 1; let v = 2;", ["K"]],
  ["swit§", ["switch"]],
  ['"pri§', []],
  ["`pri§", []],
  ["1 // pri§", []],
  ["let pri§", []],
  ["12§", []],
  ["1.§", []],
  ['"a §', []],
  ["`§`", []],
  ["`${1}§ `", []],
  ["// §", []],
  ["/* a */swit§", ["switch"]],
  ["`${swit§}`", ["switch"]],
] as const)("%j", ([marked, expected]) => {
  expect(labels(marked)).toEqual(expected);
});

test("an item replaces the word, and has its signature and text", () => {
  expect(complete(engine, '"😀"; argmi')).toMatchObject({
    start: 6,
    items: [
      {
        label: "argmin",
        kind: "function",
        detail: expect.stringMatching(/^argmin\(/),
        doc: expect.any(String),
      },
    ],
  });
});

test("earlier input counts: variables with their values' types, functions and imports", () => {
  const scope = new Scope({ qq_text: "a", qq_map: { key: 1, "no name": 2 } });
  const options = { scope, ast: engine.compile('import "geo" as g; fn qq_fn() {}') };
  expect(labels("qq§", options)).toEqual(["qq_text", "qq_map", "qq_fn"]);
  expect(labels("qq_text.pus§", options)).toEqual([]);
  expect(labels("qq_map.ke§", options)).toEqual(["key", "keys"]);
  expect(complete(engine, "g::a", 4, options)).toMatchObject({ start: 3, items: [{ label: "area" }] });
});

property("at any place in any script, every item goes on from what is typed", 100, (random) => {
  const { script } = random.pick(CASES);
  const offset = random.below(script.length + 1);
  const { start, items } = complete(new Engine(), script, offset);
  expect(items.filter(({ label }) => !label.startsWith(script.slice(start, offset)))).toEqual([]);
});
