// How a fenced block of the manual is checked. docs.test.ts says what its marks mean.
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { engineInScratch, expectScriptHolds, isolatedEnvironment } from "./expectations.ts";
import type { Block } from "./markdown.ts";
import { LAUNCHER, type Result, run } from "./processes.ts";
import { type Files, ROOT, scratch, writeFiles } from "./project.ts";

/** A README and docs/, with the examples/ beside them. */
export interface Manual {
  readonly root: string;
  readonly blocks: readonly Block[];
}

const isFile = ({ marks }: Block) => marks.some((mark) => mark.startsWith("file="));

/** A folder in which "rhaikit" is installed. */
export function project(files: Files): string {
  const folder = scratch({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules", "rhaikit"), "junction");
  return folder;
}

function expectOutcome({ marks, output }: Block, { code, stdout, stderr }: Result): void {
  expect(code !== 0, stdout + stderr).toBe(marks.includes("fails"));
  if (output !== undefined) expect((stdout + stderr).trimEnd()).toBe(output.trimEnd());
}

async function checkScript(block: Block, { blocks }: Manual): Promise<void> {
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

async function checkShell(block: Block, { root }: Manual): Promise<void> {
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
    cpSync(join(root, "examples"), join(cwd, "examples"), { recursive: true });
  const env = { ...isolatedEnvironment(home), PATH: home + delimiter + process.env.PATH };
  const merged = `exec 2>&1\n${script.join("\n").replaceAll("npx rhaikit", "rhaikit")}`;
  expectOutcome(block, await run("sh", ["-e", "-c", merged], { cwd, env }));
}

function checkEditorConfiguration({ code }: Block): void {
  expect(code, "only the configuration of an editor may be in this language").toMatch(/rhaikit[\s\S]*lsp/);
}

const CHECKS: Record<string, (block: Block, manual: Manual) => void | Promise<void>> = {
  rhai: checkScript,
  ts: checkProgram,
  js: checkProgram,
  sh: checkShell,
  json: ({ code }) => expect(() => JSON.parse(code)).not.toThrow(),
  lua: checkEditorConfiguration,
  toml: checkEditorConfiguration,
};

export const isOnlyText = (block: Block) =>
  block.language === "text" || (isFile(block) && !(block.language in CHECKS));

export async function checkBlock(block: Block, manual: Manual): Promise<void> {
  expect(Object.keys(CHECKS), "nothing checks a block in this language").toContain(block.language);
  await CHECKS[block.language](block, manual);
}

/** The TypeScript blocks must pass the strict type check. */
export async function checkTypes({ blocks }: Manual): Promise<void> {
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
}
