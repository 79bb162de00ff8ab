import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { Engine } from "../src/index.ts";
import { outcome } from "./properties/outcome.ts";

const nested = (open: string, middle: string, close: string) =>
  open.repeat(100_000) + middle + close.repeat(100_000);

const RUNAWAYS: Record<string, Record<string, string>> = {
  TooManyOperations: {
    "a loop": "loop {}",
    "a loop inside try": "loop { try { loop {} } catch {} }",
    "a loop that throws": "loop { try { throw 1; } catch {} }",
    "a loop in a callback": "[1].map(|x| { loop {} })",
    "a long range": "for i in 0..9223372036854775807 {}",
    "a loop of evals": 'loop { eval("1"); }',
  },
  StackOverflow: {
    recursion: "fn f() { f() } f()",
    "recursion inside try": "fn f() { try { f() } catch { f() } } f()",
    "recursion through eval": 'let s = "eval(s)"; eval(s)',
    "recursion through a closure": "fn f(x) { [1].map(|y| f(y)) } f(1)",
    "recursion through a pointer": 'fn f(x) { [1].map(Fn("f")) } f(1)',
    "recursion through a comparer": "fn f() { [1, 2].sort(|a, b| f()) } f()",
  },
  DataTooLarge: {
    "a doubling string": 'let s = "x"; loop { s += s; }',
    "a doubling template": 'let s = "é"; loop { s = `${s}${s}`; }',
    "a growing string": 'let s = ""; loop { s += "ééé"; }',
    "a doubling array": "let a = [1]; loop { a += a; }",
    "a doubling nest": "let a = [1]; loop { a = [a, a]; }",
    "a doubling map": "let m = #{}; loop { m = #{ x: m, y: m }; }",
    "a doubling pointer": "let f = |x| x; loop { f = f.curry(f); }",
    "a growing inner array": "let a = [[]]; loop { a[0].push(1); }",
    "a growing map": "let m = #{}; for i in 0..999999 { m[`${i}`] = i; }",
    "a huge pad": "let a = []; a.pad(1 << 40, 0);",
    "a pad with a long array": "let a = []; a.pad(90000, 0); let b = []; b.pad(90000, a);",
  },
  Parsing: {
    brackets: nested("[", "", "]"),
    parentheses: nested("(", "1", ")"),
    blocks: nested("{", "", "}"),
    negations: nested("!", "true", ""),
    templates: nested("`${", "1", "}`"),
    closures: nested("||", "1", ""),
  },
};

const RUNNER = `
  import { Engine } from "@rhaikit/engine";
  import { text } from "node:stream/consumers";
  const engine = new Engine().setMaxOperations(1e6).setMaxStringSize(1e6).setMaxArraySize(1e5).setMaxMapSize(1e5);
  const kindOf = (script) => { try { engine.run(script); } catch (error) { return error.kind ?? String(error); } };
  const scripts = Object.entries(JSON.parse(await text(process.stdin)));
  console.log(JSON.stringify(Object.fromEntries(scripts.map(([name, script]) => [name, kindOf(script)]))));
`;

// Each kind has a process of its own, whose first overflow finds no code compiled yet.
test.each(Object.entries(RUNAWAYS))(
  "under limits and a 512 MB heap, runaway scripts end in %s",
  async (kind, scripts) => {
    const flags = ["--max-old-space-size=512", "--input-type=module", "--eval", RUNNER];
    const running = promisify(execFile)(process.execPath, flags, { cwd: import.meta.dirname });
    running.child.stdin?.end(JSON.stringify(scripts));
    const expected = Object.fromEntries(Object.keys(scripts).map((name) => [name, kind]));
    expect(JSON.parse((await running).stdout)).toEqual(expected);
  },
);

describe("with no limits set", () => {
  const list = (length: number, item: (index: number) => string) =>
    Array.from({ length }, (_, index) => item(index));

  test.each([
    ["an array of 100,000 numbers", `[${list(100_000, (index) => `${index}.5`)}][-1]`, "99999.5"],
    ["a map of 10,000 keys", `#{${list(10_000, (index) => `k${index}: ${index}`)}}.k9999`, "9999"],
    ["a switch of 3,000 cases", `switch 2999 {${list(3000, (index) => `${index} => ${index}`)}}`, "2999"],
    ["a chain of 10,000 additions", `let x = 1; x${" + x".repeat(10_000)}`, "Parsing"],
    ["a doubling string", 'let s = "x"; loop { s += s; }', "DataTooLarge"],
    ["recursion to the default depth", "fn f(n) { if n == 0 { 0 } else { 1 + f(n - 1) } } f(999)", "999"],
    [
      "recursion through callbacks",
      "fn f(n) { if n == 0 { 0 } else { [1].map(|x| f(n - 1))[0] + 1 } } f(490)",
      "490",
    ],
  ])("%s", (_, script, expected) => {
    expect(outcome(script, "simple")).toBe(expected);
  });

  test("what JavaScript's own stack cannot hold is still a Rhai error", () => {
    const engine = new Engine().setMaxCallLevels(1e7).setMaxExprDepths(0, 0);
    expect(() => engine.run("fn f(n) { f(n + 1) } f(0)")).toThrow(
      expect.objectContaining({ kind: "StackOverflow" }),
    );
    expect(() => engine.run(nested("[", "", "]"))).toThrow(expect.objectContaining({ kind: "Parsing" }));
    const deepValue = "let a = []; for i in 0..200000 { a = [a]; } a";
    expect(() => engine.eval(deepValue)).toThrow(expect.objectContaining({ kind: "StackOverflow" }));
  });
});
