import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export interface Case {
  name: string;
  script: string;
  modules?: Record<string, string>;
  error?: { kind: string };
}

const CONFORMANCE = new URL("../../engine/test/fixtures/conformance/", import.meta.url);

export const CASES: Case[] = readdirSync(CONFORMANCE).flatMap((file) =>
  readFileSync(new URL(file, CONFORMANCE), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)),
);

const EXAMPLES = new URL("../../../examples/", import.meta.url);

export const EXAMPLE_FILES = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".rhai") && !file.endsWith(".d.rhai"))
  .map((file) => realpathSync(new URL(file.replaceAll("\\", "/"), EXAMPLES)));

/** Runs `round` once, and then again for as long as RHAIKIT_FUZZ_SECONDS asks. It gets a seeded die. */
export function rounds(round: (roll: (sides: number) => number) => void): void {
  let state = Number(process.env.RHAIKIT_SEED ?? 1) % 2147483647 || 1;
  const roll = (sides: number) => {
    state = (state * 48271) % 2147483647;
    return state % sides;
  };
  const end = Date.now() + 1000 * Number(process.env.RHAIKIT_FUZZ_SECONDS ?? 0);
  do round(roll);
  while (Date.now() < end);
}

export function folderWith(files: Record<string, string>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rhaikit-tools-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
