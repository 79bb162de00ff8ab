import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { npmWithRetry } from "../install/npm.ts";
import { ROOT, removeFolder } from "../support/project.ts";

/** Programs written against it keep working, and the files that it wrote keep opening. */
const RELEASE = "23fd764";

function buildRelease(folder: string): void {
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  npmWithRetry(folder, "ci", "--ignore-scripts");
  execFileSync(process.execPath, ["scripts/build.mjs", "--no-types"], { cwd: folder });
}

export default function setup({ provide }: TestProject): void {
  const folder = join(ROOT, "node_modules", ".cache", `rhaikit-${RELEASE}-${process.version}`);
  const stamp = join(folder, ".built");
  if (!existsSync(stamp)) {
    removeFolder(folder);
    buildRelease(folder);
    writeFileSync(stamp, "");
  }
  provide("release", folder);
}
