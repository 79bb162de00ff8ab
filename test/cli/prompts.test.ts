import { describe, expect, test } from "vitest";
import { startRhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";
import { hasTmux, inTerminal } from "../support/terminal.ts";

const asking = (script: string, flags: string[] = []) =>
  inTerminal([...flags, "ask.rhai"], { cwd: scratch({ "ask.rhai": script }) });

describe("without a terminal", () => {
  // The input stays open, so a script that read it would hang.
  const ask = (script: string) => startRhaikit(["eval", script]).ended;

  test("each gives its fallback", async () => {
    const script = `[prompt("a", #{ fallback: "x" }), confirm("b", #{ fallback: false }), choose("c", [1, 2.0], #{ fallback: 2.0 }), password("d", #{ fallback: "" })].to_debug()`;
    expect((await ask(`print(${script})`)).stdout).toBe('["x", false, 2.0, ""]\n');
  });

  test("each throws if it has none", async () => {
    const calls = ['prompt("Q")', 'confirm("Q")', 'choose("Q", [1])', 'password("Q")'];
    const { stdout } = await ask(calls.map((call) => `try { ${call}; } catch (e) { print(e); }`).join(""));
    expect(stdout).toBe('cannot ask "Q": there is no terminal, and no `fallback`\n'.repeat(4));
  });
});

describe.runIf(hasTmux)("on a terminal", () => {
  test("each is asked, also in a dry run, and a password never shows", async () => {
    const script = `
      let answers = [prompt("Name?"), prompt("Tag?", #{ fallback: "next" }), confirm("Sure?"), confirm("Really?"), choose("Where?", ["test", 2])];
      let token = password("Token?");
      print(answers + [token.len()]);
      run(["login", token]);`;
    const terminal = asking(script, ["--dry-run"]);
    for (const [question, ...keys] of [
      ["Name?", "é x"],
      ["Tag?"],
      ["Sure?", "y"],
      ["Really?"],
      ["Where?", "Down"],
      ["Token?", "hunter2"],
    ]) {
      await terminal.shows(question);
      terminal.press(...keys, "Enter");
    }
    await terminal.shows('["é x", "next", true, false, 2, 7]\ndry run: would run login ***\nexit 0');
    expect(terminal.screen()).not.toContain("hunter2");
  });

  test.for(["", 'on_exit(|| print("tidied"));'])("Ctrl-C cannot be caught, after %j", async (start) => {
    const terminal = asking(`${start} try { choose("Where?", [1, 2]); } catch { print("caught"); }`);
    await terminal.shows("Where?");
    terminal.press("C-c");
    await terminal.shows(start ? /tidied\nexit 130/ : /exit 130/);
    expect(terminal.screen()).not.toContain("caught");
  });

  test("Ctrl-D is no answer, and not the fallback", async () => {
    const terminal = asking('confirm("Sure?", #{ fallback: true });');
    await terminal.shows("Sure?");
    terminal.press("C-d");
    await terminal.shows(/closed without an answer[\s\S]*exit 1$/);
  });

  test("--timeout ends a question, and questions from parallel tasks take turns", async () => {
    await asking('prompt("Name?");', ["--timeout=2"]).shows(/ran longer than --timeout 2[\s\S]*exit 1$/);
    const terminal = asking('print(["A?", "B?"].parallel_map(|question| prompt(question)));');
    for (const [question, answer] of [
      ["A?", "one"],
      ["B?", "two"],
    ]) {
      await terminal.shows(question);
      terminal.press(answer, "Enter");
    }
    await terminal.shows('["one", "two"]\nexit 0');
  });
});
