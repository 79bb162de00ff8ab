import { describe, expect, test } from "vitest";
import { Engine, ScriptHost, SourceModuleResolver } from "../../src/index.ts";
import { eventually, failure, later, Point, printed, rejection, settle, slowEngine } from "./helpers.ts";

function setUp(engine: Engine = slowEngine()) {
  const errors: string[] = [];
  engine.registerFn("get", ["any"], later).buildType(Point, (t) => t.field("x", "int"));
  const host = new ScriptHost(engine).onError((error, id) => errors.push(`${id}: ${error.message}`));
  return { host, errors, lines: printed(engine) };
}

describe("loading", () => {
  test("each id has its own AST and scope, and its top level runs once", () => {
    const { host, lines } = setUp();
    const script = 'print("top"); let n = 0; fn add(by) { n += by; n } fn bump() { add(1) }';
    host.load("a", script).load("b", script);
    expect([host.call("a", "bump"), host.call("a", "add", 10), host.call("b", "bump")]).toEqual([1, 11, 1]);
    expect(lines).toEqual(["top", "top"]);
    const context = host.context("a");
    expect([context?.id, context?.get("n"), context?.scope.get("n"), context?.ast.source]).toEqual([
      "a",
      11,
      11,
      "a",
    ]);
    context?.set("n", 100);
    expect([host.call("a", "bump"), host.ids(), host.context("c")]).toEqual([101, ["a", "b"], undefined]);
  });

  test("vars are seen by the top level, functions, closures and promise callbacks", async () => {
    const { host, lines } = setUp();
    const script = `
      print(entity.x);
      fn deep() { entity.x += 1; entity.x }
      fn report(n) { print(entity.x + n); }
      fn tick() { get(100).then(|n| print(deep() + n)); get(200).then(Fn("report")); [0].map(|n| deep())[0] }`;
    const [one, two] = [new Point(1), new Point(10)];
    host.load("one", script, { vars: { entity: one } }).load("two", script, { vars: { entity: two } });
    expect(host.dispatch("tick")).toEqual([
      { id: "one", value: 2 },
      { id: "two", value: 11 },
    ]);
    await eventually(() => lines).toEqual(["1", "10", "103", "203", "112", "212"]);
  });

  test("functions see its imports and constants, and cannot change a constant", () => {
    const { host } = setUp(new Engine().setModuleResolver(new SourceModuleResolver({ m: "fn one() { 1 }" })));
    host.load("a", 'import "m" as m; const K = 2; fn f() { m::one() + K + global::K } fn g() { K += 1 }');
    expect([host.call("a", "f"), failure(() => host.call("a", "g")).kind]).toEqual([
      5,
      "AssignmentToConstant",
    ]);
  });

  test("the shared variables keep value semantics", () => {
    const { host } = setUp();
    host.load(
      "a",
      `
      let list = [1]; let n = 1;
      fn grow(before) { list.push(0); n = "text"; before.len() }
      fn twice() { let copy = list; let old = n; n = 2; [grow(list), copy.len(), list.len(), n + 1] }
      fn walk() { for item in list { grow([]); } list.map(|item| grow([])).len() }
      let results = [grow(list), n + 1];`,
    );
    expect(host.context("a")?.get("results")).toEqual([1, "text1"]);
    expect([host.call("a", "twice"), host.call("a", "walk")]).toEqual([[2, 2, 3, "text1"], 6]);
  });

  test("an id in use is reloaded, and its .rhai ending may be left out", () => {
    const { host } = setUp();
    host.load("a.rhai", "fn f() { 1 }").load("a", "fn f() { n }", { vars: { n: 2 } });
    expect([host.ids(), host.call("a", "f"), host.call("a.rhai", "f")]).toEqual([["a.rhai"], 2, 2]);
  });

  test("a script that fails as it starts is not loaded", () => {
    const { host } = setUp();
    for (const script of ["let = 1", "throw 1", "fn on_script_loaded() { throw 1 }"])
      expect(failure(() => host.load("a", script))).toMatchObject({ source: "a", line: 1 });
    expect(host.ids()).toEqual([]);
  });

  test("strict mode knows the vars, the initializers' and the top level's", () => {
    const { host } = setUp(new Engine().setStrictVariables(true));
    host.addContextInitializer((_, scope) => scope.push("b", 2));
    host.load("a", "let c = 3; fn f() { a + b + c }", { vars: { a: 1 } });
    expect([host.call("a", "f"), failure(() => host.reload("a", "fn f() { d }")).kind]).toEqual([
      6,
      "Parsing",
    ]);
  });

  test("unloading calls the hook and drops pending callbacks", async () => {
    const { host, lines, errors } = setUp();
    const script =
      'get(1).then(|n| print(name)); get(1).then(|n| throw name); fn on_script_unloaded() { print("bye") }';
    host.load("a", script, { vars: { name: "a" } }).load("b", script, { vars: { name: "b" } });
    expect([host.unload("a"), host.unload("a")]).toEqual([true, false]);
    await eventually(() => errors).toEqual(["b: b"]);
    expect(lines).toEqual(["bye", "b"]);
    expect(() => host.call("a", "f")).toThrow(RangeError);
    expect(() => host.reload("a", "")).toThrow(RangeError);
  });
});

