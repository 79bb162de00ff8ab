// What a run does when nobody is watching it, or when its command line was not meant so.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { eventually, isAlive, pidIn } from "../../packages/host/test/support.ts";
import { LAUNCHER, Running, rhaikit, startRhaikit } from "../support/processes.ts";
import { scratch } from "../support/project.ts";
import { hasTmux, inTerminal } from "../support/terminal.ts";

describe("a flag of ours after the script's name", () => {
  test.for(["--dry-run", "--sandbox", "--timeout=5"])(
    "%s gets a warning before the script runs",
    async (flag) => {
      const cwd = scratch({ "deploy.rhai": '// It takes no args().\ndebug("deploying");' });
      const { code, stderr } = await rhaikit(["deploy.rhai", flag], { cwd });
      expect(code).toBe(0);
      expect(stderr).toMatch(
        new RegExp(`^warning: ${flag} after the script's name.*\`rhaikit ${flag} deploy.rhai\`\n.*deploying`),
      );
    },
  );

  test.for(['print("--dry-run" in args());', 'import "flags" as flags; print(flags::is_dry());'])(
    "is the script's own in %s",
    async (script) => {
      const cwd = scratch({ "deploy.rhai": script, "flags.rhai": 'fn is_dry() { "--dry-run" in args() }' });
      expect(await rhaikit(["deploy.rhai", "--dry-run"], { cwd })).toEqual({
        code: 0,
        stdout: "true\n",
        stderr: "",
      });
    },
  );
});

describe.skipIf(process.platform === "win32")("signals", () => {
  test.for([
    ["computes", 'print("ready"); while !exist("go") {}'],
    ["waits for a command", 'run("echo ready; until [ -e go ]; do sleep 0.01; done");'],
  ])("under nohup, a script that %s outlives SIGHUP", async ([, script]) => {
    const cwd = scratch({ "job.rhai": `${script} print("done");` });
    const running = new Running("nohup", [process.execPath, LAUNCHER, "job.rhai"], { cwd });
    onTestFinished(() => void running.child.kill());
    await running.sees("ready");
    running.child.kill("SIGHUP");
    writeFileSync(join(cwd, "go"), "");
    expect(await running.ended).toMatchObject({ code: 0, stdout: "ready\ndone\n" });
  });

  test.runIf(hasTmux)("on a terminal, SIGHUP still ends a script", async () => {
    const cwd = scratch({ "job.rhai": 'run("echo $PPID > pid; sleep 600");' });
    const terminal = inTerminal(["job.rhai"], { cwd });
    process.kill(await pidIn(join(cwd, "pid")), "SIGHUP");
    await terminal.shows("exit 129");
  });

  test.for(["SIGINT", "SIGTERM", "SIGKILL"] as const)(
    "%s in a busy loop ends what was started",
    async (signal) => {
      const server = 'run("sleep 600 & echo $! > pid; echo up; wait").silent().start().wait_for_line("up");';
      const cwd = scratch({ "job.rhai": `${server} print("busy"); loop {}` });
      const running = startRhaikit(["job.rhai"], { cwd });
      await running.sees("busy");
      const pid = await pidIn(join(cwd, "pid"));
      running.child.kill(signal);
      await running.ended;
      await eventually(() => expect(isAlive(pid)).toBe(false));
    },
  );

  test("a detached command holds up neither the script nor its outputs", async () => {
    const cwd = scratch({
      "job.rhai":
        'run("until [ -e go ]; do sleep 0.01; done; echo late; touch done").start(#{ detached: true });',
    });
    expect(await rhaikit(["job.rhai"], { cwd })).toEqual({ code: 0, stdout: "", stderr: "" });
    writeFileSync(join(cwd, "go"), "");
    await eventually(() => expect(existsSync(join(cwd, "done"))).toBe(true));
  });
});
