import { describe, expect, test } from "vitest";
import { Engine, Module, Scope, SourceModuleResolver } from "../../src/index.ts";
import { failure, kindOf, printed } from "./helpers.ts";

test.each([
  ["maxOperations", 0, 5],
  ["maxStringSize", 0, 5],
  ["maxArraySize", 0, 5],
  ["maxMapSize", 0, 5],
  ["maxCallLevels", 1000, 5],
  ["maxVariables", Number.POSITIVE_INFINITY, 5],
  ["maxFunctions", Number.POSITIVE_INFINITY, 5],
  ["maxModules", Number.POSITIVE_INFINITY, 5],
  ["strictVariables", false, true],
  ["failOnInvalidMapProperty", false, true],
  ["fastOperators", true, false],
  ["exactFloats", false, true],
  ["defaultTag", undefined, "tag"],
  ["allowLooping", true, false],
  ["allowShadowing", true, false],
  ["allowAnonymousFn", true, false],
  ["allowIfExpression", true, false],
  ["allowSwitchExpression", true, false],
  ["allowLoopExpressions", true, false],
  ["allowStatementExpression", true, false],
  ["optimizationLevel", "simple", "full"],
  ["moduleResolver", undefined, new SourceModuleResolver()],
])("%s starts as %s, and has a setter that returns the engine", (name, initial, next) => {
  const engine = new Engine();
  expect(Reflect.get(engine, name)).toBe(initial);
  expect(Reflect.get(engine, `set${name[0].toUpperCase()}${name.slice(1)}`).call(engine, next)).toBe(engine);
  expect(Reflect.get(engine, name)).toBe(next);
});

describe("limits", () => {
  const modules = new SourceModuleResolver({ m: "" });

  test.each<[string, (engine: Engine) => Engine, string, string]>([
    ["TooManyOperations", (e) => e.setMaxOperations(100), "for i in 0..10 {}", "loop {}"],
    ["TooManyOperations", (e) => e.setMaxOperations(100), "f(10)", "f(200)"],
    ["DataTooLarge", (e) => e.setMaxStringSize(8), 'let s = "éé"; s + s', 'let s = "éé"; s + s + 1'],
    ["DataTooLarge", (e) => e.setMaxArraySize(3), "[1] + [2, 3]", "let a = []; loop { a.push(0); }"],
    ["DataTooLarge", (e) => e.setMaxArraySize(3), "blob(3)", "big()"],
    [
      "DataTooLarge",
      (e) => e.setMaxMapSize(2),
      "let m = #{ a: 1 }; m.b = 2",
      "let m = #{ a: 1, b: 2 }; m.c = 3",
    ],
    ["StackOverflow", (e) => e.setMaxCallLevels(10), "f(9)", "f(10)"],
    ["StackOverflow", (e) => e, "f(999)", "f(1000)"],
    ["StackOverflow", (e) => e.setMaxCallLevels(1e9), "f(10)", "f(-1)"],
    ["TooManyVariables", (e) => e.setMaxVariables(2), "let a; let b;", "let a; let b; let c;"],
    ["TooManyModules", (e) => e.setMaxModules(2), 'import "m"; import "m";', 'loop { import "m"; }'],
  ])("%s cannot be caught (%#)", (kind, limit, within, beyond) => {
    const engine = limit(new Engine().setModuleResolver(modules).registerFn("big", () => [1, 2, 3, 4]));
    const withFunction = (script: string) => `fn f(n) { if n != 0 { 1 + f(n - 1) } else { 0 } } ${script}`;
    expect(() => engine.run(withFunction(within))).not.toThrow();
    expect(kindOf(engine, withFunction(`try { ${beyond} } catch {}`))).toBe(kind);
  });

  test("a host function cannot turn one into a catchable error by passing it on", () => {
    const engine = new Engine().setMaxOperations(100).registerFn("via", ["Fn"], (f) => f.call());
    expect(kindOf(engine, "try { via(|| { loop {} }) } catch {}")).toBe("TooManyOperations");
  });

  test("recursion through the host ends in StackOverflow", () => {
    const engine: Engine = new Engine().registerFn("again", [], () => engine.eval("again()"));
    expect(kindOf(engine, "again()")).toBe("StackOverflow");
    expect(engine.eval("1 + 1")).toBe(2);
  });

  test("a limit that is set later holds for an AST that has run", () => {
    const engine = new Engine();
    const ast = engine.compile("for i in 0..1000 {}");
    engine.runAst(ast);
    expect(failure(() => engine.setMaxOperations(10).runAst(ast)).kind).toBe("TooManyOperations");
    expect(() => engine.setMaxOperations(0).runAst(ast)).not.toThrow();
  });

  test("nesting and the number of functions are limited as a script is compiled", () => {
    const nested = (depth: number) => `${"(".repeat(depth)}1${")".repeat(depth)}`;
    expect(new Engine().maxExprDepths).toEqual([256, 256]);
    expect([new Engine().eval(nested(200)), kindOf(new Engine(), nested(300))]).toEqual([1, "Parsing"]);
    const shallow = new Engine().setMaxExprDepths(20, 5);
    expect([shallow.eval(nested(10)), kindOf(shallow, `fn f() { ${nested(10)} }`)]).toEqual([1, "Parsing"]);
    expect(kindOf(new Engine().setMaxExprDepths(0, 0), nested(100_000))).toBe("Parsing");
    const one = new Engine().setMaxFunctions(1);
    expect([one.eval("fn a() { 1 } a()"), kindOf(one, "fn a() {} fn b() {}")]).toEqual([1, "Parsing"]);
  });
});

