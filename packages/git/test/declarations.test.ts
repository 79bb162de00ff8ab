import { Scope } from "@rhaikit/engine";
import { attachHost, PathBuf } from "@rhaikit/host";
import { describe, expect, test } from "vitest";
import { GitPackage } from "../src/index.ts";
import { scriptsIn } from "./support/scripts.ts";
import { World } from "./support/world.ts";

const ALL = new GitPackage().asSharedModule().functions();
/** The host package declares and tests `CommandResult`. */
const OURS = ALL.filter(({ params }) => params[0]?.type !== "CommandResult").filter(
  ({ name }) => !/^(to_string|to_debug|[=!]=)$/.test(name),
);

test("every function has a doc sentence and an example", () => {
  expect(OURS.length).toBeGreaterThan(100);
  expect(OURS.filter(({ doc, example }) => !doc || !example).map(({ name }) => name)).toEqual([]);
});

const examples = new Map(OURS.flatMap(({ name, example }) => (example ? [[example, name] as const] : [])));

describe("the example", () => {
  test.each([...examples].map(([example, name]) => [name, example]))("of %s holds", async (_, example) => {
    const { engine } = scriptsIn(new World());
    expect(engine.toDebug(await engine.evalValueAsync(example))).toBe(example.split("// => ")[1]);
  });
});

describe("the sandbox", () => {
  const SAMPLES: Record<string, string> = {
    GitRepo: "repo",
    GitTree: "tree",
    PathBuf: "place",
    string: '"file:///sample"',
    i64: "1",
    number: "1",
    bool: "true",
    map: "#{}",
    array: '["file:///sample"]',
  };
  const NEED_NO_GIT = new Set(
    `changed dry_run error error_kind failed ignore_error is_err is_ok jobs name parse_git_url path
     succeeded timeout to_string to_debug print debug == !=`.split(/\s+/),
  );

  test.each([false, true])("refuses every function that reaches outside (dry run: %s)", async (dryRun) => {
    const world = new World();
    world.init("tree/app");
    const { engine } = scriptsIn(world);
    const scope = new Scope({ place: new PathBuf("file:///sample") });
    await engine.runAsync('let tree = new("tree"); let repo = tree.get("app")[0];', scope);
    attachHost(engine, world.newHost({ allow: { read: true, write: true }, dryRun }));
    const before = world.snapshot({ withGit: true });

    const reaching = OURS.filter(({ name }) => !NEED_NO_GIT.has(name));
    expect(reaching.length).toBeGreaterThan(80);
    for (const { name, params } of reaching) {
      const args = params.map((param) => (param.name === "repos" ? "[repo]" : SAMPLES[param.type]));
      const call = `${name}(${args.join(", ")})`;
      await expect(engine.runAsync(`let stored = ${call}; throw "allowed";`, scope), call).rejects.toThrow(
        "--allow-run=git",
      );
    }
    expect([world.snapshot({ withGit: true }), world.dryRunLines]).toEqual([before, []]);
  });

  test("needs nothing but permission to run git", async () => {
    const world = new World();
    const { ours, remote } = world.project();
    ours.write({ "c.txt": "" });
    const script = `new(base).get("file://${remote.path}"); new(base).get("*").pull().reset().undo_reset().is_ok()`;
    expect(await scriptsIn(world, { allow: { run: ["git"] } }).evaluate(script)).toBe(true);
  });
});
