import { describe, expect, test } from "vitest";
import { Engine, type RhaiError, Scope, type Usage } from "../../src/index.ts";
import { eventually, failure, later, rejection } from "./helpers.ts";

const BRIEF = { limits: { seconds: 0.05 } };

describe("time", () => {
  test.each([
    ["a loop", "loop { try { loop {} } catch {} }"],
    ["recursion", "fn f(n) { if n > 0 { f(n - 1); f(n - 1); } } f(60)"],
    ["long natives", 'let s = ""; s.pad(900000, "a,"); loop { s.replace(",", ";"); s.replace(";", ","); }'],
    [
      "comparing long strings",
      'let s = ""; s.pad(5000000, "ab"); let t = s + "x"; let u = s + "y"; loop { t < u; }',
    ],
    ["a sleep", "sleep(1000)"],
    ["eval", 'let s = ""; s.pad(90000, "x+=1;"); let x = 0; loop { eval(s); }'],
    ["a long sort", "let a = []; a.pad(600000, 1); a[0] = 2; loop { a.order(); }"],
    ["parsing", `let x = 0;${"x += 1;".repeat(2_000_000)}`],
  ])("ends %s, in either kind of run", async (_, script) => {
    const expected = { kind: "Terminated", message: "the script ran for more than 0.05 s" };
    expect(failure(() => new Engine().run(script, undefined, BRIEF))).toMatchObject(expected);
    expect(await rejection(new Engine().runAsync(script, undefined, BRIEF))).toMatchObject(expected);
  });

  test("is looked at after each of the host's functions", () => {
    let calls = 0;
    const engine = new Engine().registerFn("slow", [], () => {
      calls++;
      for (const end = performance.now() + 30; performance.now() < end; );
    });
    expect(failure(() => engine.run("loop { slow(); }", undefined, BRIEF)).kind).toBe("Terminated");
    expect(calls).toBeLessThan(3);
  });

  test("ends a wait, and fires the signal that the host's function sees", async () => {
    let signal: AbortSignal | undefined;
    const never = (ctx) => {
      signal = ctx.signal;
      return new Promise(() => {});
    };
    const engine = new Engine().registerAsyncFn("never", [], never, { context: true });
    const limits = { seconds: 0.5 };
    expect((await rejection(engine.runAsync("never()", undefined, { limits }))).kind).toBe("Terminated");
    expect(signal?.aborted).toBe(true);
  });

  test("of the engine holds for compile", () => {
    const engine = new Engine().setLimits(BRIEF.limits);
    expect(failure(() => engine.compile("x += 1;".repeat(2_000_000))).kind).toBe("Terminated");
  });
});

describe("memory", () => {
  const options = { limits: { memoryBytes: 20_000_000 } };

  test.each([
    ["values that closures hold", "let fs = []; loop { let a = []; a.pad(9000, 1); fs.push(|| a.len); }"],
    ["many small values", "let all = []; loop { all.push(#{ n: all.len }); }"],
    ["one large request", "let a = []; a.pad(50_000_000, 1);"],
  ])("counts %s", (_, script) => {
    expect(failure(() => new Engine().run(script, undefined, options)).message).toBe(
      "the script would hold more than 20000000 bytes of memory",
    );
  });

  test("does not count garbage", () => {
    const script = "let n = 0; for i in 0..300 { let a = []; a.pad(200_000, i); n += a.len; } n";
    expect(new Engine().eval(script, undefined, options)).toBe(60_000_000);
  });
});

describe("promise callbacks", () => {
  const POLL = "fn poll() { ready().then(|v| { poll(); }); } poll();";

  test.each([
    [{ seconds: 0.5 }, "Terminated"],
    [{ operations: 500 }, "TooManyOperations"],
  ])("share %j with their run", async (limits, kind) => {
    const errors: RhaiError[] = [];
    const engine = new Engine()
      .registerFn("ready", [], async () => 1)
      .onUnhandledError((error) => errors.push(error));
    engine.run(POLL, undefined, { limits });
    // A callback that ends after it has added the next makes two errors.
    await eventually(() => [...new Set(errors.map((error) => error.kind))]).toEqual([kind]);
  });

  test("let timers in, so that a signal ends a chain of them", async () => {
    const controller = new AbortController();
    let calls = 0;
    new Engine()
      .registerFn("ready", [], async () => ++calls)
      .run(POLL, undefined, { signal: controller.signal });
    await later(0);
    controller.abort();
    await later(0);
    const seen = calls;
    await later(0);
    expect([seen > 1, calls]).toEqual([true, seen]);
  });
});

describe("limits", () => {
  test("of a run go before the engine's, and leave them as they are", () => {
    const engine = new Engine().setLimits({ operations: 10, arraySize: 2 });
    const script = "let n = 0; for i in 0..50 { n += 1; } n";
    expect(engine.eval(script, undefined, { limits: { operations: 100 } })).toBe(50);
    expect(failure(() => engine.eval("[1, 2] + [3]", undefined, { limits: { operations: 0 } })).kind).toBe(
      "DataTooLarge",
    );
    expect(failure(() => engine.eval(script)).kind).toBe("TooManyOperations");
    expect(engine.eval("[1, 2, 3].len", undefined, { limits: { arraySize: 3 } })).toBe(3);
    expect([engine.maxOperations, engine.limits.arraySize]).toEqual([10, 2]);
  });

  test("that change do not reach a run in flight", async () => {
    const engine = new Engine().registerAsyncFn("pause", [], () => later(0)).setMaxOperations(1000);
    const run = engine.evalAsync("pause(); for i in 0..100 { } [1, 2, 3].len");
    engine.setLimits({ operations: 5, arraySize: 1 });
    expect(await run).toBe(3);
  });

  test("hold for a closure that the host calls later", () => {
    const spin = new Engine().eval<{ call(): unknown }>("|| loop {}", undefined, {
      limits: { operations: 100 },
    });
    expect(failure(() => spin.call()).kind).toBe("TooManyOperations");
  });

  test.each([
    [{ second: 1 }, /no limit `second`; did you mean `seconds`/],
    [{ seconds: "1" }, /`seconds` must be a number/],
    [{ operations: 1.5 }, /whole number/],
    [{ memoryBytes: -1 }, /0 or more/],
  ])("such as %j are refused", (limits, message) => {
    expect(() => new Engine().run("1", undefined, { limits } as never)).toThrow(message);
    expect(() => new Engine().setLimits(limits as never)).toThrow(message);
  });

  test("a host can read what a run used, also when it fails", () => {
    const seen: Usage[] = [];
    const run = () =>
      new Engine().run("let a = []; for i in 0..n { a.push([i]); } throw 1", new Scope({ n: 200_000 }), {
        onUsage: (usage) => seen.push(usage),
      });
    expect(failure(run).kind).toBe("Runtime");
    expect(seen).toEqual([
      { operations: 400_001, seconds: expect.any(Number), memoryBytes: expect.any(Number) },
    ]);
    expect(seen[0].memoryBytes).toBeGreaterThan(1_000_000);
  });
});
