// Programs written against the last release keep working.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkBlock, checkTypes, isOnlyText, project } from "../support/blocks.ts";
import { isolatedEnvironment } from "../support/expectations.ts";
import { manualBlocks } from "../support/markdown.ts";
import { LAUNCHER, run } from "../support/processes.ts";
import { ROOT, scratch } from "../support/project.ts";
import { RELEASED, RELEASED_LAUNCHER } from "./released.ts";

test("every line of its surface.txt is still there", () => {
  const linesIn = (root: string) =>
    readFileSync(join(root, "test", "snapshots", "surface.txt"), "utf8").split("\n");
  const current = new Set(linesIn(ROOT));
  expect(linesIn(RELEASED).length).toBeGreaterThan(3000);
  expect(linesIn(RELEASED).filter((line) => !current.has(line))).toEqual([]);
});

describe("its manual", () => {
  const manual = { root: RELEASED, blocks: manualBlocks(RELEASED) };

  test.for(manual.blocks.filter((block) => !isOnlyText(block)))("$place ($language)", (block) =>
    checkBlock(block, manual),
  );

  test("passes the strict type check", () => checkTypes(manual));
});

describe("its examples", () => {
  const examplesIn = (topic: string, extension: string) =>
    readdirSync(join(RELEASED, "examples", topic))
      .filter((name) => name.endsWith(extension))
      .map((name) => `examples/${topic}/${name}`);

  async function outputIn(cwd: string, args: string[]): Promise<string> {
    const { code, stdout, stderr } = await run(process.execPath, args, {
      cwd,
      env: isolatedEnvironment(scratch()),
    });
    expect(code, stderr).toBe(0);
    return stdout;
  }

  /** Where `rhaikit` is the current code. */
  function outputNow(...args: string[]): Promise<string> {
    const cwd = project({});
    cpSync(join(RELEASED, "examples"), join(cwd, "examples"), { recursive: true });
    return outputIn(cwd, args);
  }

  const outputThen = (...args: string[]) => outputIn(RELEASED, args);

  test.for(examplesIn("embedding", ".mjs"))("%s prints what it did", async (file) => {
    expect(await outputNow(file)).toBe(await outputThen(file));
  });

  test.for([
    ...examplesIn("analysis", ".rhai"),
    "--package ./examples/embedding/units-package examples/embedding/units-package/demo.rhai",
  ])("%s prints what it did", async (line) => {
    const args = line.split(" ");
    expect(await outputNow(LAUNCHER, ...args)).toBe(await outputThen(RELEASED_LAUNCHER, ...args));
  });

  // What they print has the time and the names of temporary folders.
  test.for(examplesIn("automation", ".rhai"))("%s runs", async (file) => {
    expect(await outputNow(LAUNCHER, file)).not.toBe("");
  });
});