test("the three kinds of initializer run once, at every load and before every call", () => {
  const { host } = setUp();
  const log: string[] = [];
  let frame = 0;
  host
    .addRuntimeInitializer((engine) => log.push("runtime") && engine.registerCustomOperator("plus", 150))
    .addContextInitializer((id, scope) => log.push(`context ${id}`) && scope.pushConstant("ID", id))
    .addPreHandlingInitializer((id, scope) => log.push(`call ${id}`) && scope.pushConstant("FRAME", ++frame));
  const script = "let mine = ID; fn plus(a, b) { a + b } fn f() { mine plus FRAME }";
  host.load("a", script).load("b", "").reload("a", script);
  expect([host.call("a", "f"), host.dispatch("f")[0].value, host.call("a", "f")]).toEqual(["a1", "a2", "a3"]);
  expect(log).toEqual(["runtime", "context a", "context b", "context a", "call a", "call a", "call a"]);
  expect(host.context("a")?.size).toBe(3);
});

describe("dispatch", () => {
  test("goes in load order, skips scripts without the function, and goes on past a failure", () => {
    const { host, lines, errors } = setUp();
    host.load("z", "fn hit(list) { list.push(0); print(list) }").load("none", "fn hit() {}");
    host.load("bad", 'fn hit(list) { throw "ouch" }').load("a", "fn hit(list) { print(list); 7 }");
    host.reload("z", "fn hit(list) { list.push(2); print(list) }");
    expect(host.dispatch("hit", [1])).toMatchObject([
      { id: "z" },
      { id: "bad", error: { value: "ouch" } },
      { id: "a", value: 7 },
    ]);
    expect([lines, errors]).toEqual([["[1, 2]", "[1]"], ["bad: ouch"]]);
  });

  test("call throws in its place", () => {
    const { host, errors } = setUp();
    host.load("a", "fn f() { throw 1 }");
    expect([
      failure(() => host.call("a", "f")).value,
      failure(() => host.call("a", "g")).kind,
      errors,
    ]).toEqual([1, "FunctionNotFound", []]);
  });

  test("with no onError, failures reach the engine's hook, and limits apply to each call", () => {
    const kinds: string[] = [];
    const host = new ScriptHost(
      new Engine().setMaxOperations(100).onUnhandledError(({ kind }) => kinds.push(kind)),
    );
    host.load("spin", "fn f() { loop {} }").load("fine", "fn f() { for i in 0..60 {} }");
    host.dispatch("f");
    host.dispatch("f");
    expect(kinds).toEqual(["TooManyOperations", "TooManyOperations"]);
  });

  test("a handler may unload another script", () => {
    const { host, lines } = setUp();
    host.engine.registerFn("remove_script", ["string"], (id) => host.unload(id));
    host
      .load("a", 'fn f() { remove_script("b") }')
      .load("b", 'fn f() { print("b") }')
      .load("c", 'fn f() { print("c") }');
    host.dispatch("f");
    expect(lines).toEqual(["c"]);
  });
});

