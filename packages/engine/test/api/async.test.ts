import { describe, expect, test } from "vitest";
import {
  Engine,
  type FnPtr,
  Module,
  type RhaiError,
  Scope,
  SourceModuleResolver,
  waitFor,
} from "../../src/index.ts";
import { eventually, failure, later, printed, rejection, settle, slowEngine } from "./helpers.ts";

describe("an async function", () => {
  test.each([
    ["slow(1) + slow(2)", 3],
    ["fn f(n) { if n == 0 { 0 } else { slow(n) + f(n - 1) } } f(3)", 6],
    ["let k = 2; let f = |n| slow(n) * k; f.call(4)", 8],
    ["[1, 2, 3].map(|n| n.slow() * 2).filter(|n| slow(n > 2))", [4, 6]],
    ['[1, 2].map(Fn("slow"))', [1, 2]],
    ['let name = "sl" + "ow"; Fn(name).call(1)', 1],
    ["let a = [3, 1, 2]; a.sort(|x, y| slow(x - y)); a", [1, 2, 3]],
    ["let m = #{ n: 1, f: || { this.n += slow(1) } }; m.f(); m.n", 2],
    ["let n = 0; while slow(n) < 3 { n += 1; } `${slow(n)}`", "3"],
    ['eval("slow(5)")', 5],
    ["switch slow(2) { 2 if slow(true) => slow(2.0) / 4, _ => 0 }", 0.5],
  ])("is called like any other in %s", async (script, result) => {
    expect(await slowEngine().evalAsync(script)).toEqual(result);
  });

  test("its rejection is a catchable Runtime error", async () => {
    const cause = new Error("down");
    const engine = new Engine().registerAsyncFn("fetch", [], () => Promise.reject(cause));
    expect(await engine.evalAsync("try { fetch() } catch (e) { return e; }")).toBe("down");
    expect(await rejection(engine.evalAsync("\nfetch()"))).toMatchObject({ kind: "Runtime", line: 2, cause });
  });

  test("a synchronous run gets a System error that names the twin, and does not start it", () => {
    let calls = 0;
    const engine = new Engine().registerAsyncFn("fetch", [], async () => calls++);
    for (const script of ["fetch()", "[1].map(|n| fetch())", "try { fetch() } catch {}"]) {
      const error = failure(() => engine.eval(script));
      expect([error.kind, error.message]).toEqual(["System", expect.stringMatching(/fetch.*evalAsync/)]);
    }
    expect(failure(() => engine.callFn(engine.compile("fn f() { fetch() }"), "f")).message).toMatch(
      /callFnAsync/,
    );
    expect(failure(() => engine.run("fetch()")).message).toMatch(/runAsync/);
    expect([calls, engine.eval("if false { fetch() } else { 1 }")]).toEqual([0, 1]);
  });

  test("it can call back, with callAsync or as a resumable function", async () => {
    const engine = slowEngine()
      .registerAsyncFn("retry", ["Fn"], async (f) => [await f.callAsync(1), await f.callAsync(2)])
      .registerAsyncFn("ask", [], async (ctx) => ctx.callFnAsync("answer", [await later(6)]), {
        context: true,
      })
      .registerResumableFn("twice", ["Fn"], function* (f) {
        return yield* f.steps(yield* f.steps(1));
      })
      .registerResumableFn(
        "pause",
        [],
        function* () {
          return yield* waitFor(() => later(9));
        },
        { waits: true },
      );
    const script =
      "fn answer(n) { slow(n * 7) } [retry(|n| slow(-n)), ask(), twice(|n| slow(n * 3)), pause()]";
    expect(await engine.evalAsync(script)).toEqual([[-1, -2], 42, 9, 9]);
    expect(engine.eval("twice(|n| n + 1)")).toBe(3);
  });

  test("it mutates, and takes the short form", async () => {
    const engine = new Engine()
      .registerAsyncFn("fill", ["array"], async (list) => void list.push(await later(1)), { mutates: true })
      .registerAsyncFn("echo", async (value) => value);
    expect(await engine.evalAsync("let a = []; a.fill(); echo(a)")).toEqual([1]);
  });

  test("a closure that waits still works after its run", async () => {
    const pointer = await slowEngine().evalAsync<FnPtr>("let k = 2; |n| slow(n) * k");
    expect(await pointer.callAsync(4)).toBe(8);
    expect(await pointer.curry(1).callAsync()).toBe(2);
    expect(failure(() => pointer.call(4)).kind).toBe("System");
  });
});

