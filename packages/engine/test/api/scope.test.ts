import { expect, test } from "vitest";
import { Engine, type FnPtr, float, Module, Scope } from "../../src/index.ts";
import { failure, kindOf } from "./helpers.ts";

const engine = new Engine();

test("it is ordered, and later names shadow earlier ones", () => {
  const scope = new Scope({ a: 1, b: 2 }).pushConstant("a", 3);
  expect([scope.size, scope.get("a"), scope.isConstant("a"), engine.eval("a", scope)]).toEqual([
    3,
    3,
    true,
    3,
  ]);
  expect([...scope]).toEqual([
    { name: "a", isConstant: false, value: 1 },
    { name: "b", isConstant: false, value: 2 },
    { name: "a", isConstant: true, value: 3 },
  ]);
  expect(scope.remove("a")).toBe(3);
  expect([scope.get("a"), scope.isConstant("a")]).toEqual([1, false]);
});

test("its entries are pairs too, and it is made from a Map", () => {
  const scope = new Scope(new Map([["a", 1]]));
  expect(new Map(scope)).toEqual(new Map([["a", 1]]));
  expect([...scope].map(([name, value]) => `${name}=${value}`)).toEqual(["a=1"]);
});

test("a missing name is absent, unlike one that holds ()", () => {
  const scope = new Scope({ unit: null });
  expect([scope.has("unit"), scope.has("x"), scope.get("x"), scope.remove("x")]).toEqual([
    true,
    false,
    undefined,
    undefined,
  ]);
});

test("set changes, adds a missing name, and refuses a constant", () => {
  const scope = new Scope({ a: 1 }).pushConstant("K", 1).set("a", 2).set("b", 3);
  expect(Object.fromEntries(scope)).toEqual({ a: 2, K: 1, b: 3 });
  expect(() => scope.set("K", 2)).toThrow(TypeError);
  expect(() => engine.run("K = 2", scope)).toThrow(/constant/);
  expect(scope.get("K")).toBe(1);
});

test("a constant's contents cannot be changed either", () => {
  const scope = new Scope().pushConstant("K", { list: [1] });
  expect(kindOf(engine, "K.list[0] = 2", scope)).toBe("AssignmentToConstant");
  expect(kindOf(engine, "K.list.push(2)", scope)).toBe("NonPureMethodCallOnConstant");
});

test("rewind, clear and clone", () => {
  const scope = new Scope({ a: [1], b: 2, c: 3 });
  const clone = scope.clone();
  engine.run("a.push(2)", scope.rewind(1));
  expect(Object.fromEntries(scope)).toEqual({ a: [1, 2] });
  expect(scope.clear().size).toBe(0);
  expect(Object.fromEntries(clone)).toEqual({ a: [1], b: 2, c: 3 });
  expect(() => scope.rewind(-1)).toThrow(RangeError);
});

test("top-level definitions and assignments persist, and those of blocks do not", () => {
  const scope = new Scope({ n: 1 });
  engine.run("n += 1; let m = n * 10; const K = 1; { let inner = 1; } for i in 0..2 { m += 1; }", scope);
  expect(Object.fromEntries(scope)).toEqual({ n: 2, m: 22, K: 1 });
  expect(scope.isConstant("K")).toBe(true);
});

test("what ran before an error persists", () => {
  const scope = new Scope({ n: 1 });
  failure(() => engine.run("n = 2; let m = 3; { let inner = 4; throw 1; }", scope));
  expect(Object.fromEntries(scope)).toEqual({ n: 2, m: 3 });
});

test("nothing is lost between runs", () => {
  const scope = new Scope({ f: float(2) });
  engine.run("let c = 'a'; let n = 0; let count = || { n += 1; n }; let named = Fn(\"abs\");", scope);
  expect(engine.eval("[f / 4, type_of(c), count.call(), n]", scope)).toEqual([0.5, "char", 1, 1]);
  expect(engine.toDebug(scope.getValue("f"))).toBe("2.0");
  expect([scope.get<FnPtr>("count")?.call(), scope.get("n"), scope.get<FnPtr>("named")?.call(-3)]).toEqual([
    2, 2, 3,
  ]);
});

test("a Value that was read is not changed by later runs", () => {
  const scope = new Scope({ list: [1] });
  const before = scope.getValue("list");
  engine.run("list.push(2)", scope);
  expect(engine.fromValue(before)).toEqual([1]);
});

test("setAlias exports a variable from a module", () => {
  const scope = new Scope({ x: 1, hidden: 2 }).setAlias("x", "shown");
  const module = Module.fromAst(engine, engine.compile("x += 1;"), scope);
  expect([module.getVar("shown"), module.getVar("hidden")]).toEqual([2, undefined]);
  expect(() => scope.setAlias("nope", "y")).toThrow(RangeError);
});
