import { describe, expect, test, vi } from "vitest";
import { Engine, Module, RhaiError, Scope, SourceModuleResolver } from "../../src/index.ts";
import { failure, kindOf, printed } from "./helpers.ts";

describe("a new engine", () => {
  test("has the standard library and no I/O", () => {
    const log = vi.spyOn(console, "log");
    const write = vi.spyOn(process.stdout, "write");
    expect(new Engine().eval('print("a"); debug("b"); [3, 1].len()')).toBe(2);
    expect([log.mock.calls, write.mock.calls]).toEqual([[], []]);
    vi.restoreAllMocks();
    expect(kindOf(new Engine(), 'import "anything" as m;')).toBe("ModuleNotFound");
  });

  test("a raw one has the operators only", () => {
    expect(Engine.raw().eval('let a = [1, 2]; a[1] * 3 > 5 && "a" + "b" == "ab"')).toBe(true);
    expect(kindOf(Engine.raw(), "abs(-1)")).toBe("FunctionNotFound");
    expect(new Engine().eval("abs(-1)")).toBe(1);
  });

  test("is independent of others", () => {
    new Engine()
      .registerFn("abs", ["int"], () => 0)
      .setMaxOperations(1)
      .disableSymbol("+");
    expect(new Engine().eval("abs(-1) + abs(-2)")).toBe(3);
  });

  test("is re-entrant", () => {
    const engine: Engine = new Engine().registerFn("fact", ["int"], (n) =>
      engine.eval("if n < 2 { 1 } else { n * fact(n - 1) }", new Scope({ n })),
    );
    expect(engine.eval("fact(5)")).toBe(120);
  });

  test("misuse is a TypeError or a RangeError", () => {
    const engine = new Engine();
    const wrong = 1 as never;
    expect(() => engine.eval(wrong)).toThrow(TypeError);
    expect(() => engine.eval("x", { x: 1 } as never)).toThrow(TypeError);
    expect(() => engine.evalAst("1" as never)).toThrow(TypeError);
    expect(() => engine.eval("1", undefined, { returns: "integer" as never })).toThrow(TypeError);
    expect(() => engine.callFn(engine.compile("fn f(a) {}"), "f", wrong)).toThrow(TypeError);
    expect(() => engine.evalFnCall("abs", wrong)).toThrow(TypeError);
    expect(() => engine.registerFn("f", ["integer" as never], () => 1)).toThrow(TypeError);
    expect(() => engine.registerFn("f", [], wrong)).toThrow(TypeError);
    expect(() => engine.registerGlobalModule({} as never)).toThrow(TypeError);
    expect(() => engine.registerStaticModule("a b", new Module())).toThrow(RangeError);
    expect(() => engine.onPrint(wrong)).toThrow(TypeError);
    expect(() => engine.setMaxOperations(-1)).toThrow(RangeError);
    expect(() => engine.setOptimizationLevel("most" as never)).toThrow(RangeError);
  });
});

describe("eval", () => {
  const engine = new Engine();

  test("gives plain JavaScript, a Value, or nothing", () => {
    expect(engine.eval("[1.0, #{ a: 'b' }]")).toEqual([1, { a: "b" }]);
    expect(engine.toDebug(engine.evalValue("1.0"))).toBe("1.0");
    expect(engine.run("1")).toBeUndefined();
  });

  test("takes a source and a tag", () => {
    expect(failure(() => engine.eval("\n  nope", undefined, { source: "a.rhai" }))).toMatchObject({
      source: "a.rhai",
      line: 2,
      column: 3,
    });
    const tagged = new Engine().registerFn("tag", [], (ctx) => ctx.tag, { context: true });
    expect(tagged.eval("tag()", undefined, { tag: "mine" })).toBe("mine");
  });

  test("refuses a result of another type than `returns`", () => {
    expect(engine.eval("1 < 2", undefined, { returns: "bool" })).toBe(true);
    expect(engine.eval("1", undefined, { returns: "bigint" })).toBe(1n);
    expect(engine.eval("1.5", undefined, { returns: "number" })).toBe(1.5);
    for (const [script, returns] of [
      ["1", "bool"],
      ["1", "float"],
      ["1.0", "int"],
      ["'a'", "string"],
      ["()", Date],
    ] as const)
      expect(failure(() => engine.eval(script, undefined, { returns })).kind).toBe("MismatchOutputType");
  });
});

