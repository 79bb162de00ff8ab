import { expect, test } from "vitest";
import { type BreakPoint, type DebuggerCommand, type DebuggerEvent, Engine } from "../../src/index.ts";
import { failure, kindOf, later, slowEngine } from "./helpers.ts";

const SCRIPT = `fn inner(n) {
  let m = #{ size: n };
  m.size * 2
}
fn outer(n) {
  let a = inner(n);
  a + 1
}
let x = outer(3);
let y = x + 1;
y`;

/** Runs the script, gives the answers in turn and the last ever after, and lists where it stopped. */
function stops(answers: DebuggerCommand[], breakPoints: BreakPoint[] = []): string[] {
  const log: string[] = [];
  const engine = new Engine().registerDebugger({
    init: (_, debug) => void debug.breakPoints.push(...breakPoints),
    onEvent(event, ctx) {
      const detail = event.kind === "functionExit" ? `${event.name}=${event.value}` : ctx.position?.line;
      log.push(event.kind === "end" ? "end" : `${event.kind} ${detail}`);
      return answers[Math.min(log.length, answers.length) - 1];
    },
  });
  expect(engine.eval(SCRIPT)).toBe(8);
  return log;
}

test("continue runs to the end", () => {
  expect(stops(["continue"])).toEqual(["start 9", "end"]);
});

test("next stops at each statement, but not inside a call", () => {
  expect(stops(["next"])).toEqual(["start 9", "step 10", "step 11", "end"]);
});

test("stepOver also stops at calls", () => {
  expect(stops(["stepOver"])).toEqual(["start 9", "step 9", "step 10", "step 11", "end"]);
});

test("stepInto enters functions, and sees them return", () => {
  expect([...new Set(stops(["stepInto"]))]).toEqual([
    "start 9",
    "step 9",
    "step 6",
    "step 2",
    "step 3",
    "functionExit inner=6",
    "step 7",
    "functionExit outer=7",
    "step 10",
    "step 11",
    "end",
  ]);
});

test("functionExit runs until this function returns", () => {
  expect(stops(["continue", "functionExit"], [{ kind: "position", line: 2 }])).toEqual([
    "start 9",
    "breakPoint 2",
    "functionExit inner=6",
    "functionExit outer=7",
    "end",
  ]);
});

test.each<[BreakPoint, number[]]>([
  [{ kind: "position", line: 7 }, [7]],
  [{ line: 9 }, [9]],
  [{ line: 6, column: 11 }, [6]],
  [{ line: 7, source: "other" }, []],
  [{ line: 7, enabled: false }, []],
  [{ kind: "function", name: "inner" }, [6]],
  [{ name: "outer", arity: 1 }, [9]],
  [{ name: "outer", arity: 2 }, []],
  [{ kind: "property", name: "size" }, [3]],
])("the break point %j", (breakPoint, lines) => {
  expect(stops(["continue"], [breakPoint]).slice(1, -1)).toEqual(lines.map((line) => `breakPoint ${line}`));
});

test("at a stop the host sees the call stack, its own state and the variables, and can change them", () => {
  const seen: unknown[] = [];
  const engine = new Engine().registerDebugger({
    init: () => ({ events: 0 }),
    onEvent(event, { debugger: debug, scope }) {
      (debug.state as { events: number }).events++;
      if (event.kind === "start") debug.breakPoints.push({ line: 3 });
      if (event.kind === "breakPoint") {
        seen.push(debug.callStack, Object.fromEntries(scope), { ...(debug.state as object) });
        scope.set("m", { size: 50 });
      }
      return "continue";
    },
  });
  expect(engine.eval(SCRIPT, undefined, { source: "s" })).toBe(102);
  expect(seen).toEqual([
    [
      { name: "outer", args: [3], source: "s", position: { line: 9, column: 9 } },
      { name: "inner", args: [3], source: "s", position: { line: 6, column: 11 } },
    ],
    { n: 3, m: { size: 3 } },
    { events: 2 },
  ]);
});

test("a function's error is reported as it exits", () => {
  const events: DebuggerEvent[] = [];
  const engine = new Engine().registerDebugger({
    onEvent: (event) => (events.push(event) ? "stepInto" : "continue"),
  });
  expect(failure(() => engine.run("fn f() { throw 7 } f()")).value).toBe(7);
  expect(events.filter(({ kind }) => kind === "functionExit")).toMatchObject([
    { name: "f", error: { value: 7 } },
  ]);
});

test("in an async run the answer may be a promise, and each run has its own session", async () => {
  const lines: Record<string, unknown[]> = { a: [], b: [] };
  const engine = slowEngine().registerDebugger({
    onEvent(event, ctx) {
      if (event.kind !== "end") lines[ctx.tag as string].push(ctx.position?.line);
      return later(ctx.tag === "a" ? "next" : "continue");
    },
  });
  const run = (tag: string) => engine.evalAsync("let n = slow(1);\nn + 1", undefined, { tag });
  expect([await Promise.all([run("a"), run("b")]), lines]).toEqual([[2, 2], { a: [1, 2], b: [1] }]);
  expect(failure(() => engine.eval("1", undefined, { tag: "a" })).kind).toBe("System");
});

test("throwing from onEvent ends the script, which cannot catch it", () => {
  const engine = new Engine().registerDebugger({
    onEvent(event, ctx) {
      if (event.kind === "step" && ctx.position?.line === 2) throw new Error("quit");
      return "next";
    },
  });
  expect(failure(() => engine.run("try {\n 1 \n} catch {}")).message).toBe("quit");
});

test("it enables back_trace", () => {
  const script = "fn a(n) { b() } fn b() { back_trace() } a(1)";
  expect(new Engine().registerDebugger({ onEvent: () => "continue" }).eval(script)).toMatchObject([
    { fn_name: "b", args: [], line: 1, position: 11 },
    { fn_name: "a", args: [1] },
  ]);
  expect(kindOf(new Engine(), script)).toBe("FunctionNotFound");
});
