/** Each behaviour that docs/differences.md lists, under the same headings. */
import { describe, expect, test } from "vitest";
import { Engine, SourceModuleResolver } from "../src/index.ts";
import { LEVELS } from "./properties/outcome.ts";

const MODULES = {
  one: "export const N = 1;",
  two: "export const N = 2;",
  adders: "fn adder(n) { |x| x + n }",
};
const INFINITY = "let inf = 1.0 / 0.0; let nan = 0.0 / 0.0;";

/** What each script gives: the debug form of its value, or the kind of its error. */
const DIFFERENCES: Record<string, [name: string, script: string, expected: string][]> = {
  Syntax: [
    ["a #! line", "#!/usr/bin/env rhaikit\n7", "7"],
    ["a leading underscore", "let _n = 1; _n", "1"],
    ["negative radix literals", "[-0x10, -0b1]", "[-16, -1]"],
  ],
  "Control flow and variables": [
    ["continue in a do loop", "let n = 0; do { n += 1; if n < 5 { continue; } } while n < 2; n", "2"],
    ["chains after ?[", "let u = (); [u?[0].b, u?[0]?.b]", "[(), ()]"],
    ["no data race", "let m = #{ a: 1, b: 2 }; m.keys().map(|k| m[k])", "[1, 2]"],
    ["a snapshot", "let a = [1, 2]; let b = a.map(|n| { a.push(n); n }); [a, b]", "[[1, 2, 1, 2], [1, 2]]"],
    ["push on a capture", "let a = [1]; let f = || a.len(); push(a, 2); a", "[1, 2]"],
    ["call! sees the caller", 'fn f() { k } let k = 1; call!(Fn("f"))', "1"],
    ["+= drops a tag", "let a = 1; a.tag = 3; a += 1; a.tag", "0"],
    ["a wrong literal that is not reached", 'let due = false; if due { [1]["a"]; if 1 { } } 7', "7"],
    ["a wrong literal index", '[1]["a"]', "MismatchDataType"],
    ["a wrong literal condition", "if 1 { }", "MismatchDataType"],
    ["a new key in a constant map", "const M = #{}; M.k = 1;", "AssignmentToConstant"],
    ["an old key in a constant map", "const M = #{ k: 0 }; M.k = 1;", "AssignmentToConstant"],
  ],
  Modules: [
    ["an alias used again", 'import "one" as m; let a = m::N; import "two" as m; [a, m::N]', "[1, 2]"],
    ["a module's closure", 'import "adders" as m; m::adder(1).call(2)', "3"],
    ["global:: with no function", "const N = 4; global::N", "4"],
  ],
  Optimization: [
    ["errors stay", "true && 1", "MismatchDataType"],
    ["try keeps its value", "try { 5 } catch { }", "5"],
    ["a block gives a copy", "let a = [1]; let n = { a }.pop(); a", "[1]"],
  ],
  Floats: [
    [
      "infinities",
      `${INFINITY} [1.0 < inf, inf == inf, -inf <= inf, inf > inf]`,
      "[true, true, true, false]",
    ],
    ["NaN", `${INFINITY} [nan != 1.0, nan != nan, nan == nan]`, "[true, true, false]"],
    ["tiny values", "[1e-200 == 2e-200, 1e-200 < 2e-200]", "[false, true]"],
  ],
  Strings: [
    ["a negative index", `let s = "abc"; s[-1] = 'x'; s`, '"abx"'],
    ["removing from nothing", '"" - "a"', '""'],
    ["splitting at 0", '"abc".split(0)', '["", "abc"]'],
    ["a backward span", '["hello".sub_string(3..=1), "hello"[3..=1]]', '["", ""]'],
    ["empty padding", 'let s = "a"; s.pad(5, ""); s', '"a"'],
  ],
  "Arrays, blobs, maps and ranges": [
    ["get before the start", "[[1, 2].get(-3), blob(2, 9).get(-3)]", "[(), 0]"],
    [
      "set before the start",
      "let a = [1]; let b = blob(1); a.set(-2, 9); b.set(-2, 9); [a, b]",
      "[[1], [00]]",
    ],
    [
      "retaining nothing",
      "let a = [1]; let b = blob(1); [a.retain(0, 0), b.retain(0..0), a, b]",
      "[[1], [00], [], []]",
    ],
    ["splicing into a blob", "let b = blob(2); b.splice(1, 0, blob(1, 255)); b", "[00ff00]"],
    ["a backward range", "[[1, 2, 3].extract(2..=0), blob(3).extract(2..=0)]", "[[], []]"],
    ["a blob's items", "let total = 0; for x in blob(1, 255) { total = x + 1; } total", "256"],
    [
      "a built-in's name as data",
      '[["a", "len"].index_of("len"), ["", "is_empty"].index_of("is_empty")]',
      "[1, 1]",
    ],
    [
      "reading constants",
      "const A = [2, 1]; const B = blob(1); [A.get(0), A.extract(1), A.order(), A.zip(A, |x, y| x), B.get(0), B.extract(0), B.as_string()]",
      '[2, [1], [1, 2], [2, 1], 0, [00], "\\0"]',
    ],
    ["a comparer's error", "let a = [2, 1]; a.sort(|x, y| throw 1);", "Runtime"],
    ["an array after it", "let a = [3, 2, 1]; try { a.sort(|x, y| throw 1); } catch { } a", "[3, 2, 1]"],
    [
      "retain and drain after a throw",
      "let a = [1, 2]; try { a.retain(|x| x == 2 && { throw 1 }); } catch { } try { a.drain(|x| x == 1 || { throw 1 }); } catch { } a",
      "[1, 2]",
    ],
    ["dedup's error", "let a = [1, 1]; a.dedup(|x, y| throw 1);", "Runtime"],
    ["an open range", "`${0..}`", '"0..9223372036854775807"'],
    ["a map after a throw", "let m = #{ a: 1 }; try { m.drain(|k, v| throw 1); } catch { } m", '#{"a": 1}'],
    [
      "a stepped range near overflow",
      "let top = 9223372036854775807; let n = 0; for x in range(top - 3, top, 2) { n += 1; } n",
      "2",
    ],
  ],
  JSON: [
    ["no arithmetic", 'parse_json(`{"a": 1+2}`)', "Parsing"],
    ["every escape", 'parse_json(`{"a": "\\/\\b\\ud83e\\udd80"}`).a', '"/\\u{8}🦀"'],
  ],
};

