// `on_exit` and `lock`, through the real command, for each way that a run can end.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, isAlive, pidIn } from "../../packages/host/test/support.ts";
import { hasSshd, startSshd } from "../../packages/system/test/sshd.ts";
import { LAUNCHER, rhaikit, run, startRhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";
import { hasTmux, inTerminal } from "../support/terminal.ts";

const START = `
  lock("job.lock");
  on_exit(|| file_write_append("log", "first\\n"));
  on_exit(|| { print("tidying"); run("echo second >> log") });
  print("ready");`;

const job = (ending: string) => scratch({ "job.rhai": `${START} ${ending}` });
const tryLock = (cwd: string) => rhaikit(["eval", 'lock("job.lock")'], { cwd });
const logOf = (cwd: string) => readFileSync(join(cwd, "log"), "utf8");

async function expectTidied(cwd: string) {
  expect(logOf(cwd)).toBe("second\nfirst\n");
  expect((await tryLock(cwd)).code).toBe(0);
}

test.for([
  ["normally", [], "", 0],
  ["by an error", [], 'throw "broken";', 1],
  ["by a command's failure", [], 'run("exit 3");', 1],
  ["by exit", [], "exit(7);", 7],
  ["by --timeout in a busy loop", ["--timeout=4"], "loop {}", 1],
  ["by --timeout in a command", ["--timeout=4"], 'run("sleep 600");', 1],
  ["by --max-operations", ["--max-operations=10000"], "loop {}", 1],
  ["by endless recursion", [], "fn f() { f() } f();", 1],
] as const)("a run that ends %s cleans up", async ([, flags, ending, expected]) => {
  const cwd = job(ending);
  const { code, stderr } = await rhaikit([...flags, "job.rhai"], { cwd });
  expect(code, stderr).toBe(expected);
  await expectTidied(cwd);
});

describe.skipIf(process.platform === "win32")("a signal", () => {
  test.for([
    ["SIGINT", "loop {}", 130],
    ["SIGTERM", "fn spin(n) { while n > 0 {} } try { [1].map(|n| spin(n)); } catch {}", 143],
    ["SIGTERM", "[2, 1].sort(|a, b| { loop {} });", 143],
    ["SIGINT", "sleep(600);", 130],
    ["SIGTERM", 'run("sleep 600").ignore_error();', 143],
  ] as const)("%s during %s cleans up", async ([signal, ending, code]) => {
    const cwd = job(`${ending} print("went on");`);
    const running = startRhaikit(["job.rhai"], { cwd });
    await running.sees("ready");
    running.child.kill(signal);
    expect(await running.ended).toEqual({ code, stdout: "ready\ntidying\n", stderr: "" });
    await expectTidied(cwd);
  });

  test.for(['import "lib" as lib;', 'let name = "lib"; import name as lib;'])(
    "reaches a clean-up behind %s",
    async (importing) => {
      const cwd = scratch({
        "job.rhai": `${importing} lib::begin(); loop {}`,
        "lib.rhai": `fn begin() { ${START} }`,
      });
      const running = startRhaikit(["job.rhai"], { cwd });
      await running.sees("ready");
      running.child.kill("SIGTERM");
      expect((await running.ended).code).toBe(143);
      await expectTidied(cwd);
    },
  );

  test("reaches the clean-up of `ensure` in a busy loop", async () => {
    const cwd = scratch({ "job.rhai": 'ensure(|| { print("ready"); loop {} }, || run("echo tidied"));' });
    const running = startRhaikit(["job.rhai"], { cwd });
    await running.sees("ready");
    running.child.kill("SIGINT");
    expect(await running.ended).toEqual({ code: 130, stdout: "ready\ntidied\n", stderr: "" });
  });

  test("ends a read of stdin at once while no clean-up is pending", async () => {
    const cwd = scratch({ "job.rhai": 'print("ready"); file_read("-"); on_exit(|| print("tidied"));' });
    const running = startRhaikit(["job.rhai"], { cwd });
    await running.sees("ready");
    running.child.kill("SIGINT");
    expect(await running.ended).toEqual({ code: 130, stdout: "ready\n", stderr: "" });
  });

  test("SIGKILL runs nothing, and frees the lock although a child lives on", async () => {
    const cwd = job('run("echo waiting; while [ -e job.rhai ]; do sleep 0.1; done");');
    const running = startRhaikit(["job.rhai"], { cwd });
    await running.sees("waiting");
    expect(await tryLock(cwd)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("another run has it"),
    });
    running.child.kill("SIGKILL");
    await running.ended;
    expect((await tryLock(cwd)).code).toBe(0);
  });

  test("a second one ends a clean-up that takes too long", async () => {
    const cwd = scratch({
      "job.rhai": 'on_exit(|| { print("tidying"); sleep(600); }, #{ timeout: 600 }); print("ready"); loop {}',
    });
    const running = startRhaikit(["job.rhai"], { cwd });
    await running.sees("ready");
    const timer = setInterval(() => running.child.kill("SIGINT"), 100);
    const result = await running.ended.finally(() => clearInterval(timer));
    expect(result).toEqual({ code: 130, stdout: "ready\ntidying\n", stderr: "" });
  });

  test("a reader that leaves, as `head` does, ends the run with its clean-up", async () => {
    const cwd = job("loop { print(1); }");
    const { stdout } = await run("sh", ["-c", '"$0" "$1" job.rhai | head -n 1', process.execPath, LAUNCHER], {
      cwd,
    });
    expect(stdout).toBe("ready\n");
    await expectTidied(cwd);
  });

  test.runIf(hasTmux)("a terminal that is closed does too", async () => {
    const cwd = job('loop { sleep(0.5); print("working"); }');
    const terminal = inTerminal(["job.rhai"], { cwd, willHangUp: true });
    await terminal.shows("ready");
    expect(await terminal.hangUp()).toBe(129);
    await eventually(() => expect(logOf(cwd)).toBe("second\nfirst\n"));
  });
});

test.runIf(hasSshd).for([
  ["SIGINT", 130, ""],
  ["SIGINT", 130, 'on_exit(|| ssh("web1").run("echo tidied"));'],
  ["SIGKILL", 137, ""],
] as const)("%s ends a command on another machine (%i) %s", async ([signal, code, start]) => {
  const { PATH } = await startSshd();
  const TMPDIR = scratch();
  const cwd = scratch({
    "job.rhai": `${start} ssh("web1").run("sleep 600 & echo $! > pid; wait").cwd(cwd());`,
  });
  const running = startRhaikit(["job.rhai"], { cwd, env: { PATH, TMPDIR } });
  const pid = await pidIn(join(cwd, "pid"));
  running.child.kill(signal);
  expect(await running.ended).toEqual({ code, stdout: start && "tidied\n", stderr: "" });
  await eventually(() => expect([isAlive(pid), readdirSync(TMPDIR)]).toEqual([false, []]));
});
