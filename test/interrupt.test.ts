// Ctrl-C through the real command: it exits with 130, and leaves no process and nothing half made.
import { readdirSync, watch } from "node:fs";
import { describe, expect, test } from "vitest";
import { HANG, untilHanging } from "../packages/git/test/support/hang.ts";
import { standInSsh } from "../packages/git/test/support/servers.ts";
import { isAlive, World } from "../packages/git/test/support/world.ts";
import { serve } from "../packages/host/test/support.ts";
import { type Running, startRhaikit } from "./support/processes.ts";
import { hasTmux, inTerminal } from "./support/terminal.ts";

function start(world: World, script: string) {
  world.write({ "script.rhai": `try { ${script} } catch { print("caught"); } print("went on");` });
  return startRhaikit(["script.rhai"], { cwd: world.path, env: world.env });
}

async function expectCleanEnd(world: World, script: string, signal = "SIGINT", expected = 130) {
  const running = start(world, script);
  const [child, shell, parent] = await untilHanging(world);
  running.child.kill(signal);
  const { code, stdout, stderr } = await running.ended;
  expect(code, stderr).toBe(expected);
  expect(stdout + stderr).not.toMatch(/caught|went on|\n\s+at /);
  expect([child, shell, parent].filter(isAlive)).toEqual([]);
  expect(readdirSync(world.env.TMPDIR)).toEqual([]);
}

/** As early as can be, since a temporary must be guarded from the moment that it exists. */
async function interruptAtFirstChange(running: Running, folder: string) {
  const watcher = watch(folder).once("change", () => running.child.kill("SIGINT"));
  const { code } = await running.ended;
  watcher.close();
  expect(code).toBe(130);
}

const hangingSsh = (world: World) => standInSsh(world, `[ "$1" = -G ] && exit; ${HANG}`);

describe.skipIf(process.platform === "win32")("Ctrl-C", () => {
  test("during a clone leaves no half-made repo", async () => {
    const world = new World();
    world.env.GIT_SSH_COMMAND = hangingSsh(world);
    await expectCleanEnd(world, 'new("tree").get("git@host:team/app.git");');
    expect(readdirSync(world.at("tree"))).toEqual([]);
  });

  test("during several clones leaves none of their folders", async () => {
    const world = new World();
    world.env.GIT_SSH_COMMAND = hangingSsh(world);
    await expectCleanEnd(world, 'new("tree").get(["git@host:a/x", "git@host:a/y", "git@host:b/z"]);');
    expect(readdirSync(world.at("tree"))).toEqual([]);
  });

  test("during a push leaves the remote as it was", async () => {
    const world = new World();
    const { ours, theirs, remote } = world.project();
    ours.commit({ "c.txt": "" });
    remote.script("hooks/pre-receive", HANG);
    await expectCleanEnd(world, 'new("tree").get("*").push();');
    expect(remote.head).toBe(theirs.head);
  });

  test("during a commit leaves no lock", async () => {
    const world = new World();
    const ours = world.init("tree/app").write({ file: "" });
    ours.script(".git/hooks/pre-commit", HANG);
    await expectCleanEnd(world, 'new("tree").get("*").commit("m");');
    expect(ours.has(".git/index.lock")).toBe(false);
  });

  test.for([
    ["a command", `temp_dir(); run(\`${HANG}\`);`],
    ["a command that ignores signals", `run(\`trap "" INT TERM; ${HANG}\`);`],
    ["a pipeline", `run(\`${HANG}\`).pipe(["cat"]).ignore_error();`],
    ["run_all", `run_all([\`${HANG}\`, "sleep 100"]);`],
  ])("during %s", ([, script]) => expectCleanEnd(new World(), script));

  test("has a twin in SIGTERM", () => expectCleanEnd(new World(), `run(\`${HANG}\`);`, "SIGTERM", 143));

  test("during a download keeps the earlier file, and leaves no part of the new one", async () => {
    const world = new World().write({ "out/file": "earlier" });
    const server = await serve((_, response) => response.write("a start"));
    const running = start(world, `download_file("${server}", "out/file");`);
    await interruptAtFirstChange(running, world.at("out"));
    expect(world.folder("out").snapshot()).toEqual({ file: expect.stringMatching(/ earlier$/) });
  });

  test("just as a clone starts leaves no folder", async () => {
    const world = new World().write({ "tree/notes": "" });
    world.env.GIT_SSH_COMMAND = hangingSsh(world);
    await interruptAtFirstChange(start(world, 'new("tree").get("git@host:team/app.git");'), world.at("tree"));
    expect(readdirSync(world.at("tree"))).toEqual(["notes"]);
  });

  test.runIf(hasTmux)("typed at a terminal, which signals the whole foreground group", async () => {
    const world = new World();
    world.env.GIT_SSH_COMMAND = hangingSsh(world);
    world.write({ "script.rhai": 'new("tree").get("git@host:team/app.git");' });
    const terminal = inTerminal(["script.rhai"], { cwd: world.path, env: world.env });
    const pids = await untilHanging(world);
    terminal.press("C-c");
    await terminal.shows("exit 130");
    expect([pids.filter(isAlive), readdirSync(world.at("tree"))]).toEqual([[], []]);
  });
});