describe("compile", () => {
  const engine = new Engine();

  test("once, to run often and on any engine", () => {
    const ast = engine.compile("total += step(); total");
    const scope = new Scope({ total: 0 });
    const [one, ten] = [1, 10].map((n) => new Engine().registerFn("step", [], () => n));
    expect([one, ten, one].map((other) => other.evalAst(ast, scope))).toEqual([1, 11, 12]);
    ten.runAst(ast, scope);
    expect(scope.get("total")).toBe(22);
  });

  test("an AST sees what is registered after its first run", () => {
    const changing = new Engine().registerFn("f", [], () => 1);
    const ast = changing.compile("f()");
    expect(changing.evalAst(ast)).toBe(1);
    expect(changing.registerFn("f", [], () => "two").evalAst(ast)).toBe("two");
  });

  test("several texts are one script, and need not be whole", () => {
    expect(engine.evalAst(engine.compile(["fn f() { 40 }", "let x = 2;", "f() + x"]))).toBe(42);
    expect(engine.evalAst(engine.compile(["if 1 > 2 { 1 } el", "se { 2 }"]))).toBe(2);
    expect(engine.evalAst(engine.compile([]))).toBeUndefined();
  });

  test("the constants of a scope are folded in, and its variables are not", () => {
    const scope = new Scope({ v: 1 }).pushConstant("K", 2);
    expect(engine.evalAst(engine.compile("fn f() { K } f() * K", { scope }))).toBe(4);
    expect(engine.evalAst(engine.compile("v", { scope }), new Scope({ v: 5 }))).toBe(5);
  });

  test("a syntax error has its place", () => {
    expect(failure(() => engine.compile("1;\nlet = 2;", { source: "s" }))).toMatchObject({
      kind: "Parsing",
      source: "s",
      line: 2,
      column: 5,
    });
  });

  test("self-contained embeds what is imported by a literal path", () => {
    const modules = { a: 'import "b" as b; fn f() { b::N }', b: "export const N = 7;" };
    const compiler = new Engine().setModuleResolver(new SourceModuleResolver(modules));
    const ast = compiler.compileSelfContained(
      'fn g() { import "b" as b; b::N } import "a" as a; a::f() + g()',
    );
    expect(new Engine().evalAst(ast)).toBe(14);
    expect(failure(() => compiler.compileSelfContained('import "c" as c;')).kind).toBe("ModuleNotFound");
    const computed = compiler.compileSelfContained('let name = "b"; import name as b;');
    expect(failure(() => new Engine().evalAst(computed)).kind).toBe("ModuleNotFound");
  });
});

describe("expressions", () => {
  const engine = new Engine();

  test("one is compiled or evaluated", () => {
    expect(engine.evalExpression("if x > 1 { x * 2 } else { 0 }", new Scope({ x: 4 }))).toBe(8);
    expect(engine.evalAst(engine.compileExpression("[1, 2].len() + #{ a: 1 }.a"))).toBe(3);
  });

  test.each([
    "let x = 1",
    "1; 2",
    "x = 1",
    "x += 1",
    "while true {}",
    "for i in 0..1 {}",
    "loop {}",
    "|x| x",
    "[1].map(|x| x)",
    "{ let x = 1; x }",
    "if true { let x = 1; x }",
    "if true { loop {} }",
    "switch 1 { 1 => x = 2 }",
    "`${loop {}}`",
    "`${x = 1}`",
    "fn f() {}",
    'import "a"',
    "throw 1",
    "",
  ])("%j is a syntax error", (text) => {
    expect(failure(() => engine.compileExpression(text)).kind).toBe("Parsing");
    expect(failure(() => engine.evalExpression(text, new Scope({ x: 1 }))).kind).toBe("Parsing");
  });
});