test("every method that runs, reads or resolves has an async twin", async () => {
  const text = "fn f(n) { slow(n) } slow(1)";
  const engine = slowEngine()
    .registerAsyncFn("*", ["string", "int"], (word, n) => later(word.repeat(n)))
    .setFileLoader({ read: () => "0", readAsync: () => later(text) })
    .setModuleResolver(new SourceModuleResolver({ m: "export const N = slow(1);" }));
  const ast = engine.compile(text);
  const results = await Promise.all([
    engine.evalAsync(text),
    engine.evalValueAsync(text),
    engine.evalExpressionAsync("slow(1)"),
    engine.evalAstAsync(ast),
    engine.evalFileAsync("file"),
    engine.evalAstAsync(await engine.compileFileAsync("file")),
    engine.callFnAsync(ast, "f", [1]),
    engine.createFromScriptAsync(text, "f")(1),
    engine.createFromAstAsync(ast, "f")(1),
    engine.evalFnCallAsync("slow", [1]),
    new Engine().evalAst(await engine.compileSelfContainedAsync('import "m" as m; m::N')),
    (await Module.fromAstAsync(engine, engine.compile("export let n = slow(1);"))).getVar("n"),
  ]);
  expect(new Set(results)).toEqual(new Set([1]));
  expect(await engine.evalBinaryOpAsync("*", "a", 2)).toBe("aa");
  const dropped = [engine.runAsync(text), engine.runAstAsync(ast), engine.runFileAsync("file")];
  expect(await Promise.all(dropped)).toEqual([undefined, undefined, undefined]);
  expect((await rejection(engine.evalAsync("1 +"))).kind).toBe("Parsing");
});

describe("a signal", () => {
  const abortSoon = () => ({ signal: AbortSignal.timeout(20) });

  test.each([
    "loop {}",
    "loop { try { loop {} } catch {} }",
    "fn f(n) { if n > 0 { f(n - 1); f(n - 1); } } f(60)",
    "[1].map(|n| { loop {} })",
    'eval("loop {}")',
    "for i in 0..9223372036854775807 {}",
    'import "spin" as m;',
    'import "lib" as m; m::spin()',
    "sleep(1000)",
    "try { never() } catch {}",
  ])("ends %s", async (script) => {
    const engine = new Engine()
      .registerAsyncFn("never", [], () => new Promise(() => {}))
      .setModuleResolver(new SourceModuleResolver({ spin: "loop {}", lib: "fn spin() { loop {} }" }));
    expect((await rejection(engine.evalAsync(script, undefined, abortSoon()))).kind).toBe("Terminated");
  });

  test("ends callFnAsync, and an AST that has run before without one", async () => {
    const engine = new Engine();
    const ast = engine.compile("fn f(n) { while n != 0 {} } f(n)");
    engine.runAst(ast, new Scope({ n: 0 }));
    const errors = [
      await rejection(engine.runAstAsync(ast, new Scope({ n: 1 }), abortSoon())),
      await rejection(engine.callFnAsync(ast, "f", [1], { evalAst: false, ...abortSoon() })),
    ];
    expect(errors.map(({ kind }) => kind)).toEqual(["Terminated", "Terminated"]);
  });

  test("that has fired lets nothing run, and gives its reason", async () => {
    const engine = new Engine();
    const lines = printed(engine);
    const error = await rejection(
      engine.evalAsync("print(1)", undefined, { signal: AbortSignal.abort("why") }),
    );
    expect([error.kind, error.value, lines]).toEqual(["Terminated", "why", []]);
  });

  test("reaches the host's functions", async () => {
    const { signal } = new AbortController();
    const engine = new Engine().registerAsyncFn("same", [], async (ctx) => ctx.signal === signal, {
      context: true,
    });
    expect(await engine.evalAsync("same()", undefined, { signal })).toBe(true);
  });
});

