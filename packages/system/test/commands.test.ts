import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, isAlive, literal, pidIn, startNode, workspace } from "./support.ts";

/** A program that runs `script` on an engine whose output is the process's own. */
function programRunning(script: string): string {
  const built = (name: string) => literal(new URL(`../../${name}/dist/index.js`, import.meta.url).href);
  return `
    import { Engine } from ${built("engine")};
    import { hostOf } from ${built("host")};
    import { SystemPackage } from ${built("system")};
    const engine = new Engine().registerGlobalModule(new SystemPackage().asSharedModule());
    engine.onPrint((text) => hostOf(engine).stdout.write(text + "\\n"));
    await engine.evalAsync(${literal(script)});`;
}

describe("arguments", () => {
  test("1: each arrives unchanged, the empty one too", async () => {
    const { run } = workspace({ file: "" });
    expect(await run('run(["printf", "[%s]", "a b", "", "$HOME", "*", "; x"]).stdout')).toBe(
      "[a b][][$HOME][*][; x]",
    );
  });

  test("numbers and paths become their text, and nothing else does", async () => {
    const { run, failure } = workspace();
    expect(await run('run(["echo", 9007199254740993, 2.0, path("a") + "b"]).text')).toBe(
      "9007199254740993 2.0 a/b",
    );
    expect(await failure('run(["rm", ()])')).toBe(
      "item 1 of the command must be text, a number or a path, not ()",
    );
    expect(await failure("run([])")).toBe("the command names no program");
  });
});

describe("failures", () => {
  test("2: an exit code throws with the command and the end of stderr", async () => {
    const { run, failure } = workspace();
    const script = "seq 100 >&2; exit 3";
    const message = await failure(`run("${script}").silent().execute()`);
    expect(message).toMatch(/^command failed with exit code 3: seq 100 >&2; exit 3\n81\n(.*\n)+100$/);
    expect(await run(`let r = run("${script}").ignore_error().execute(); [r.success, r.code]`)).toEqual([
      false,
      3,
    ]);
  });

  test("2: a missing program, a missing folder and a file that cannot run differ", async () => {
    const { run, failure } = workspace({ "plain.sh": "" });
    expect(await failure('run_command(["no-such-program"])')).toContain("no-such-program: program not found");
    expect(await failure('run(["true"]).cwd("nowhere")')).toMatch(
      /the working folder .*nowhere does not exist/,
    );
    expect(await failure('run_command(["./plain.sh"])')).toContain("not an executable file");
    expect(await run('run(["no-such-program"]).ignore_error().code')).toBe(127);
  });

  test("death by a signal is 128 plus its number", async () => {
    expect(await workspace().run('run("kill -9 $$").ignore_error().code')).toBe(137);
  });

  test("options are checked", async () => {
    const { failure } = workspace();
    expect(await failure('run("true", #{ slient: true })')).toBe(
      "unknown option `slient`; did you mean `silent`?",
    );
    expect(await failure('run_with_options("true", #{ async_exec: true })')).toContain("not supported");
    expect(await failure('run("true").timeout(-1)')).toBe("`timeout` must be a number of seconds, 0 or more");
  });

  test("21: a secret shows neither in the error nor in the log", async () => {
    const { failure, stdout } = workspace();
    const message = await failure(
      `run(["sh", "-c", "echo $0 >&2; exit 1", secret("it's-hunter2")]).log().silent()`,
    );
    expect(message).toBe("command failed with exit code 1: sh -c 'echo $0 >&2; exit 1' '***'\n***");
    expect(stdout.text).toBe("$ sh -c 'echo $0 >&2; exit 1' '***'\n");
  });
});

