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

test("in a sandbox, it needs nothing but permission to run git", async () => {
  const world = new World();
  const { ours, remote } = world.project();
  ours.write({ "c.txt": "" });
  const script = `new(base).get("file://${remote.path}"); new(base).get("*").pull().reset().undo_reset().is_ok()`;
  expect(await scriptsIn(world, { allow: { run: ["git"] } }).evaluate(script)).toBe(true);
});
