import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { elementsOf, folderWith } from "./support.ts";

const root = join(import.meta.dirname, "..", "..", "..");

test("the quick start finds the law behind its readings, draws it, and saves it where it is told", () => {
  const cwd = folderWith();
  const command = [
    join(root, "bin", "rhaikit.js"),
    join(root, "examples", "analysis", "quick_start.rhai"),
    "fit.svg",
  ];
  const output = execFileSync(process.execPath, command, {
    cwd,
    env: { ...process.env, TERM: "xterm" },
    encoding: "utf8",
  });

  // The readings were simulated with a time constant of 18 minutes.
  expect(Math.abs(Number(/time constant \(min\)\s+([\d.]+)/.exec(output)?.[1]) - 18)).toBeLessThan(2);
  expect(output).toMatch(/[\u2801-\u28ff]/);
  const points = elementsOf(readFileSync(join(cwd, "fit.svg"), "utf8")).filter(
    ({ name, isMark }) => isMark && name === "circle",
  );
  expect(points).toHaveLength(21);
});
