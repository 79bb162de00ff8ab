import { expect, test } from "vitest";
import { CALLS, PRELUDE } from "./outside-access/calls.ts";
import { CHANGING, HANDLE_CHANGES, LOOKING } from "./outside-access/reach.ts";
import { prepare } from "./outside-access/world.ts";
import { rhaikit } from "./support/processes.ts";

const REMOVALS = ["delete", "remove_file", "mv"];

test("a dry run of every function that reaches outside leaves disk and remotes as they were", async () => {
  const { world, constants, requests } = await prepare();
  const changing = [...CHANGING, ...HANDLE_CHANGES];
  const calls = CALLS.filter(({ name }) => changing.includes(name) || LOOKING.includes(name));
  // Each call sees what earlier ones would have done, so it gets its own new name, and removals come last.
  calls.sort((a, b) => REMOVALS.indexOf(a.name) - REMOVALS.indexOf(b.name));
  const statements = calls.map(({ name, code }, index) => {
    const own = code.replaceAll('"new"', `"new-${index}"`);
    return `print("calling ${name}"); try { ${own} } catch (error) { print("failed: " + error); }`;
  });
  world.write({ "everything.rhai": [PRELUDE, ...statements].join("\n") });
  const before = world.snapshot({ withGit: true });

  const defines = Object.entries(constants).map(([name, value]) => `--define=${name}=${value}`);
  const args = ["run", "--dry-run", ...defines, "everything.rhai"];
  const { code, stdout, stderr } = await rhaikit(args, { cwd: world.path, env: world.env });

  expect(code, stderr).toBe(0);
  expect(world.snapshot({ withGit: true })).toEqual(before);
  expect(new Set(requests)).toEqual(new Set(["GET"]));

  const outputs = stdout.split(/^calling /m).slice(1);
  const skipped = outputs.filter((output) => output.includes("\ndry run: would "));
  expect(outputs).toHaveLength(calls.length);
  expect(new Set(skipped.map((output) => output.split("\n")[0]))).toEqual(new Set(changing));
  expect(skipped.filter((output) => output.includes("\nfailed: "))).toEqual([]);
});
