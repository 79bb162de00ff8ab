// What only a whole process can show: a kill, exit codes and a terminal.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { HANG, untilHanging } from "./support/hang.ts";
import { serveWithPassword, standInSsh } from "./support/servers.ts";
import { World } from "./support/world.ts";

const BINARY = fileURLToPath(new URL("../../../bin/rhaikit.js", import.meta.url));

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
