import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, inject, test } from "vitest";
import { isolatedEnvironment } from "../support/expectations.ts";
import { manualBlocks } from "../support/markdown.ts";
import { run } from "../support/processes.ts";
import { ROOT, scratch, writeFiles } from "../support/project.ts";
import { EVERY_LIBRARY, expectExamplesHold, outputOf } from "./examples.ts";
import { BUN, DENO, launcherIn, NODES } from "./tools.ts";

const project = inject("project");
const readme = manualBlocks().filter(({ place }) => place.startsWith("README.md"));
const scripts = readme.filter(({ language }) => language === "rhai");
const programs = readme.filter(({ language }) => language === "ts");

const start = (program: string, args: string[], cwd = scratch()) =>
  run(program, args, {
    cwd,
    env: { ...isolatedEnvironment(scratch()), DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
  });

describe.each(Object.entries(NODES))("Node %s", (version, node) => {
  test("is that version", async () => {
    expect(outputOf(await start(node, ["--version"]))).toMatch(new RegExp(`^v${version}\\b`));
  });

  test("gives the values that the README's scripts show", async () => {
    expect(scripts.length).toBeGreaterThanOrEqual(2);
    await expectExamplesHold(scripts, (cases) => start(node, [join(project, "examples.js"), cases]));
  });

  test.for(scripts)("runs $place by the command, with and without a code cache", async ({ code, files }) => {
    for (const _ of ["first", "second"]) {
      const result = await start(
        node,
        [launcherIn(project), "main.rhai"],
        scratch({ ...files, "main.rhai": code }),
      );
      expect(result).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/\(node:\d+\)/) });
    }
  });

  test("runs the README's embedding", async () => {
    expect(programs.length).toBeGreaterThanOrEqual(1);
    for (const { code, output } of programs) {
      writeFiles(project, { "readme.js": transformSync(code, { loader: "ts" }).code });
      expect(await start(node, ["readme.js"], project)).toEqual({ code: 0, stdout: output, stderr: "" });
    }
  });

  test("loads every library, oclif and a user's package", async () => {
    const cwd = scratch({
      "all.rhai": EVERY_LIBRARY.script,
      "one.mjs": `import { float } from "rhaikit";
        export default { init: (module) => module.setVar("ONE", float(1)) };`,
    });
    const rhaikit = (...args: string[]) => start(node, [launcherIn(project), ...args], cwd);
    expect(await rhaikit("all.rhai")).toEqual({ code: 0, stdout: EVERY_LIBRARY.prints, stderr: "" });
    expect(await rhaikit("eval", "--package=./one.mjs", "ONE")).toEqual({
      code: 0,
      stdout: "1.0\n",
      stderr: "",
    });
    expect(outputOf(await rhaikit("--help"))).toContain("COMMANDS");
  });
});

describe.each([
  ["Bun", BUN, ["--no-install"]],
  ["Deno", DENO, ["run", "--allow-all", "--cached-only"]],
])("%s", (_, runtime, flags) => {
  test("passes the conformance cases", async () => {
    const folder = join(ROOT, "packages", "engine", "test", "fixtures", "conformance");
    const ofSci = join(ROOT, "packages", "sci", "test", "fixtures", "sci-compat.jsonl");
    const files = [...readdirSync(folder).map((name) => join(folder, name)), ofSci];
    const count = files.flatMap((file) => readFileSync(file, "utf8").trim().split("\n")).length;

    const printed = outputOf(await start(runtime, [...flags, "conformance.js", ...files], project));

    expect(JSON.parse(printed)).toEqual({ count, failures: [] });
  });

  test("runs the command, with every library", async () => {
    const cwd = scratch({ "all.rhai": EVERY_LIBRARY.script });
    const result = await start(runtime, [...flags, launcherIn(project), "all.rhai"], cwd);
    expect(outputOf(result)).toBe(EVERY_LIBRARY.prints);
  });
});
