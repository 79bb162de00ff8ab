// The script that the manual opens with, through the real binary, on thirty repos.
import * as fs from "node:fs";
import { expect, test } from "vitest";
import { manualBlocks } from "../../../../test/support/markdown.ts";
import { rhaikit } from "../../../../test/support/processes.ts";
import { StandInForge } from "../support/forge.ts";
import { World } from "../support/world.ts";

const NAMES = Array.from({ length: 30 }, (_, index) => `app-${String(index + 1).padStart(2, "0")}`);
const GUARDED = ["app-03", "app-17", "app-30"];
const MANIFEST = '{\n  "name": "app",\n  "engines": {\n    "node": ">=18"\n  }\n}\n';

test("it shows 30 diffs, then serves 27 repos, and then only the other 3", { timeout: 900_000 }, async () => {
  const world = new World();
  const { remote } = world.project("template", { "package.json": MANIFEST });
  const remotes = NAMES.map((name) => world.folder(`remotes/team/${name}.git`));
  for (const { path } of remotes) fs.cpSync(remote.path, path, { recursive: true });
  const hooks = GUARDED.map((name) =>
    world.script(`remotes/team/${name}.git/hooks/pre-receive`, "echo frozen; exit 1"),
  );
  const forge = await new StandInForge("GitHub").serveFor(world);
  forge.owners["orgs/team"] = NAMES.map((name) => ({ path: `team/${name}` }));
  const limits = [
    { status: 403, headers: { "retry-after": "1" }, answer: { message: "secondary rate limit" } },
  ];
  forge.intercept = (method) => (method === "POST" && forge.pulls.length === 10 ? limits.pop() : undefined);

  const opening = manualBlocks().find(({ marks }) => marks.includes("file=bump-node.rhai"));
  world.write({ "bump-node.rhai": opening.code });
  const run = (...flags: string[]) =>
    rhaikit(["run", ...flags, "bump-node.rhai", `${forge.origin}/team`], { cwd: world.path, env: world.env });
  const tips = () =>
    remotes.map((each) => each.git("for-each-ref", "--format=%(objectname)", "refs/heads/bump-node"));
  const namesOn = (text: string, pattern: RegExp) =>
    text
      .split("\n")
      .filter((line) => pattern.test(line))
      .map((line) => /app-\d+/.exec(line)?.[0]);

  const before = world.snapshot({ withGit: true });
  const dry = await run("--dry-run");
  expect(dry.code, dry.stderr).toBe(0);
  expect(namesOn(dry.stdout, /^\+\+\+ /).sort()).toEqual(NAMES);
  expect(dry.stdout.split('\n-    "node": ">=18"\n+    "node": ">=22"\n')).toHaveLength(31);
  expect([world.snapshot({ withGit: true }), forge.writes]).toEqual([before, []]);

  const first = await run();
  expect(first.code).toBe(1);
  expect(namesOn(first.stdout, /push failed: the remote declined it/)).toEqual(GUARDED);
  expect(first.stderr).toMatch(/rate limit.*waiting 1 s.*remote: frozen/s);
  expect(forge.pulls).toHaveLength(27);
  const served = tips();

  for (const hook of hooks) fs.rmSync(hook);
  forge.writes.length = 0;
  const second = await run();
  expect([second.code, second.stderr]).toEqual([0, ""]);
  expect(namesOn(second.stdout, / {2}push, pull_request {2}http/)).toEqual(GUARDED);
  expect(namesOn(second.stdout, / {2}unchanged {2}http/)).toHaveLength(27);
  expect(forge.writes.sort()).toEqual(GUARDED.map((name) => `POST /repos/team/${name}/pulls`));
  expect(tips().map((tip, index) => (GUARDED.includes(NAMES[index]) ? "" : tip))).toEqual(served);
  for (const each of remotes) {
    expect(each.git("log", "--format=%s", "bump-node")).toBe("Require Node 22\nStart");
  }
  expect(remotes[0].git("show", "bump-node:package.json")).toBe(MANIFEST.replace("18", "22").trimEnd());
});
