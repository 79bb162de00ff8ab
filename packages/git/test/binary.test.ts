// What only a whole process can show: a kill, exit codes and a terminal.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { StandInForge } from "./support/forge.ts";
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

function runExample(world: World, name: string, ...args: string[]) {
  const example = fileURLToPath(new URL(`../../../examples/automation/${name}.rhai`, import.meta.url));
  return launch(world, process.execPath, [BINARY, example, ...args]).ended;
}

test("the campaign example serves an organization", async () => {
  const world = new World();
  const { remote } = world.project("team/app", { "package.json": "{}\n" });
  const forge = await new StandInForge("GitLab").serveFor(world);
  forge.owners["orgs/team"] = [{ path: "team/app" }];
  const { code, output } = await runExample(
    world,
    "campaign",
    `--org=${forge.origin}/team`,
    "--node=24",
    "code",
  );
  expect(code, output).toBe(0);
  expect(JSON.parse(remote.git("show", "node-24:package.json"))).toEqual({ engines: { node: ">=24" } });
  expect(forge.pulls).toMatchObject([{ title: "Require Node 24", head: "node-24", base: "main" }]);
});

test("the release example, run again after a rejected push, publishes the same release", async () => {
  const world = new World();
  const { ours, remote } = world.project("app", { "package.json": '{ "version": "1.2.0" }\n' });
  ours.git("tag", "v1.2.0");
  ours.commit({ "c.txt": "" }, "Add a route");
  remote.script("hooks/pre-receive", "exit 1");
  expect((await runExample(world, "release", "--bump=minor", ours.path)).code).toBe(1);
  remote.remove("hooks/pre-receive");
  expect((await runExample(world, "release", "--bump=minor", ours.path)).code).toBe(0);
  expect(remote.git("log", "--format=%s")).toBe("Release 1.3.0\nAdd a route\nStart");
  expect(remote.git("tag", "--format=%(refname:short) %(subject)")).toBe("v1.3.0 - Add a route");
  expect(remote.git("show", "v1.3.0:package.json")).toBe('{ "version": "1.3.0" }');
});

test("the YAML example publishes one change, and goes on past repos that it cannot serve", async () => {
  const world = new World();
  const files = { "deploy.yaml": "image:\n  tag: 1.4.2 # pinned\n" };
  const [broken, gone, sound] = ["broken", "gone", "sound"].map((name) => world.project(name, files));
  broken.theirs.publish({ "deploy.yaml": "image: [" });
  gone.remote.remove(".");
  const { code, output } = await runExample(world, "bump-yaml", "tree", "deploy.yaml", "image.tag", "1.5.0");
  expect(output).toMatch(/^broken +each failed: .*^gone +pull failed.*^sound +commit, push$/ms);
  expect([code, broken.remote.head]).toEqual([1, broken.theirs.head]);
  expect(sound.remote.git("show", "HEAD:deploy.yaml")).toBe("image:\n  tag: 1.5.0 # pinned");
});
