// Checks every fenced block of the README and docs/. After its language, a fence may have these marks:
//   file=NAME  the blocks below it on the page find it as that file
//   fails      it must fail
//   trap       it shows a trap, of which `check` warns
//   output     it is all that the `sh`, `ts` or `js` block above it prints
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { createEngine } from "rhaikit";
import { describe, expect, test } from "vitest";
import { engineInScratch, expectScriptHolds, isolatedEnvironment } from "./support/expectations.ts";
import { type Block, blocksOf, manualBlocks } from "./support/markdown.ts";
import { LAUNCHER, type Result, run } from "./support/processes.ts";
import { type Files, ROOT, scratch, writeFiles } from "./support/project.ts";

const blocks = manualBlocks();
const isFile = ({ marks }: Block) => marks.some((mark) => mark.startsWith("file="));

/** A folder in which "rhaikit" is installed. */
function project(files: Files): string {
  const folder = scratch({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules", "rhaikit"), "junction");
  return folder;
}

function expectOutcome({ marks, output }: Block, { code, stdout, stderr }: Result): void {
  expect(code !== 0, stdout + stderr).toBe(marks.includes("fails"));
  if (output !== undefined) expect((stdout + stderr).trimEnd()).toBe(output.trimEnd());
}

async function checkScript(block: Block): Promise<void> {
  const engine = await engineInScratch(block.files);
  // A file is there for a later block, which may give it arguments or another engine.
  if (isFile(block))
    return expect(
      blocks.some((other) => usesFileOf(other, block)),
      "no block uses it",
    ).toBe(true);
  if (block.marks.includes("fails")) await expect(engine.runAsync(block.code)).rejects.toThrow();
  else await expectScriptHolds(engine, block.code);
}

function usesFileOf(user: Block, provider: Block): boolean {
  const [name] = Object.entries(provider.files).findLast(([, code]) => code === provider.code) ?? [""];
  const stem = name.replace(/\.\w+$/, "");
  return user !== provider && user.files[name] === provider.code && user.code.includes(stem);
}

async function checkProgram(block: Block): Promise<void> {
  const { code } = transformSync(block.code, { loader: "ts", target: "node20" });
  const cwd = project({ ...block.files, "block.mjs": code });
  expectOutcome(
    block,
    await run(process.execPath, ["block.mjs"], { cwd, env: isolatedEnvironment(scratch()) }),
  );
}

/** Commands that set up or test the project are run by the install tests; here, what they name must exist. */
function checkProjectCommand(line: string): void {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const [program, first, second] = line.replace(/^(\w+=\S+ +)*/, "").split(/\s+/);
  if (program === "npm" && first === "run") expect(Object.keys(scripts)).toContain(second);
  else if (program === "npm")
    expect(["ci", "install", "link", "pack", ...Object.keys(scripts)]).toContain(first);
  else if (program === "node" || program === "bash") expect(existsSync(join(ROOT, first)), first).toBe(true);
  else expect(`${program} ${first}`).toMatch(/^(cd |git clone$|\.ci\/run )/);
}

async function checkShell(block: Block): Promise<void> {
  const lines = block.code.split("\n").filter((line) => /^[^#\s]/.test(line));
  const isAboutProject = (line: string) =>
    /^(\w+=\S+ +)*(npm|node|bash|cd|git clone|\.ci\/run)( |$)/.test(line);
  const script = block.code.split("\n").filter((line) => !isAboutProject(line));
  lines.filter(isAboutProject).forEach(checkProjectCommand);
  if (lines.every(isAboutProject)) return;

  const home = scratch();
  const command = `#!/bin/sh\nexec '${process.execPath}' '${LAUNCHER}' "$@"\n`;
  chmodSync(join(writeFiles(home, { rhaikit: command }), "rhaikit"), 0o755);
  const cwd = scratch(block.files);
  if (block.code.includes("examples/"))
    cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  const env = { ...isolatedEnvironment(home), PATH: home + delimiter + process.env.PATH };
  const merged = `exec 2>&1\n${script.join("\n").replaceAll("npx rhaikit", "rhaikit")}`;
  expectOutcome(block, await run("sh", ["-e", "-c", merged], { cwd, env }));
}

function checkEditorConfiguration({ code }: Block): void {
  expect(code, "only the configuration of an editor may be in this language").toMatch(/rhaikit[\s\S]*lsp/);
}

const CHECKS: Record<string, (block: Block) => void | Promise<void>> = {
  rhai: checkScript,
  ts: checkProgram,
  js: checkProgram,
  sh: checkShell,
  json: ({ code }) => expect(() => JSON.parse(code)).not.toThrow(),
  lua: checkEditorConfiguration,
  toml: checkEditorConfiguration,
};

const isOnlyText = (block: Block) =>
  block.language === "text" || (isFile(block) && !(block.language in CHECKS));

// The function reference is made of these, and reference-examples.test.ts runs them.
const functions = (await createEngine()).functions({ standard: true });
const registered = new Set(functions.map(({ example }) => example?.trim()));
const isRunElsewhere = ({ language, code }: Block) => language === "rhai" && registered.has(code.trim());

const toCheck = blocks.filter((block) => !isOnlyText(block) && !isRunElsewhere(block));

test.for(toCheck)("$place ($language)", async (block, { skip }) => {
  skip(block.language === "sh" && process.platform === "win32");
  expect(Object.keys(CHECKS), "nothing checks a block in this language").toContain(block.language);
  await CHECKS[block.language](block);
});

test("the TypeScript blocks pass the strict type check", async () => {
  const programs = blocks.filter(({ language }) => language === "ts");
  const files = Object.fromEntries(
    programs.map(({ place, code }) => [`${place.replace(/\W/g, "_")}.ts`, code]),
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "nodenext",
    target: "es2023",
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules", "@types")],
  };
  const cwd = project({
    ...files,
    "tsconfig.json": JSON.stringify({ compilerOptions, files: Object.keys(files) }),
  });
  const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
  const tsc = join(dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin.tsc);
  expect(await run(process.execPath, [tsc], { cwd })).toMatchObject({ code: 0, stdout: "" });
});

describe("the checks themselves", () => {
  const check = async (markdown: string) => {
    const [block] = blocksOf("page.md", markdown);
    await CHECKS[block.language](block);
  };

  test.for([
    ["a wrong value", "```rhai\n1 + 1 // => 3\n2\n```"],
    ["a wrong variable", "```rhai\nlet x = 1.0; // => 1\n```"],
    ["a line that never runs", "```rhai\nif false {\n 1 // => 1\n}\n2 // => 2\n```"],
    ["a failing script", "- item\n  ```rhai\n  nope()\n  ```"],
    ["a script that should fail", "```rhai fails\n1\n```"],
    ["a failing program", "```ts\nthrow 1;\n```"],
    ["wrong output", "```ts\nconsole.log(1);\n```\n```text output\n2\n```"],
    ["a failing command", "```sh\nrhaikit eval 'nope()'\ntrue\n```"],
    ["a missing npm script", "```sh\nnpm run nope\n```"],
  ])("catch %s", async ([, markdown]) => {
    await expect(check(markdown)).rejects.toThrow();
  });
});
