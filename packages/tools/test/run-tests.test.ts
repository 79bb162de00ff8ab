import { createEngine } from "@rhaikit/distribution";
import { Engine, renderDiagnostic, Scope, SourceModuleResolver } from "@rhaikit/engine";
import { describe, expect, test } from "vitest";
import { junitXml, runTests, runTestsAsync, type TestOptions } from "../src/index.ts";

const run = (script: string, options?: TestOptions, engine = new Engine()) =>
  runTests(engine, engine.compile(script, { source: "a.rhai" }), options);
const outcomes = (script: string, options?: TestOptions) =>
  run(script, options).map(({ name, error }) => [name, error?.message]);

describe("test functions", () => {
  test("run in order, each with its own output, and the engine's hooks come back", () => {
    const printed: string[] = [];
    const engine = new Engine().onPrint((text) => printed.push(text));
    const results = run(
      'fn test_b() { print(1); debug("x"); }\nfn helper() {}\nfn test_a() { print(2); throw "no"; }',
      {},
      engine,
    );
    expect(results).toMatchObject([
      { name: "test_b", kind: "function", source: "a.rhai", line: 1, passed: true, output: ["1", '"x"'] },
      { name: "test_a", line: 3, passed: false, output: ["2"], error: { value: "no", line: 3 } },
    ]);
    engine.run("print(3)");
    expect([printed, engine.hasFunction("assert_eq")]).toEqual([["3"], false]);
  });

  test.for(["standard", "full"])("a failed assert_eq shows both sides on the %s engine", async (kind) => {
    const engine = kind === "full" ? await createEngine() : new Engine();
    const [result] = run(
      "fn test_it() { assert(true); assert_ne(1, 2); assert_eq([1], [1.0]); }",
      {},
      engine,
    );
    expect(result.error?.message).toMatch(/left: +\[1\]\n +right: \[1\.0\]/);
  });

  test("see imports, constants and a fresh copy of the scope", () => {
    const engine = new Engine().setModuleResolver(new SourceModuleResolver({ m: "fn one() { 1 }" }));
    const body = "{ n += m::one(); assert_eq(n, global::K); }";
    const script = `import "m" as m; const K = 2; fn test_a() ${body} fn test_b() ${body}`;
    expect(run(script, { scope: new Scope({ n: 1 }) }, engine).map(({ error }) => error)).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("do not pass by accident", () => {
    expect(
      outcomes(
        "fn test_a() { 1 == 2 } fn test_b() { [].contains(1); } fn test_c() { exit(); } fn test_d(x) {}",
      ),
    ).toEqual([
      ["test_a", "the test's value is false"],
      ["test_b", undefined],
      ["test_c", "`exit` ended the run before the test had finished"],
      ["test_d", "a test function takes no parameters"],
    ]);
    expect(outcomes("fn test_with(x) {} fn test_a() { test_with(1) }")).toEqual([["test_a", undefined]]);
  });

  test("are filtered by text or pattern", () => {
    const script = "fn test_add() {} fn test_add_all() {} fn test_sub() {}";
    expect(run(script, { filter: "add" })).toHaveLength(2);
    expect(run(script, { filter: /(add|sub)$/g }).map(({ name }) => name)).toEqual(["test_add", "test_sub"]);
  });

  test("may wait, and one that never ends is stopped", async () => {
    const engine = new Engine().registerAsyncFn("later", [], async () => 1);
    const ast = engine.compile("fn test_a() { loop {} } fn test_b() { assert_eq(later(), 1); }");
    const [endless] = await runTestsAsync(engine, ast, { timeout: 20, filter: "_a" });
    expect(endless.error?.message).toBe("the test took more than 0.02 s");
    expect(await runTestsAsync(engine, ast, { filter: "_b" })).toMatchObject([{ passed: true }]);
    const stop = new AbortController();
    setTimeout(() => stop.abort(), 20);
    expect(await runTestsAsync(engine, ast, { signal: stop.signal })).toMatchObject([
      { error: { kind: "Terminated" } },
    ]);
  });
});

describe("examples in doc-comments", () => {
  const documented = (...lines: string[]) =>
    `${lines.map((line) => `/// ${line}\n`).join("")}fn add(a, b) { a + b }`;

  test.for([
    [["```", "let n = add(1, 2); // => 3", "n += 1; // => ()", '`"${n}` // => "\\"4"', "```"], undefined],
    [
      ["```rhai", "add(1, 2); // => 4", "5", "```"],
      "the example's value differs\n  actual:   3\n  expected: 4",
    ],
    [
      ["```rhai", "if true {", "    add(1, 2) // => 4", "}", "```"],
      "the example's value differs\n  actual:   3\n  expected: 4",
    ],
    [["```rhai", "add(1,", "```"], expect.stringMatching(/expected an expression/)],
    [["```", "add(1, // => 1", "2)", "```"], "`// =>` must come after a whole statement"],
    [["```rhai,no_run", "nope()", "```"], undefined],
    [["```should_fail", "nope()", "```"], undefined],
    [["```should_fail", "1", "```"], "the example should fail, and did not"],
  ] as const)("%j", ([lines, message]) => {
    expect(outcomes(documented(...lines))).toEqual([["add (example at line 1)", message]]);
  });

  test("other languages and ignored blocks are passed over", () => {
    expect(run(documented("```text", "nope()", "```", "```rhai,ignore", "nope()", "```"))).toEqual([]);
  });

  test("an error has its place in the file", () => {
    const [result] = run(
      "//! ```\n//! 1\n//! ```\n\n/**\n * ```\n * add(1, nope)\n * ```\n */\nfn add(a, b) {}",
      { filter: "add" },
    );
    expect(renderDiagnostic(result.error)).toMatch(/a\.rhai:7:11[\s\S]*add\(1, nope\)/);
    expect(outcomes("//! ```\n//! throw 1;\n//! ```")).toEqual([
      ["module (example at line 1)", "the script threw 1"],
    ]);
  });

  test("one that the top level's `return` keeps from running fails", () => {
    expect(run(`${documented("```", "1", "```")}\nreturn;`)).toMatchObject([{ passed: false }]);
  });
});

test("the JUnit report keeps text as text", () => {
  const results = run('fn test_a() {}\nfn test_b() { print("]]><b>\\x00"); throw "<\\"&\\n"; }');
  const xml = junitXml(results.map((result) => ({ ...result, milliseconds: 1500 })));
  expect(xml).toContain('<testsuite name="a.rhai" tests="2" failures="1" errors="0" time="3.000">');
  expect(xml).toContain('<testcase name="test_a" classname="a.rhai" file="a.rhai" line="1" time="1.500"/>');
  expect(xml).toContain('<failure message="&lt;&quot;&amp;&#10;" type="Runtime">');
  expect(xml).toContain("<system-out>]]&gt;&lt;b&gt;\ufffd</system-out>");
});