describe("files", () => {
  const files: Record<string, string> = {
    "ok.rhai": "#!/usr/bin/env rhaikit\nx += 1; x",
    "bad.rhai": "#!x\nthrow 1",
  };
  const loader = {
    read(path: string) {
      if (!Object.hasOwn(files, path)) throw new Error("no such file");
      return files[path];
    },
  };
  const engine = new Engine().setFileLoader(loader);

  test("are read through the host's loader, past a #! line", () => {
    const scope = new Scope({ x: 1 });
    expect(engine.fileLoader).toBe(loader);
    expect(engine.evalFile("ok.rhai", scope)).toBe(2);
    expect(engine.runFile("ok.rhai", scope)).toBeUndefined();
    expect(scope.get("x")).toBe(3);
  });

  test("the path becomes the source", () => {
    expect(engine.compileFile("ok.rhai").source).toBe("ok.rhai");
    expect(failure(() => engine.runFile("bad.rhai"))).toMatchObject({ source: "bad.rhai", line: 2 });
  });

  test("scripts gain no access", () => {
    expect(kindOf(engine, 'import "ok.rhai" as m;')).toBe("ModuleNotFound");
  });

  test("a missing file or loader is named", () => {
    expect(failure(() => engine.evalFile("gone.rhai")).message).toMatch(/gone\.rhai.*no such file/);
    expect(() => new Engine().evalFile("ok.rhai")).toThrow(/setFileLoader/);
  });
});

describe("callFn", () => {
  const engine = new Engine();
  const ast = engine.compile(`
    print("top");
    let top = 1;
    fn add(a, b) { a + b }
    fn add(a) { a + base }
    fn define(a) { let inner = a; }
    fn grow(n) { this.push(n); this.len() }
    fn change_then_throw() { this = 5; throw "no"; }
  `);

  test("picks by name and arity, and sees the scope", () => {
    expect(engine.callFn(ast, "add", [1, 2])).toBe(3);
    expect(engine.callFn(ast, "add", [1], { scope: new Scope({ base: 10 }) })).toBe(11);
    expect(failure(() => engine.callFn(ast, "add")).kind).toBe("FunctionNotFound");
  });

  test("runs the top level first, unless evalAst is false", () => {
    const loud = new Engine();
    const lines = printed(loud);
    loud.callFn(ast, "add", [1, 2]);
    loud.callFn(ast, "add", [1, 2], { evalAst: false });
    expect(lines).toEqual(["top"]);
  });

  test("rewinds the scope, unless rewindScope is false", () => {
    const scope = new Scope();
    engine.callFn(ast, "define", [2], { scope });
    expect(scope.size).toBe(0);
    engine.callFn(ast, "define", [2], { scope, rewindScope: false });
    expect(Object.fromEntries(scope)).toEqual({ top: 1, inner: 2 });
  });

  test("a function can change the scope's variables", () => {
    const scope = new Scope({ n: 1 });
    engine.callFn(engine.compile("fn bump() { n += 1; }"), "bump", [], { scope });
    expect(scope.get("n")).toBe(2);
  });

  test("sees the top level's imports and global constants", () => {
    const importing = new Engine().setModuleResolver(new SourceModuleResolver({ m: "export const N = 1;" }));
    const script = importing.compile('import "m" as m; const K = 1 + 1; fn f() { m::N + global::K }');
    expect(importing.callFn(script, "f")).toBe(3);
    expect(importing.callFn(script, "f", [], { scope: new Scope() })).toBe(3);
  });

  test("`this` is a box that is updated, even after a throw", () => {
    const box = { value: [1] as unknown };
    expect(engine.callFn(ast, "grow", [2], { this: box })).toBe(2);
    expect(box.value).toEqual([1, 2]);
    expect(failure(() => engine.callFn(ast, "change_then_throw", [], { this: box })).value).toBe("no");
    expect(box.value).toBe(5);
  });

  test("inAllNamespaces reaches the engine's functions", () => {
    expect(failure(() => engine.callFn(ast, "abs", [-1])).kind).toBe("FunctionNotFound");
    expect(engine.callFn(ast, "abs", [-1], { inAllNamespaces: true })).toBe(1);
  });

  test("takes a tag and `returns`", () => {
    const tagged = new Engine().registerFn("tag", [], (ctx) => ctx.tag, { context: true });
    expect(tagged.callFn(tagged.compile("fn f() { tag() }"), "f", [], { tag: 7 })).toBe(7);
    expect(failure(() => engine.callFn(ast, "add", [1, 2], { returns: "string" })).kind).toBe(
      "MismatchOutputType",
    );
  });
});

