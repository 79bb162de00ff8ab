// What only a whole process can show: signals, exit codes and a terminal.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { serveWithPassword, standInSsh } from "./support/servers.ts";
import { isAlive, World } from "./support/world.ts";

const BINARY = fileURLToPath(new URL("../../../bin/rhaikit.js", import.meta.url));
/** Records the ids of itself, a child and its parent, and never ends. */
const HANG = `sleep 100 & echo $! $$ $PPID > "$HOME/new"; mv "$HOME/new" "$HOME/pids"; wait`;

function launch(world: World, program: string, args: string[]) {
  const child = spawn(program, args, { cwd: world.path, env: world.env });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const ended = once(child, "close").then(([code]) => ({ code, output }));
  return { child, ended };
}

function start(world: World, script: string) {
  world.write({ "script.rhai": script });
  return launch(world, process.execPath, [BINARY, "script.rhai"]);
}

async function untilHanging(world: World): Promise<number[]> {
  await expect.poll(() => world.has("home/pids"), { timeout: 30_000 }).toBe(true);
  return world.read("home/pids").trim().split(" ").map(Number);
}

async function expectCleanInterrupt(world: World, script: string): Promise<void> {
  const { child, ended } = start(world, `try { ${script} } catch { print("caught"); } print("went on");`);
  const pids = await untilHanging(world);
  child.kill("SIGINT");
  const { code, output } = await ended;
  expect(code, output).toBe(130);
  expect(output).not.toMatch(/caught|went on|\n\s+at /);
  expect(pids.map(isAlive)).toEqual([false, false, false]);
}

describe("Ctrl-C exits with 130 and leaves no process", () => {
  test("during a clone, and no half-made repo", async () => {
    const world = new World();
    world.env.GIT_SSH_COMMAND = standInSsh(world, `[ "$1" = -G ] && exit; ${HANG}`);
    await expectCleanInterrupt(world, 'new("tree").get("git@host:team/app.git");');
    expect(fs.readdirSync(world.at("tree"))).toEqual([]);
  });

  test("during a push, which the remote does not take", async () => {
    const world = new World();
    const { ours, theirs, remote } = world.project();
    ours.commit({ "c.txt": "" });
    remote.script("hooks/pre-receive", HANG);
    await expectCleanInterrupt(world, 'new("tree").get("*").push();');
    expect(remote.head).toBe(theirs.head);
  });

  test("during a commit, and no lock", async () => {
    const world = new World();
    const ours = world.init("tree/app").write({ file: "" });
    ours.script(".git/hooks/pre-commit", HANG);
    await expectCleanInterrupt(world, 'new("tree").get("*").commit("m");');
    expect(ours.has(".git/index.lock")).toBe(false);
  });
});

test("30: after a clone whose whole run was killed, nothing is listed and the next get clones afresh", async () => {
  const world = new World();
  world.project("team/app");
  world.env.GIT_SSH_COMMAND = standInSsh(world, `[ "$1" = -G ] && exit; [ -e "$HOME/pids" ] || { ${HANG}; }`);
  const { child, ended } = start(world, 'new("clones").get("git@host:team/app.git");');
  const pids = await untilHanging(world);
  child.kill("SIGKILL");
  for (const pid of pids.reverse()) process.kill(pid, "SIGKILL");
  await ended;

  const script =
    'let tree = new("clones"); print(tree.list()); print(tree.get("git@host:team/app").log().len());';
  expect(await start(world, script).ended).toEqual({ code: 0, output: "[]\n1\n" });
});

test("a failure that was never inspected exits with 1, and shows its line", async () => {
  const world = new World();
  world.init("tree/app");
  const { code, output } = await start(
    world,
    'let repo = new("tree").get("app");\nlet r = repo.pull();\nprint("end");',
  ).ended;
  expect(code).toBe(1);
  expect(output).toContain("pull failed in app");
  expect(output).toContain("script.rhai:2:");
  expect(output).not.toMatch(/\n\s+at /);
});

const hasScriptCommand = spawnSync("script", ["--version"]).status === 0;

test.runIf(hasScriptCommand)("31: on a terminal, neither git nor ssh can ask anything", async () => {
  const world = new World();
  const server = await serveWithPassword(world.project().remote, "me:right");
  const ask = `[ "$1" = -G ] && exit
(read -r answer < /dev/tty) || { echo "Host key verification failed." >&2; exit 255; }`;
  world.env.GIT_SSH_COMMAND = standInSsh(world, ask);
  world.write({
    "script.rhai": `let urls = ["http://${server}/team/app.git", "git@host:app.git"];
      print(new("clones", #{timeout: 20}).get(urls).map(|repo| repo.error_kind));`,
  });
  const command = `test -t 0 && "${process.execPath}" "${BINARY}" script.rhai`;
  const { code, output } = await launch(world, "script", ["-qec", command, "/dev/null"]).ended;
  expect([code, output]).toEqual([0, expect.stringContaining('["auth", "auth"]')]);
});