describe("options", () => {
  test.each([
    ["setAllowLooping", "while false {}"],
    ["setAllowLooping", "for i in 0..1 {}"],
    ["setAllowShadowing", "let a = 1; let a = 2;"],
    ["setAllowAnonymousFn", "let f = || 1;"],
    ["setAllowIfExpression", "let a = if true { 1 };"],
    ["setAllowSwitchExpression", "let a = switch 1 { _ => 1 };"],
    ["setAllowLoopExpressions", "let a = loop { break 1; };"],
    ["setAllowStatementExpression", "let a = { 1 };"],
  ] as const)("%s(false) makes %s a syntax error", (setter, script) => {
    expect(() => new Engine().run(script)).not.toThrow();
    expect(failure(() => new Engine()[setter](false).compile(script)).kind).toBe("Parsing");
  });

  test("strict mode knows the scope and the registered modules", () => {
    const engine = new Engine()
      .setStrictVariables(true)
      .registerGlobalModule(new Module().setVar("G", 1))
      .registerStaticModule("m", new Module().setVar("S", 2));
    expect(engine.eval("x + G + m::S", new Scope({ x: 4 }))).toBe(7);
    expect(() => engine.compile("x", { scope: new Scope({ x: 4 }) })).not.toThrow();
    for (const script of ["if false { x }", "other::f()", "let a; fn f() { a }"])
      expect(failure(() => engine.compile(script)).kind, script).toBe("Parsing");
  });

  test("a missing key can be an error", () => {
    const engine = new Engine().setFailOnInvalidMapProperty(true);
    expect([kindOf(engine, "#{}.a"), kindOf(engine, '#{}["a"]')]).toEqual([
      "PropertyNotFound",
      "PropertyNotFound",
    ]);
    expect(engine.eval("let m = #{}; m.a = (); m.a")).toBeUndefined();
  });

  test("exact floats have no tolerance", () => {
    const script = "let x = 0.1; [x + 0.2 == 0.3, 1e-20 > 0.0]";
    expect([new Engine().eval(script), new Engine().setExactFloats(true).eval(script)]).toEqual([
      [true, false],
      [false, true],
    ]);
  });

  test.each([
    ["while", "while false {}"],
    ["if", "if true {}"],
    ["+=", "let a = 1; a += 1;"],
    ["*", "2 * 3"],
    ["eval", 'eval("1")'],
    ["print", "print(1)"],
  ])("disableSymbol(%j)", (symbol, script) => {
    const error = failure(() => new Engine().disableSymbol(symbol).compile(script));
    expect([error.kind, error.message]).toEqual(["Parsing", expect.stringContaining(symbol)]);
  });
});

describe("optimization", () => {
  function counting(level: "none" | "simple" | "full") {
    const calls: number[] = [];
    const engine = new Engine()
      .setOptimizationLevel(level)
      .registerFn("pure", ["int"], (n) => calls.push(n), { volatile: false });
    return { engine, calls };
  }

  test("only `full` runs functions ahead of time, and only with constant arguments", () => {
    const ahead = (["none", "simple", "full"] as const).map((level) => {
      const { engine, calls } = counting(level);
      engine.compile("const K = 1; pure(K + 1); pure(x); if false { pure(9) }");
      return calls;
    });
    expect(ahead).toEqual([[], [], [2]]);
  });

  test("`full` prints nothing ahead of time", () => {
    const { engine } = counting("full");
    const lines = printed(engine);
    const ast = engine.compile("print(1 + 1)");
    expect(lines).toEqual([]);
    engine.runAst(ast);
    expect(lines).toEqual(["2"]);
  });

  test("optimizeAst gives a copy with the scope's constants, at its own level", () => {
    const { engine, calls } = counting("none");
    const ast = engine.compile("pure(K) * K");
    const optimized = engine.optimizeAst(ast, new Scope().pushConstant("K", 7), "full");
    expect([[...calls], engine.evalAst(optimized), calls]).toEqual([[7], 7, [7]]);
    expect(failure(() => engine.evalAst(ast)).kind).toBe("VariableNotFound");
  });
});