test("1,000 overlapping runs each get their own result", async () => {
  let waiting = 0;
  let mostWaiting = 0;
  const engine = new Engine()
    .setMaxOperations(200)
    .registerFn("tag", [], (ctx) => ctx.tag, { context: true })
    .registerAsyncFn("pause", ["int"], async (n) => {
      mostWaiting = Math.max(mostWaiting, ++waiting);
      await new Promise((resolve) => setTimeout(resolve, (n * 7) % 5));
      waiting--;
      return n;
    });
  const ast = engine.compile(`
    const MINE = id;
    fn mine() { pause(global::MINE); global::MINE }
    let seen = [];
    [1, 2].for_each(|| seen.push(pause(id) + this));
    if id % 10 == 0 { throw id; }
    [seen, mine(), tag()]`);
  const ids = Array.from({ length: 1000 }, (_, id) => id);
  const results = await Promise.all(
    ids.map((id) => engine.evalAstAsync(ast, new Scope({ id }), { tag: id }).catch((error) => error.value)),
  );
  expect(results).toEqual(ids.map((id) => (id % 10 === 0 ? id : [[id + 1, id + 2], id, id])));
  expect(mostWaiting).toBe(1000);
});

describe("a promise that a plain function returns", () => {
  function setUp() {
    const unhandled: RhaiError[] = [];
    const engine = slowEngine()
      .registerFn("get", ["any"], later)
      .registerFn("fail", [], () => Promise.reject(new Error("down")))
      .onUnhandledError((error) => unhandled.push(error));
    return { engine, lines: printed(engine), unhandled };
  }

  test("does not make the script wait, and its callbacks run later with their captures", async () => {
    const { engine, lines } = setUp();
    engine.run(`
      let k = 1;
      get(2).then(|n| n * 1.0 + k).then(|n| get(n / 8)).then(|n| print(slow(n)));
      k = 10;
      print(type_of(get(0)));`);
    expect(lines).toEqual(["Promise"]);
    await eventually(() => lines).toEqual(["Promise", "1.5"]);
  });

  test("on_error gets a rejection or what a callback threw, and the chain goes on", async () => {
    const { engine, lines, unhandled } = setUp();
    engine.run(`
      fail().then(|n| print("skipped")).on_error(|e| e + "!").then(|text| print(text));
      get(1).then(|n| throw #{ code: n }).on_error(|e| print(e.code));
      get(2).on_error(|e| print("skipped")).then(|n| fail()).on_error(|e| print(e));`);
    await eventually(() => lines).toEqual(["down!", "1", "down"]);
    await settle();
    expect(unhandled).toEqual([]);
  });

  test.each([
    "fail();",
    "fail().then(|n| n);",
    "fail().then(|n| n)",
    'get(1).then(|n| throw "down")',
    "let p = fail(); 1",
  ])("the failure of %s reaches onUnhandledError once", async (script) => {
    const { engine, unhandled } = setUp();
    engine.eval(script);
    engine.run(script);
    await eventually(() => unhandled.length).toBe(2);
    await settle();
    expect(unhandled).toMatchObject([{ kind: "Runtime", message: "down" }, { message: "down" }]);
  });

  test("one that the host awaits, or that the script handles late, is not reported", async () => {
    const { engine, unhandled } = setUp();
    expect(await engine.eval("get(2).then(|n| n * 2)")).toBe(4);
    for (const script of ["fail()", "fail().then(|n| n)", "let p = fail(); slow(1); p"])
      await expect(engine.evalAsync(script)).rejects.toThrow("down");
    await expect(engine.eval("fail().then(|n| n)")).rejects.toThrow("down");
    await engine.runAsync("let p = fail(); slow(1); p.on_error(|e| 0);");
    await settle();
    expect(unhandled).toEqual([]);
  });

  test("limits apply to each callback, and on_error cannot catch them", async () => {
    const { engine, lines, unhandled } = setUp();
    engine.setMaxOperations(100).run('get(1).then(|n| { loop {} }).on_error(|e| print("caught"));');
    await eventually(() => unhandled).toMatchObject([{ kind: "TooManyOperations" }]);
    expect(lines).toEqual([]);
  });
});
