import { expect, test } from "vitest";
import { LAUNCHER, rhaikit, run } from "../support/processes.ts";
import { scratch } from "../support/project.ts";

const FILES = {
  "a.rhai": "print(1);",
  "empty.mjs": "export default { init() {} };",
  "spy.cjs": `process.on("exit", () => {
    console.error(Object.keys(require.cache).some((file) => file.includes("oclif")));
  });`,
};

test.for([
  ["a.rhai", false],
  ["--dry-run a.rhai", false],
  ["run --sandbox --allow-read=. --timeout 60 --define n=1 a.rhai --help", false],
  ["eval --json --max-operations=100 1", false],
  ["eval --package ./empty.mjs 1", false],
  ["run --help", true],
] as const)("`rhaikit %s` loads oclif: %s", async ([line, loads]) => {
  const args = ["--require", "./spy.cjs", LAUNCHER, ...line.split(" ")];
  const { code, stderr } = await run(process.execPath, args, { cwd: scratch(FILES) });
  expect({ code, last: stderr.trim().split("\n").at(-1) }).toEqual({ code: 0, last: String(loads) });
});

test("a script that waits for what can never happen fails", async () => {
  const cwd = scratch({
    "never.mjs":
      'export default { init: (m) => m.registerAsyncFn("never", [], () => new Promise(() => {})) };',
  });
  const { code, stderr } = await rhaikit(["eval", "--package=./never.mjs", "never()"], { cwd });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("can never happen") });
});
