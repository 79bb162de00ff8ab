/**
 * Everything that programs and scripts may rely on, as listed in snapshots/surface.txt.
 * RHAIKIT_EXTEND_SURFACE=1 adds what is new to the list. Nothing takes a line off it.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { createEngine, type FunctionInfo, IterPackage } from "rhaikit";
import { expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { COMMANDS } from "../packages/cli/dist/commands.js";
import { describeExport, entryOf, exportedNames } from "./support/declarations.ts";

const LISTING = new URL("snapshots/surface.txt", import.meta.url);

function typeScriptLines(): string[] {
  const parts = Object.keys(manifest.exports)
    .filter((path) => /^\.\/\w+$/.test(path))
    .map((path) => path.slice(2));
  const ofParts = parts.flatMap((part) =>
    exportedNames(entryOf(part)).flatMap((name) =>
      describeExport(entryOf(part), name).map((line) => `rhaikit/${part} ${line}`),
    ),
  );
  const inParts = new Set(parts.flatMap((part) => exportedNames(entryOf(part))));
  const root = entryOf("distribution");
  const ofRoot = exportedNames(root).flatMap((name) =>
    inParts.has(name) ? [name] : describeExport(root, name),
  );
  return [...ofParts, ...ofRoot.map((line) => `rhaikit ${line}`)];
}

function signature({ role, name, params, rest }: FunctionInfo): string {
  const types = [...params.map(({ type }) => type), ...(rest ? [`...${rest.type}`] : [])];
  return `script ${role} ${name}(${types.join(", ")})`;
}

async function scriptLines(): Promise<string[]> {
  const engine = (await createEngine()).registerGlobalModule(new IterPackage().asSharedModule());
  const constants = engine
    .describe()
    .flatMap((module) => module.variables.map(({ name }) => `script constant ${name}`));
  return [...engine.functions({ standard: true }).map(signature), ...constants];
}

function commandLines(): string[] {
  return Object.entries(COMMANDS).flatMap(([name, command]) => [
    `cli ${name}`,
    ...Object.entries(command.flags ?? {}).map(
      ([flag, { type, char }]) => `cli ${name} --${flag}${char ? ` -${char}` : ""} (${type})`,
    ),
  ]);
}

const current = new Set([...typeScriptLines(), ...(await scriptLines()), ...commandLines()]);
const listed = new Set(readFileSync(LISTING, "utf8").split(/\r?\n/).filter(Boolean));

if (process.env.RHAIKIT_EXTEND_SURFACE) {
  for (const line of current) listed.add(line);
  writeFileSync(LISTING, `${[...listed].sort().join("\n")}\n`);
}

test("nothing that has been released is gone or changed", () => {
  expect([...listed].filter((line) => !current.has(line))).toEqual([]);
});

test("all that is public is listed", () => {
  expect([...current].filter((line) => !listed.has(line))).toEqual([]);
});
