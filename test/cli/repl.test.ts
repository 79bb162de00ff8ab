import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rhaikit } from "../support/processes.ts";
import { type Files, scratch } from "../support/project.ts";
import { hasTmux, inTerminal } from "../support/terminal.ts";

const repl = (lines: string[], flags: string[] = [], files: Files = {}) =>
  rhaikit(["repl", ...flags], { cwd: scratch(files), input: lines.join("\n") });

describe("from a pipe", () => {
  test("variables, functions and imports persist, also past an error", async () => {
    const lines = [
      'import "lib" as lib;',
      "let x = 2.0;",
      "fn f(n) { n * lib::K }",
      "nope()",
      "let = 1",
      "f(x)",
      ":vars",
    ];
    const { code, stdout, stderr } = await repl(lines, [], { "lib.rhai": "export const K = 3;" });
    expect([code, stdout]).toEqual([0, "6.0\nx = 2.0\n"]);
    expect(stderr.match(/^error/gm)).toHaveLength(2);
  });

  test("a matrix is shown in columns, and a long array by its ends", async () => {
    const { stdout } = await repl(["[[1, 20], [300, 4]]", "(0..99).to_array()"]);
    expect(stdout).toMatch(/^ {2}1 {2}20\n300 {3}4\n\[0, .*, …, .*, 98\] \(99 items\)\n$/);
  });

  test("a function sees the latest constants of earlier entries", async () => {
    const lines = ["const K = 3", "fn k() { global::K + global::N }", "k()", "const K = 4", "k()"];
    expect(await repl(lines, ["--define=N=10"])).toMatchObject({ stdout: "13\n14\n", stderr: "" });
  });

  test("a later definition replaces an earlier one", async () => {
    const lines = [
      "const K = 1;",
      "fn f() { 1 }",
      "let K = 2;",
      "fn f() { 3 }",
      "let n = n + 1;",
      "[K, f(), n]",
    ];
    expect((await repl(lines, ["--define=n=4"])).stdout).toBe("[2, 3, 5]\n");
  });

  test("an unfinished entry goes on in the next line", async () => {
    const lines = [
      "/// Doubles.",
      "fn twice(n) {",
      "",
      "n *",
      "2 }",
      "/* a",
      "b */ twice(`a",
      "b`.len())",
      ":help twice",
      "[1,",
    ];
    const { stdout, stderr } = await repl(lines);
    expect(stdout).toMatch(/^6\n[\s\S]*twice\(n\)[\s\S]*Doubles\./);
    expect(stderr.match(/^error.*/gm)).toEqual([expect.stringContaining("the end of the script")]);
  });

  test("limits apply to each entry", async () => {
    const { stdout, stderr } = await repl(
      ["let x = 1;", "loop {}", "x", 'env("HOME")'],
      ["--timeout=1", "--sandbox"],
    );
    expect(stdout).toBe("1\n");
    expect(stderr).toMatch(/--timeout 1[\s\S]*--allow-env/);
  });

  test("exit and :quit leave", async () => {
    expect(await repl(["exit(4)", "1"])).toMatchObject({ code: 4, stdout: "" });
    expect(await repl([":nope", ":q", "1"])).toMatchObject({
      code: 0,
      stdout: "",
      stderr: expect.stringContaining(":help"),
    });
  });
});

describe.runIf(hasTmux)("on a terminal", () => {
  test("bare rhaikit completes, and Ctrl-C stops a loop or drops a line but keeps the variables", async () => {
    const terminal = inTerminal([]);
    await terminal.shows("rhai>");
    terminal.type('let counter = 41; print("go" + "ing"); loop {}\r');
    await terminal.shows("going");
    terminal.press("C-c");
    await terminal.shows(/interrupted\nrhai>$/);
    terminal.type("fn broken() {\r");
    await terminal.shows(/\.\.\.$/);
    terminal.type("half");
    terminal.press("C-c");
    await terminal.shows(/\nrhai>$/);
    terminal.type("1 + counte");
    await terminal.shows(/counte$/);
    terminal.press("Tab");
    await terminal.shows(/1 \+ counter$/);
    terminal.press("Enter");
    await terminal.shows(/\n42\nrhai>$/);
    terminal.press("C-d");
    await terminal.shows("exit 0");
  });

  test("history comes back in the next session", async () => {
    const cwd = scratch({ ".rhaikit_history": "6 * 7\n" });
    const terminal = inTerminal(["repl"], { cwd });
    await terminal.shows("rhai>");
    terminal.press("Up", "Enter");
    await terminal.shows(/\n42\nrhai>$/);
    expect(readFileSync(join(cwd, ".rhaikit_history"), "utf8")).toBe("6 * 7\n6 * 7\n");
  });

  test("closing the terminal is no crash", async () => {
    const terminal = inTerminal(["repl"], { willHangUp: true });
    await terminal.shows("rhai>");
    // Which it is depends on whether the end of the input or the signal is seen first.
    expect([0, 129]).toContain(await terminal.hangUp());
  });

  test.for([
    [{}, true],
    [{ NO_COLOR: "1" }, false],
  ] as const)("with %j, errors have colour: %s", async ([env, hasColor]) => {
    const terminal = inTerminal(["eval", "nope()"], { env });
    await terminal.shows("exit 1");
    expect(terminal.screen("-e").includes("\u001b[")).toBe(hasColor);
  });
});
