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

export { property } from "../../engine/test/properties/fuzzing.ts";

export function folderWith(files: Record<string, string>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rhaikit-tools-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
