import { expect, test } from "vitest";
import { Engine, Scope } from "../../src/index.ts";
import { failure, kindOf, printed } from "./helpers.ts";

test("onPrint and onDebug get text, and debug its place", () => {
  const debugged: unknown[] = [];
  const engine = new Engine().onDebug((...args) => debugged.push(args));
  const lines = printed(engine);
  engine.run('print("a"); print([1.0]); print(());\n  debug("a")', undefined, { source: "s" });
  expect([lines, debugged]).toEqual([["a", "[1.0]", ""], [['"a"', "s", { line: 2, column: 3 }]]]);
});

test("onProgress sees each operation, repeatably, and covers every loop turn and call", () => {
  const countsOf = (script: string) => {
    const counts: number[] = [];
    new Engine().onProgress((count) => void counts.push(count)).run(script);
    return counts;
  };
  const script = "fn f() {} for i in 0..50 { f(); abs(i); }";
  const counts = countsOf(script);
  expect(counts.length).toBeGreaterThanOrEqual(100);
  expect(counts).toEqual(counts.map((_, index) => index + 1));
  expect(countsOf(script)).toEqual(counts);
});

test.each(["stop", 0, false, null])("onProgress ends the run with the token %j", (token) => {
  const engine = new Engine().onProgress((count) => (count > 10 ? token : undefined));
  expect(failure(() => engine.run("try { loop {} } catch {}"))).toMatchObject({
    kind: "Terminated",
    value: token,
  });
});

test("onVar goes before the scope and supplies a constant", () => {
  const engine = new Engine().onVar((name, ctx) => {
    if (name === "forbidden") throw new Error("no");
    return { MAGIC: [42], nothing: null, twin: ctx.scope.get("x") }[name];
  });
  const scope = new Scope({ MAGIC: 0, nothing: 1, x: 2 });
  expect(engine.eval("fn f() { MAGIC[0] } [f(), nothing, x, twin, (|| MAGIC).call()]", scope)).toEqual([
    42,
    undefined,
    2,
    2,
    [42],
  ]);
  expect(kindOf(engine, "MAGIC[0] = 1")).toBe("AssignmentToConstant");
  expect([kindOf(engine, "forbidden"), kindOf(engine, "other")]).toEqual(["Runtime", "VariableNotFound"]);
});

test("onDefVar is told of each definition, when it is compiled and when it runs", () => {
  const seen: unknown[] = [];
  new Engine().onDefVar((info) => seen.push(info) > 0).run("let a = 1; { const a = 2; }");
  const infos = [
    { name: "a", isConst: false, nestingLevel: 0, willShadow: false },
    { name: "a", isConst: true, nestingLevel: 1, willShadow: true },
  ];
  expect(seen).toEqual([false, true].flatMap((isRuntime) => infos.map((info) => ({ ...info, isRuntime }))));
});

test("onDefVar forbids with false", () => {
  expect(
    kindOf(
      new Engine().onDefVar(({ name }) => name !== "no"),
      "let ok; let no;",
    ),
  ).toBe("Parsing");
  const atRunTime = new Engine().onDefVar(({ name }, ctx) => !ctx.scope.has(name));
  expect(kindOf(atRunTime, "let x = 2;", new Scope({ x: 1 }))).toBe("ForbiddenVariable");
});

test("onMissingFunction supplies a fallback", () => {
  const engine = new Engine().onMissingFunction((name, args) =>
    name.startsWith("get_") ? [name, ...args] : undefined,
  );
  expect(engine.eval("[get_a(1), 2.get_b(3), abs(-1)]")).toEqual([["get_a", 1], ["get_b", 2, 3], 1]);
  expect(kindOf(engine, "other()")).toBe("FunctionNotFound");
});

test("onMapMissingProperty supplies a fallback", () => {
  const engine = new Engine().onMapMissingProperty((map, name) =>
    name === "size" ? Object.keys(map).length : undefined,
  );
  expect(engine.eval('let m = #{ a: 1 }; [m.size, m["size"], m.a, m.other]')).toEqual([1, 1, 1, undefined]);
  expect(kindOf(engine.setFailOnInvalidMapProperty(true), "#{}.other")).toBe("PropertyNotFound");
});

test("onInvalidArrayIndex supplies a fallback", () => {
  const engine = new Engine().onInvalidArrayIndex((array, index) =>
    index > 0 ? array[index % array.length] : undefined,
  );
  expect(engine.eval('let a = ["x", "y"]; [a[3], a[0], [1, 2][4] + 1]')).toEqual(["y", "x", 2]);
  expect(engine.eval("let a = [1.5]; a[1] + 1")).toBe(2.5);
  expect(kindOf(engine, "[1][-5]")).toBe("ArrayBounds");
});

test("both see a large container as they would a small one, and cannot change it", () => {
  const engine = new Engine()
    .onMapMissingProperty((map) => [Object.keys(map).length, map.k99, delete map.k99, "k99" in map])
    .onInvalidArrayIndex((array) => [Array.isArray(array), array.pop(), array.length]);
  const script =
    "let m = #{}; let a = []; for i in 0..100 { m[`k${i}`] = i; a.push(i); } [m.nope, a[100], m.len(), a.len()]";
  expect(engine.eval(script)).toEqual([[100, 99, true, false], [true, 99, 99], 100, 100]);
});

test("onParseToken swaps a token", () => {
  const swaps: Record<string, string> = { begin: "{", end: "}", "1": "100" };
  const engine = new Engine().onParseToken((token) =>
    token.text === "var" ? { ...token, text: "let" } : swaps[token.text],
  );
  expect(engine.eval('if true begin var x = 1; x + "1" end')).toBe("1001");
});

test("a hook replaces the one before it, in an AST that has run too", () => {
  const engine = new Engine();
  const ast = engine.compile("print(1); x");
  engine.evalAst(ast, new Scope({ x: 0 }));
  const [first, second] = [printed(engine), printed(engine)];
  expect([engine.onVar(() => 5).evalAst(ast), first, second]).toEqual([5, [], ["1"]]);
});
