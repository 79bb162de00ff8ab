import { expect, test } from "vitest";
import { type Ast, Engine, Scope } from "../../src/index.ts";
import { failure, printed } from "./helpers.ts";

const engine = new Engine();
const signatures = (ast: Ast) =>
  ast
    .iterFunctions()
    .map(({ name, params }) => `${name}/${params.length}`)
    .sort();
const first = () => engine.compile('fn f() { "old" } fn f(a) { "kept" } let x = f();');
const second = () => engine.compile('fn f() { "new" } fn g() { 1 } [x, f(1)]');

test("merge makes a new AST, whose later functions replace those of the same name and arity", () => {
  const ast = first();
  expect(engine.evalAst(ast.merge(second()))).toEqual(["new", "kept"]);
  expect(signatures(ast)).toEqual(["f/0", "f/1"]);
});

test("combine works in place, even after a run", () => {
  const ast = first();
  engine.runAst(ast);
  expect(ast.combine(second())).toBe(ast);
  expect(engine.evalAst(ast)).toEqual(["new", "kept"]);
});

test("a filter picks among the other's functions", () => {
  const onlyG = ({ name }: { name: string }) => name === "g";
  for (const ast of [first().merge(second(), onlyG), first().combine(second(), onlyG)]) {
    expect(engine.evalAst(ast)).toEqual(["old", "kept"]);
    expect(signatures(ast)).toEqual(["f/0", "f/1", "g/0"]);
  }
});

test("an error in a merged AST has its line in its own text", () => {
  const merged = engine.compile("1;\n2;\n3;").merge(engine.compile("\nthrow 1"));
  expect(failure(() => engine.runAst(merged)).line).toBe(2);
});

test("clones and parts", () => {
  const ast = engine.compile("fn a() { 1 } fn b() { 2 } 3");
  expect([signatures(ast.cloneFunctionsOnly()), engine.evalAst(ast.cloneFunctionsOnly())]).toEqual([
    ["a/0", "b/0"],
    undefined,
  ]);
  expect(signatures(ast.cloneFunctionsOnly(({ name }) => name === "b"))).toEqual(["b/0"]);
  expect([signatures(ast.cloneStatementsOnly()), engine.evalAst(ast.cloneStatementsOnly())]).toEqual([[], 3]);
  expect(signatures(ast.clone().retainFunctions(({ name }) => name === "a"))).toEqual(["a/0"]);
  expect(signatures(ast.clone().clearFunctions())).toEqual([]);
  expect(engine.evalAst(ast.clone().clearStatements())).toBeUndefined();
  expect([signatures(ast), engine.evalAst(ast)]).toEqual([["a/0", "b/0"], 3]);
});

test("the source is writable, and shows in errors and debug", () => {
  const sources: unknown[] = [];
  const hooked = new Engine().onDebug((_, source) => sources.push(source));
  const ast = hooked.compile("debug(1); throw 1", { source: "before" });
  expect(failure(() => hooked.runAst(ast)).source).toBe("before");
  ast.source = "after";
  expect(failure(() => hooked.runAst(ast)).source).toBe("after");
  expect(sources).toEqual(["before", "after"]);
});

test("doc is the //! text", () => {
  expect(engine.compile("//! One.\n// no\n//! Two.\n1").doc).toBe("//! One.\n//! Two.");
});

test("walk visits read-only nodes with spans, until it is told to stop", () => {
  const text = "let a = b + 1; fn f() { g(c) }";
  const ast = engine.compile(text);
  const seen: string[] = [];
  ast.walk((node) => {
    seen.push(`${node.kind} ${text.slice(node.span.start, node.span.end)}`);
    expect(() => Object.assign(node, { kind: "this" })).toThrow(TypeError);
  });
  expect(seen).toEqual(
    expect.arrayContaining(["let let a = b + 1", "binary b + 1", "call g(c)", "variable c"]),
  );
  expect(engine.evalAst(ast, new Scope({ b: 1 }))).toBeUndefined();
  let visits = 0;
  expect(ast.walk(() => ++visits < 2)).toBe(false);
  expect(visits).toBe(2);
});

test("iterFunctions gives headers and doc-comments", () => {
  const ast = engine.compile(`
    /// One.
    /// Two.
    fn add(a, b) { a + b }
    /** Block. */
    private fn int.twice() { this * 2 }
    // Plain.
    fn bare() { |x| x }
  `);
  expect(ast.iterFunctions()).toEqual([
    { name: "add", params: ["a", "b"], access: "public", comments: ["/// One.\n/// Two."] },
    { name: "twice", params: [], access: "private", thisType: "i64", comments: ["/** Block. */"] },
    { name: "bare", params: [], access: "public", comments: [] },
  ]);
});

test("iterLiteralVariables gives folded top-level literals, and runs nothing", () => {
  const loud = new Engine();
  const lines = printed(loud);
  const ast = loud.compile(
    'const A = 40 + 2; let b = "x"; let c = print(1); const D = [A, #{ e: -1.5 }]; { let inner = 1; }',
  );
  const constants = [
    { name: "A", isConstant: true, value: 42 },
    { name: "D", isConstant: true, value: [42, { e: -1.5 }] },
  ];
  const variable = { name: "b", isConstant: false, value: "x" };
  expect(ast.iterLiteralVariables()).toEqual([constants[0], variable, constants[1]]);
  expect(ast.iterLiteralVariables({ constants: true, variables: false })).toEqual(constants);
  expect(ast.iterLiteralVariables({ constants: false, variables: true })).toEqual([variable]);
  expect(lines).toEqual([]);
});
