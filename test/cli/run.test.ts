import { chmodSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { LAUNCHER, rhaikit, run, startRhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

const isWindows = process.platform === "win32";

describe("what it runs", () => {
  test.for([[[]], [["run"]], [["--exact-floats"]], [["run", "--exact-floats"]], [["run", "--"]]])(
    "after %j, whatever follows the file is the script's",
    async ([start]) => {
      const cwd = scratch({ "a.rhai": "print(args()); 42" });
      const result = await rhaikit([...start, "a.rhai", "x y", "--help", "--", "--sandbox", ""], { cwd });
      expect(result).toEqual({ code: 0, stdout: '["x y", "--help", "--", "--sandbox", ""]\n', stderr: "" });
    },
  );

  test.for([[["-"]], [["run", "-"]], [[]]])("%j reads the script from stdin", async ([args]) => {
    const cwd = scratch({ "lib.rhai": "export const X = 3;" });
    const result = await rhaikit(args, { cwd, input: 'import "lib" as lib; print(lib::X)' });
    expect(result).toMatchObject({ code: 0, stdout: "3\n" });
  });

  test("a folder's scripts run in sorted order, each alone, until one fails", async () => {
    const cwd = scratch({
      "jobs/2.rhai": 'print(is_def_var("x"));',
      "jobs/1.rhai": "let x = 1; print(x);",
      "jobs/3.rhai": 'throw "stop";',
      "jobs/4.rhai": "print(4);",
      "jobs/0.d.rhai": "module static;",
      "jobs/.0.rhai": "print(0);",
      "jobs/0/lib.rhai": "print(0);",
    });
    const result = await rhaikit(["jobs"], { cwd });
    expect(result).toMatchObject({ code: 1, stdout: "1\nfalse\n" });
    expect(result.stderr).toContain(`${join("jobs", "3.rhai")}:1:1`);
  });

  test("a BOM, CRLF and UTF-16 make no difference", async () => {
    const text = "#!/usr/bin/env rhaikit\nprint(`é\nb`.len());\n";
    const utf16 = Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const cwd = scratch({
      "a.rhai": text,
      "b.rhai": `\uFEFF${text}`,
      "c.rhai": utf16,
      "d.rhai": Buffer.from(utf16).swap16(),
    });
    expect(await rhaikit(["."], { cwd })).toEqual({ code: 0, stdout: "3\n".repeat(4), stderr: "" });
  });

  test.skipIf(isWindows)(
    "a script with #! runs as a program, and imports from beside its real file",
    async () => {
      const cwd = scratch({
        "tool/main": '#!/usr/bin/env rhaikit\nimport "lib" as lib; print(lib::X + args()[0]);',
        "tool/lib.rhai": 'export const X = "hello ";',
      });
      symlinkSync(LAUNCHER, join(cwd, "rhaikit"));
      symlinkSync(join(cwd, "tool/main"), join(cwd, "greet"));
      chmodSync(join(cwd, "tool/main"), 0o755);
      const result = await run(join(cwd, "greet"), ["Ada"], { env: { PATH: `${cwd}:${process.env.PATH}` } });
      expect(result).toMatchObject({ code: 0, stdout: "hello Ada\n" });
    },
  );
});

describe("errors", () => {
  test.skipIf(isWindows)("a working folder that is gone is named", async () => {
    const line = 'mkdir gone && cd gone && rmdir ../gone && "$@" eval 1';
    const result = await run("sh", ["-c", line, "sh", process.execPath, LAUNCHER], { cwd: scratch() });
    expect(result).toEqual({ code: 1, stdout: "", stderr: "error: the working folder no longer exists\n" });
  });

  test("one shows its line, a near name and the calls across modules", async () => {
    const cwd = scratch({
      "main.rhai": 'import "lib/fit" as lib;\nlib::fit([1]);',
      "lib/fit.rhai": "fn fit(losses) {\n  let best = argmn(losses);\n}",
    });
    const { code, stderr } = await rhaikit(["main.rhai"], { cwd });
    expect(code).toBe(1);
    expect(stderr).toBe(
      [
        "error: no function `argmn` takes (array)",
        `  --> ${join("lib", "fit.rhai")}:2:14`,
        "   |",
        " 2 |   let best = argmn(losses);",
        "   |              ^^^^^ did you mean `argmin`?",
        "   = in fit(), called at main.rhai:2:6\n",
      ].join("\n"),
    );
  });

  test("wrong types list the overloads", async () => {
    expect((await rhaikit(["eval", "linspace(true)"])).stderr).toMatch(/linspace\(\w+: /);
  });

  test("a secret is masked", async () => {
    const { stderr } = await rhaikit(["eval", 'throw secret(env("API_TOKEN"))'], {
      env: { API_TOKEN: "hunter2hunter2" },
    });
    expect(stderr).toContain("error: ***");
  });

  test("a script that is not text is refused", async () => {
    const cwd = scratch({ "a.rhai": Buffer.from([0x31, 0x0a, 0xe9]) });
    const { code, stderr } = await rhaikit(["a.rhai"], { cwd });
    expect([code, stderr]).toEqual([1, "error: cannot read a.rhai: it is not valid UTF-8 on line 2\n"]);
  });
});

describe("how it ends", () => {
  test.for([
    ["fn f() { exit(3) } f(); print(1);", 3],
    ["3", 0],
    ["exit()", 0],
    ['exit("text")', 0],
    ["exit(256)", 1],
    ["exit(-1)", 255],
    ["let", 1],
  ] as const)("`%s` gives %d", async ([input, code]) => {
    expect(await rhaikit(["-"], { input })).toMatchObject({ code, stdout: "" });
  });

  test("a closed pipe ends it quietly, even inside try", async () => {
    const running = startRhaikit(["eval", 'loop { try { print("y") } catch { } }']);
    await running.sees("y");
    running.child.stdout.destroy();
    expect(await running.ended).toMatchObject({ code: 0, stderr: "" });
  });

  test.skipIf(isWindows)("Ctrl-C ends a busy loop with 130, and its temporary folder goes", async () => {
    const temporary = scratch();
    const running = startRhaikit(["eval", 'temp_dir(); print("ready"); loop {}'], {
      env: { TMPDIR: temporary },
    });
    await running.sees("ready");
    expect(readdirSync(temporary)).toHaveLength(1);
    running.child.kill("SIGINT");
    expect(await running.ended).toMatchObject({ code: 130, stderr: "" });
    await expect.poll(() => readdirSync(temporary), { timeout: 30_000 }).toEqual([]);
  });

  test.skipIf(isWindows)("Ctrl-C ends a command that the script waits for", async () => {
    const running = startRhaikit(["eval", 'run("echo $$ ready; exec sleep 600").execute()']);
    await running.sees("ready");
    running.child.kill("SIGINT");
    expect((await running.ended).code).toBe(130);
    const state = async () =>
      (await run("ps", ["-o", "stat=", "-p", `${Number.parseInt(running.stdout, 10)}`])).stdout;
    await expect.poll(state, { timeout: 30_000 }).toMatch(/^\s*$|Z/);
  });
});