describe.each(Object.entries(DIFFERENCES))("%s", (_, cases) => {
  test.each(cases)("%s", (_, script, expected) => {
    for (const level of LEVELS) {
      const engine = new Engine()
        .setOptimizationLevel(level)
        .setModuleResolver(new SourceModuleResolver(MODULES));
      if (/^[A-Z]/.test(expected))
        expect(() => engine.run(script)).toThrow(expect.objectContaining({ kind: expected }));
      else expect(engine.toDebug(engine.evalValue(script))).toBe(expected);
    }
  });
});

test("exact floats turn the tolerance off", () => {
  const script = "[1e-20 > 0.0, 0.1 + 0.2 == 0.3, 0.3 in [0.1 + 0.2]]";
  expect(new Engine().eval(script)).toEqual([false, true, true]);
  expect(new Engine().setExactFloats(true).eval(script)).toEqual([true, false, false]);
});

test("to_json always writes JSON", () => {
  const json = new Engine().eval<string>(
    `#{ c: 'x', n: 0.0 / 0.0, r: 1..3, s: "\\x00\\x1b\\u0301" }.to_json()`,
  );
  expect(JSON.parse(json)).toEqual({ c: "x", n: null, r: "1..3", s: "\0\x1b\u0301" });
});

test("an operator's error has a position", () => {
  expect(() => new Engine().run("let n = 0;\n1 / n")).toThrow(
    expect.objectContaining({ kind: "Arithmetic", line: 2 }),
  );
});