describe("reload", () => {
  const version = (name: string, extra = "") => `
    print("${name} top");
    let n = 0.0;
    fn add() { n += 1; \`${name} \${n}\` }
    fn on_script_loaded() { print("${name} loaded"); }
    fn on_script_unloaded() { print("${name} unloaded"); #{ n: n } }
    fn on_script_reloaded(state) { print("${name} reloaded"); n = state.n; }
    ${extra}`;

  test("hands the state over, with nothing lost, in the documented order", () => {
    const { host, lines } = setUp();
    host.load("a", version("old", "let gone = 1;"), { vars: { kept: 1 } }).call("a", "add");
    host.reload("a", version("new"));
    expect(lines).toEqual(["old top", "old loaded", "old unloaded", "new top", "new loaded", "new reloaded"]);
    expect([host.call("a", "add"), host.context("a")?.has("gone"), host.context("a")?.get("kept")]).toEqual([
      "new 2.0",
      false,
      1,
    ]);
  });

  test("a text that does not compile leaves the old version untouched", async () => {
    const { host, lines } = setUp();
    host.load("a", version("old", 'get(1).then(|n| print("pending"));'));
    expect(failure(() => host.reload("a", version("new", "let = 1;"))).kind).toBe("Parsing");
    expect(host.call("a", "add")).toBe("old 1.0");
    await eventually(() => lines).toEqual(["old top", "old loaded", "pending"]);
  });

  test("a text that fails as it starts gives the old version its state back", async () => {
    const { host, lines } = setUp();
    host.load("a", version("old")).call("a", "add");
    expect(
      failure(() => host.reload("a", version("new", 'get(1).then(|n| print("dropped")); throw 1;'))).value,
    ).toBe(1);
    await settle();
    expect(lines.slice(2)).toEqual(["old unloaded", "new top", "old loaded", "old reloaded"]);
    expect(host.call("a", "add")).toBe("old 2.0");
  });

  test("a fault in the old version's hook does not keep the new one out", async () => {
    const { host, errors, lines } = setUp();
    host.load("a", 'get(1).then(|n| print("dropped")); fn on_script_unloaded() { throw "ouch" }');
    host.reload("a", "fn on_script_reloaded(state) { print(type_of(state)) }");
    await settle();
    expect([errors, lines]).toEqual([["a: ouch"], ["()"]]);
  });
});

describe("the async twins", () => {
  test("let scripts wait", async () => {
    const { host, errors } = setUp();
    const script =
      "let n = slow(1); fn f(by) { n += slow(by); n } fn on_script_unloaded() { slow(n) } fn on_script_reloaded(s) { n += s }";
    expect(failure(() => host.load("a", script)).message).toMatch(/loadAsync/);
    await host.loadAsync("a", script);
    expect([await host.callAsync("a", "f", 1), await host.dispatchAsync("f", 1)]).toEqual([
      2,
      [{ id: "a", value: 3 }],
    ]);
    await host.reloadAsync("a", script);
    expect([host.context("a")?.get("n"), await host.unloadAsync("a"), errors]).toEqual([4, true, []]);
  });

  test("overlapping reloads take turns, so the last wins", async () => {
    const { host } = setUp();
    const loads = [
      host.loadAsync("a", "slow(1); slow(1); let v = 1;"),
      rejection(host.reloadAsync("a", "(")),
      host.reloadAsync("a", "let v = 3;"),
    ];
    await Promise.all(loads);
    expect(host.context("a")?.get("v")).toBe(3);
  });

  test("unloading ends a call that is under way", async () => {
    const { host } = setUp();
    const call = host.load("a", "fn f() { loop { slow(1); } }").callAsync("a", "f");
    host.unload("a");
    expect((await rejection(call)).kind).toBe("Terminated");
  });

  test("dispatchAsync does not wait for a promise that a handler leaves behind", async () => {
    const { host } = setUp();
    host.engine.registerFn("never", () => new Promise(() => {}));
    expect(await host.load("a", "fn f() { never().then(|n| n) }").dispatchAsync("f")).toHaveLength(1);
  });
});
