/** A callback gets each item as `this`, and what it changes there stays changed. */
import { expect, test } from "vitest";
import { Engine, SourceModuleResolver } from "../src/index.ts";

const ON_ARRAYS = [
  "for_each(|| { this += 1; })",
  "map(|| { this += 1; 0 })",
  "filter(|| { this += 1; true })",
  "retain(|| { this += 1; true })",
  "drain(|| { this += 1; false })",
  "index_of(|| { this += 1; false })",
  "find(|| { this += 1; false })",
  "find_map(|| { this += 1; })",
  "some(|| { this += 1; false })",
  "all(|| { this += 1; true })",
  "reduce(|sum| { this += 1; 0 })",
  "reduce_rev(|sum| { this += 1; 0 }, 0)",
];
const ON_MAPS = ["map", "filter", "retain"].map((name) => `${name}(|key| { this += 1; true })`);
ON_MAPS.push("drain(|key| { this += 1; false })");

test.each(ON_ARRAYS)("%s changes the array, and no copy of it", (call) => {
  const script = `let m = #{ a: [1, 2] }; let copy = m; m.a.${call}; let a = [5]; a.${call}; [m.a, copy.a, a]`;
  expect(new Engine().eval(script)).toEqual([[2, 3], [1, 2], [6]]);
});

test.each(ON_MAPS)("%s changes the map, and no copy of it", (call) => {
  const script = `let m = #{ a: 1 }; let copy = m; m.${call}; [m.a, copy.a]`;
  expect(new Engine().eval(script)).toEqual([2, 1]);
});

test("retain drops by the changed item, and map can take from each", () => {
  const engine = new Engine();
  const aging = "let p = [#{ ttl: 2 }, #{ ttl: 1 }]; p.retain(|| { this.ttl -= 1; this.ttl > 0 }); p";
  expect(engine.eval(aging)).toEqual([{ ttl: 1 }]);
  expect(engine.eval("let q = [[1, 2], [3]]; let heads = q.map(|| this.shift()); [heads, q]")).toEqual([
    [1, 3],
    [[2], []],
  ]);
});

test("a constant is never changed through a callback", () => {
  expect(new Engine().eval("const A = [1]; try { A.map(|| this += 1); } catch { } A")).toEqual([1]);
});

test("a caught error names its source and its property", () => {
  const script = "let seen; try { 1.size } catch (e) { seen = [e.source, e.property]; } seen";
  expect(new Engine().eval(script, undefined, { source: "rules" })).toEqual(["rules", "size"]);
});

test("a syntax error in what eval is given has the line of the call", () => {
  expect(() => new Engine().run('\n\neval("1 +")')).toThrow(
    expect.objectContaining({ kind: "Parsing", line: 3 }),
  );
});

test("a missing sub-module of a variable is a missing variable", () => {
  const engine = new Engine().setModuleResolver(new SourceModuleResolver({ b: "export const V = 1;" }));
  expect(() => engine.run('import "b" as b; b::a::V')).toThrow(
    expect.objectContaining({ kind: "VariableNotFound" }),
  );
});