test("createFromScript and createFromAst give a function, and refuse an unknown name at once", () => {
  const engine = new Engine();
  const area = engine.createFromScript<[number, number], number>("fn area(w, h) { w * h }", "area");
  expect([area(2, 3), area(4, 5)]).toEqual([6, 20]);
  const ast = engine.compile("fn half(n) { n / 2 }");
  expect(engine.createFromAst(ast, "half")(8)).toBe(4);
  expect(failure(() => engine.createFromAst(ast, "half", { returns: "bool" })(8)).kind).toBe(
    "MismatchOutputType",
  );
  expect(failure(() => engine.createFromAst(ast, "halve")).kind).toBe("FunctionNotFound");
  expect(failure(() => engine.createFromScript("", "f")).kind).toBe("FunctionNotFound");
});

describe("with no script", () => {
  const engine = new Engine().registerFn("twice", ["int"], (n) => n * 2);

  test("functions and operators are dispatched", () => {
    expect(engine.evalFnCall("twice", [4])).toBe(8);
    expect(engine.evalFnCall("to_upper", ["a"])).toBe("A");
    expect(engine.evalFnCall("type_of", [1.5])).toBe("f64");
    expect(engine.evalFnCall("map", [[1, 2], (n: number) => -n])).toEqual([-1, -2]);
    expect([engine.evalBinaryOp("+", 1, 0.5), engine.evalBinaryOp("<", "a", "b")]).toEqual([1.5, true]);
    expect(engine.evalBinaryOp("==", 1, "1")).toBe(false);
    expect(failure(() => engine.evalBinaryOp("/", 1, 0)).kind).toBe("Arithmetic");
    expect(failure(() => engine.evalFnCall("twice", ["a"])).kind).toBe("FunctionNotFound");
  });

  test.each([
    ["&&", true, false, false],
    ["||", false, true, true],
    ["??", undefined, 2, 2],
    ["??", 1, 2, 1],
    ["in", 1, [1], true],
    ["!in", "a", "abc", false],
  ])("so is %s, which has no function behind it", (operator, left, right, result) => {
    expect(engine.evalBinaryOp(operator, left, right)).toBe(result);
  });

  test("parseJson keeps floats and big integers", () => {
    const value = engine.parseJson('{"a": 1.0, "b": 1, "c": {"d": [9007199254740993, null]}}');
    expect(engine.toDebug(value)).toBe('#{"a": 1.0, "b": 1, "c": #{"d": [9007199254740993, ()]}}');
    expect(engine.fromValue(engine.parseJson('#{"a": #{"b": 1}}'))).toEqual({ a: { b: 1 } });
  });

  test("parseJson takes only an object, and null only if it is allowed", () => {
    for (const text of ["[1]", "1", '{"a": }', '{"a": 1 + 2}', ""])
      expect(() => engine.parseJson(text), text).toThrow(RhaiError);
    expect(() => engine.parseJson('{"a": null}', { allowNull: false })).toThrow(RhaiError);
  });
});

describe("RhaiError", () => {
  test("has the innermost kind, its place, and the calls that it left", () => {
    const script = "fn inner() {\n  [1][5]\n}\nfn outer() { inner() }\n   outer()";
    const error = failure(() => new Engine().eval(script, undefined, { source: "s" }));
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({ name: "RhaiError", kind: "ArrayBounds", line: 2, column: 7, source: "s" });
    expect(error.message).toMatch(/5/);
    expect(error.trace).toEqual([
      { name: "inner", source: "s", line: 4, column: 14 },
      { name: "outer", source: "s", line: 5, column: 4 },
    ]);
  });

  test("has the thrown value", () => {
    const error = failure(() => new Engine().eval("fn f() { throw #{ code: 4, retry: || 5 } } f()"));
    expect(error).toMatchObject({ kind: "Runtime", value: { code: 4 } });
    expect((error.value as { retry: { call(): unknown } }).retry.call()).toBe(5);
  });
});