describe("scripts", () => {
  test("3: one stops at its first failing line, and its `cd` is its own", async () => {
    const { run, at, cwd } = workspace({ "sub/file": "" });
    const script =
      "\n    cd sub\n    cat > first <<END\n    text\n    END\n    false | cat\n    touch second\n  ";
    expect(await run(`[run(${literal(script)}).ignore_error().code, cwd().to_string()]`)).toEqual([1, cwd]);
    expect(readdirSync(at("sub"))).toEqual(["file", "first"]);
  });

  test("a #! line names the interpreter, which can still read input", async () => {
    const script = "\n  #!/usr/bin/env node\n  process.stdin.pipe(process.stdout);\n";
    expect(await workspace().run(`run(${literal(script)}).input("through").text`)).toBe("through");
  });

  test("one may be longer than an argument can be", async () => {
    expect(await workspace().run(`run(${literal(`# ${"x".repeat(300_000)}\necho end`)}).text`)).toBe("end");
  });

  test("one whose #! line follows the quote is still dedented", async () => {
    const script = "run(`#!/bin/sh\n    cat <<END\n    text\n    END`).silent().stdout";
    expect(await workspace().run(script)).toBe("text\n");
  });

  test("one finds its shell even when it narrows the PATH", async () => {
    const script =
      'let a = run("echo $PATH").env(#{ PATH: "/a" }).text; set_env("PATH", "/b"); a + run("echo $PATH").text';
    expect(await workspace().run(script)).toBe("/a/b");
  });

  test("sh serves where there is no bash", async () => {
    const { run } = workspace();
    expect(await run('symlink(which("sh"), "bin/sh"); set_env("PATH", "bin"); run("echo $0").text')).toBe(
      "sh",
    );
  });
});

describe("builders", () => {
  test("4: one that a statement drops runs", async () => {
    const { run, read } = workspace();
    await run('run("echo a >> log"); if true { run("echo b >> log").silent(); } 0');
    expect(read("log")).toBe("a\nb\n");
  });

  test("4: reading results runs it once, and `execute` runs it again", async () => {
    const { run, read } = workspace();
    const script =
      'let b = run("echo x >> log; echo out"); let seen = [b.stdout, b.success, b.code, b.lines]; b.execute(); seen';
    expect(await run(script)).toEqual(["out\n", true, 0, ["out"]]);
    expect(read("log")).toBe("x\nx\n");
  });

  test("4: one that never ran fails the run, naming its line", async () => {
    const { run, at, stdout } = workspace();
    const failing = run('let base = run("touch made");\nlet quiet = base.silent();\nprint("end");');
    await expect(failing).rejects.toMatchObject({
      message: expect.stringContaining("never ran: touch made"),
      line: 2,
    });
    expect([stdout.text, existsSync(at("made"))]).toEqual(["end\n", false]);
  });

  test("settings leave the original as it was, and `env` adds and unsets", async () => {
    const script = `
      set_env("C", "outer");
      let base = run("echo $A$B$C").env(#{ A: 1 }).silent();
      [base.env(#{ B: "b", C: () }).text, base.text]`;
    expect(await workspace().run(script)).toEqual(["1b", "1outer"]);
  });

  test("a pipeline fails if a part does", async () => {
    expect(await workspace().run('run("exit 4").pipe(["cat"]).ignore_error().code')).toBe(4);
  });

  test("a synchronous run says that it cannot wait", () => {
    expect(() => workspace().engine.eval('run("true").execute()')).toThrow(/Async/);
  });
});

describe("ending", () => {
  const SLEEPER = "sleep 60 & echo $! > pid; wait";

  test("5: a timeout ends every descendant", async () => {
    const { run, failure, at } = workspace();
    expect(
      await run(`let r = run("${SLEEPER}").timeout(1).ignore_error(); [r.timed_out, r.success]`),
    ).toEqual([true, false]);
    expect(isAlive(await pidIn(at("pid")))).toBe(false);
    expect(await failure('run("sleep 60").timeout(0.05)')).toBe("command timed out after 0.05 s: sleep 60");
  });

  test("5: Ctrl-C ends every descendant, cannot be caught, and exits 130", async () => {
    const cwd = folderWith();
    const { child, ended, output } = startNode(
      programRunning(`temp_dir(); try { run("${SLEEPER}"); } catch { print("caught"); }`),
      cwd,
    );
    const pid = await pidIn(`${cwd}/pid`);
    child.kill("SIGINT");
    expect([await ended, output.text, isAlive(pid), readdirSync(cwd)]).toEqual([130, "", false, ["pid"]]);
  });

  test("an abort ends the run and the command", async () => {
    const { engine, at } = workspace();
    const controller = new AbortController();
    const running = engine.evalAsync(`try { run("${SLEEPER}"); } catch { }`, undefined, {
      signal: controller.signal,
    });
    const pid = await pidIn(at("pid"));
    controller.abort();
    await expect(running).rejects.toMatchObject({ kind: "Terminated" });
    await expect.poll(() => isAlive(pid), { timeout: 10_000 }).toBe(false);
  });

  test("6: a command without input sees its end, and a background child holds nothing up", async () => {
    const { run } = workspace();
    expect(await run('run(["cat"]).stdout')).toBe("");
    const pid = Number(await run('run("sleep 600 & echo $!").text'));
    expect(isAlive(pid)).toBe(true);
    process.kill(pid);
  });

  test("a command may open its input as /dev/stdin", async () => {
    expect(await workspace().run('run(["cat", "/dev/stdin"]).input("abc").text')).toBe("abc");
  });

  test("a command may ignore its input", async () => {
    expect(await workspace().run('run(["true"]).input(blob(5_000_000, 1)).success')).toBe(true);
  });
});

describe("output", () => {
  test("7: 50 MB on each output arrives whole", async () => {
    const flood = "head -c 50000000 /dev/zero";
    const script = `let r = run_silent("${flood} >&2 & ${flood}; wait"); [r.stdout.bytes(), r.stderr.bytes()]`;
    expect(await workspace().run(script)).toEqual([50_000_000, 50_000_000]);
  });

  test("7: a split character stays whole, and invalid bytes are replaced", async () => {
    const script = String.raw`printf '\342\202'; sleep 0.05; printf '\254 \377'`;
    expect(await workspace().run(`run(${literal(script)}).stdout`)).toBe("€ \ufffd");
  });

  test("8: prints and commands keep their order in a file", async () => {
    const { run, read } = workspace({
      "main.mjs": programRunning('for i in 0..5 { print(`p${i}`); run(["echo", `c${i}`]); }'),
    });
    await run(`run_command(${literal(`"${process.execPath}" main.mjs > out`)})`);
    expect(read("out")).toBe("p0\nc0\np1\nc1\np2\nc2\np3\nc3\np4\nc4\n");
  });

  test("output is shown unless the command is silent", async () => {
    const { run, stdout, stderr } = workspace();
    await run('run_command("echo a; echo b >&2"); run_silent("echo c; echo d >&2");');
    expect([stdout.text, stderr.text]).toEqual(["a\n", "b\n"]);
  });
});

describe("run_all", () => {
  test("commands run side by side, and results and output keep the input's order", async () => {
    const { run, stdout } = workspace();
    const script =
      'run_all(["until [ -e go ]; do sleep 0.01; done; echo a", run("echo b; touch go")], 2).map(|r| r.text)';
    expect(await run(script)).toEqual(["a", "b"]);
    expect(stdout.text).toBe("a\nb\n");
  });

  test("it keeps to `jobs`, and throws only after all have ended", async () => {
    const { failure, read } = workspace();
    const message = await failure(
      'run_all(["mkdir lock; sleep 0.05; rmdir lock; exit 3", "mkdir lock; echo ran > last"], 1)',
    );
    expect(message).toMatch(/^1 of 2 commands failed:\ncommand failed with exit code 3/);
    expect(read("last")).toBe("ran\n");
  });
});

describe("programs", () => {
  test("every missing one is named", async () => {
    expect(await workspace().failure('cmd_ensure_exists("nope-a, sh,nope-b")')).toBe(
      "not found on the PATH: nope-a, nope-b",
    );
  });

  test("a process is found by its name", async () => {
    const { run, failure } = workspace();
    const name = `nap${process.pid}`;
    const pid = Number(await run(`copy(which("sleep"), "${name}"); run("./${name} 600 & echo $!").text`));
    try {
      await expect
        .poll(() => run(`let p = process_get("${name}"); [p.pid, p.memory > 0.0]`), { timeout: 10_000 })
        .toEqual([pid, true]);
    } finally {
      process.kill(pid);
    }
    expect(await failure('process_get("")')).toContain("processes match");
  });
});
