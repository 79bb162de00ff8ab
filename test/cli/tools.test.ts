import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rhaikit, startRhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

const read = (...parts: string[]) => readFileSync(join(...parts), "utf8");
const HOST = "module static;\nfn spawn_enemy(kind: string) -> i64;\n";

describe("check", () => {
  test("it reports every mistake under a folder, and runs nothing", async () => {
    const cwd = scratch({
      "src/a.rhai": 'file_write("ran.txt", "");\nprint(nope);\nlinspace(1);',
      "src/deep/b.rhai": "let = 1;",
      "src/c.rhai": Buffer.from([0x31, 0xe9]),
      "src/host.d.rhai": HOST,
      "src/node_modules/x.rhai": "(",
    });
    const { code, stdout, stderr } = await rhaikit(["check", "src"], { cwd });
    expect([code, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/a\.rhai:2:7[\s\S]*a\.rhai:3:1[\s\S]*not valid UTF-8[\s\S]*b\.rhai:1:5/);
    expect(stderr).toContain("checked 3 files: 4 errors");
    expect(readdirSync(cwd)).toEqual(["src"]);
  });

  test("--json gives data, and a warning does not fail", async () => {
    const { code, stdout, stderr } = await rhaikit(["check", "--json", "-"], {
      input: "fn f() { let unused = 1; } f();",
    });
    expect([code, stderr]).toEqual([0, ""]);
    expect(JSON.parse(stdout)).toMatchObject([
      { severity: "warning", source: "<stdin>", line: 1, column: 14 },
    ]);
  });

  test("--definitions and --define declare what the host supplies", async () => {
    const cwd = scratch({ "a.rhai": 'print(spawn_enemy("orc") + level);', "game.d.rhai": HOST });
    expect((await rhaikit(["check", "a.rhai"], { cwd })).stderr).toContain("2 errors");
    expect(
      (await rhaikit(["check", "--definitions", "game.d.rhai", "--define=level=1", "a.rhai"], { cwd })).code,
    ).toBe(0);
  });
});

describe("fmt", () => {
  const [messy, tidy] = ["let   x=1; // é\nprint( x );\n", "let x = 1; // é\nprint(x);\n"];

  test("it formats in place, and leaves alone a file that does not parse", async () => {
    const cwd = scratch({ "a.rhai": "let   (", "b.rhai": messy, "c.rhai": tidy });
    const { code, stdout, stderr } = await rhaikit(["fmt", "."], { cwd });
    expect([code, stdout]).toEqual([1, "b.rhai\n"]);
    expect(stderr).toContain("a.rhai:1:7");
    expect([read(cwd, "a.rhai"), read(cwd, "b.rhai")]).toEqual(["let   (", tidy]);
  });

  test("--check only reports", async () => {
    const cwd = scratch({ "b.rhai": messy, "c.rhai": tidy });
    expect(await rhaikit(["fmt", "--check", "."], { cwd })).toMatchObject({ code: 1, stdout: "b.rhai\n" });
    expect(read(cwd, "b.rhai")).toBe(messy);
    expect(await rhaikit(["fmt", "--check", "c.rhai"], { cwd })).toMatchObject({ code: 0, stdout: "" });
  });

  test("a file keeps its encoding and line ends", async () => {
    const windows = (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    const saved = (text: string) => ({
      "a.rhai": Buffer.from(windows(text)),
      "b.rhai": Buffer.from(windows(text), "utf16le"),
      "c.rhai": Buffer.from(text, "utf16le").swap16(),
    });
    const cwd = scratch(saved(messy));
    await rhaikit(["fmt", "."], { cwd });
    for (const [name, bytes] of Object.entries(saved(tidy)))
      expect(readFileSync(join(cwd, name))).toEqual(bytes);
  });

  test("- formats stdin", async () => {
    expect(await rhaikit(["fmt", "-"], { input: messy })).toEqual({ code: 0, stdout: tidy, stderr: "" });
  });
});

describe("test", () => {
  const LIBRARY = [
    "/// ```",
    "/// assert_eq(twice(2), 4);",
    "/// ```",
    "fn twice(n) { n * 2 }",
    "fn test_good() { assert_eq(twice(1), 2); }",
    'fn test_bad() { print("clue"); assert_eq(twice(21), 43); }',
  ].join("\n");

  test("it shows both sides of a failure, and --junit records it", async () => {
    const cwd = scratch({ "lib.rhai": LIBRARY, "broken.rhai": "fn test_x( {" });
    const { code, stdout } = await rhaikit(["test", "--junit", "out/report.xml"], { cwd });
    expect(code).toBe(1);
    expect(stdout).toMatch(/FAIL +broken\.rhai[\s\S]*FAIL +lib\.rhai: test_bad[\s\S]*42[\s\S]*43[\s\S]*clue/);
    expect(stdout).toMatch(/\n2 passed, 2 failed\n$/);
    expect(read(cwd, "out/report.xml").match(/<testcase /g)).toHaveLength(4);
  });

  test("--filter picks tests, and finding none fails", async () => {
    const cwd = scratch({ "lib.rhai": LIBRARY });
    const good = await rhaikit(["test", "--filter=good", "lib.rhai"], { cwd });
    expect(good).toMatchObject({ code: 0, stdout: "ok    lib.rhai: test_good\n\n1 passed, 0 failed\n" });
    const none = await rhaikit(["test", "--filter=nope", "lib.rhai"], { cwd });
    expect(none).toMatchObject({ code: 1, stderr: expect.stringContaining("there is no test") });
  });

  test("the flags of a run apply to each test", async () => {
    const cwd = scratch({
      "t.rhai": 'fn test_a() { loop {} } fn test_b() { assert_eq(n, 1) } fn test_c() { env("X") }',
    });
    const { stdout } = await rhaikit(["test", "--timeout=2", "--define=n=1", "--sandbox"], { cwd });
    expect(stdout).toMatch(/FAIL.*test_a[\s\S]*ok.*test_b[\s\S]*FAIL.*test_c[\s\S]*--allow-env/);
  });
});

describe("doc", () => {
  test("it explains a function, or offers near names", async () => {
    expect((await rhaikit(["doc", "inv"])).stdout).toMatch(/inv\([\s\S]*\/\/ =>/);
    expect(await rhaikit(["doc", "argmn"])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("argmin"),
    });
  });

  test("--out writes pages for the packages, or for scripts", async () => {
    const cwd = scratch({ "lib.rhai": "/// Doubles a number.\nfn twice(n) { n * 2 }" });
    await rhaikit(["doc", "--out", "all"], { cwd });
    expect(read(cwd, "all", "sci.md")).toContain("argmin");
    await rhaikit(["doc", "--out", "own", "lib.rhai"], { cwd });
    expect(read(cwd, "own", "lib.md")).toContain("Doubles a number.");
  });

  test("--definitions writes .d.rhai that check can read", async () => {
    const cwd = scratch({ "lib.rhai": "fn twice(n) { n * 2 }", "a.rhai": "print(1);" });
    expect((await rhaikit(["doc", "--definitions", "lib.rhai"], { cwd })).stdout).toContain("fn twice(n");
    const files = (await rhaikit(["doc", "--definitions", "--out=types"], { cwd })).stdout.trim().split("\n");
    expect(files.map((file) => read(cwd, file)).join("")).toContain("fn argmin(");
    const flags = files.map((file) => `--definitions=${file}`);
    expect(await rhaikit(["check", ...flags, "a.rhai"], { cwd })).toMatchObject({ code: 0 });
  });
});

test("lsp speaks the protocol on stdio, and knows --package and --definitions", async () => {
  const cwd = scratch({
    "game.d.rhai": HOST,
    "p.mjs": 'export default { init: (module) => module.registerFn("spawn_friend", [], () => 1) };',
  });
  const server = startRhaikit(["lsp", "--stdio", "--package=./p.mjs", "--definitions=game.d.rhai"], { cwd });
  const send = (method: string, params?: object, id?: number) => {
    const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
    server.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const uri = "untitled:a.rhai";
  send("initialize", { processId: null, rootUri: null, capabilities: {} }, 1);
  await server.sees("completionProvider");
  send("initialized", {});
  send("textDocument/didOpen", { textDocument: { uri, languageId: "rhai", version: 1, text: "spawn_" } });
  send("textDocument/completion", { textDocument: { uri }, position: { line: 0, character: 6 } }, 2);
  await server.sees('"label":"spawn_friend"');
  await server.sees('"label":"spawn_enemy"');
  send("shutdown", undefined, 3);
  await server.sees('"id":3');
  send("exit");
  expect(await once(server.child, "exit")).toEqual([0, null]);
});

describe("a run", () => {
  const files = {
    "a.rhai":
      'import "lib/maths" as m;\nfor x in 3..5 { import "lib/maths" as m; print(m::square(x) + (-x ** 2)); }',
    "b.rhai": 'import "lib/maths" as m;\nprint(3 ^ 2); // rhaikit-ignore xor-power',
    "lib/maths.rhai": "fn square(x) { x ^ 2 }",
  };

  test.for([[[]], [["--exact-floats"]]])("warns of each trap once, in imports too: %j", async ([flags]) => {
    const { code, stdout, stderr } = await rhaikit(["run", ...flags, "."], { cwd: scratch(files) });
    expect([code, stdout]).toEqual([0, "10\n22\n1\n"]);
    expect(stderr.match(/^warning.*/gm)).toEqual([
      expect.stringContaining("minus sign"),
      expect.stringContaining("XOR"),
    ]);
    expect(stderr).toMatch(/maths\.rhai:1:18[\s\S]*\{ x \^ 2 \}/);
  });

  test("of `eval` warns too", async () => {
    expect(await rhaikit(["eval", "10 ^ 3"])).toMatchObject({
      code: 0,
      stdout: "9\n",
      stderr: expect.stringContaining("XOR"),
    });
  });
});
