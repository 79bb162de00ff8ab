import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { readJson } from "../workspace.mjs";
import { pathToSibling } from "./siblings.mjs";

const SIBLING = /(?<=(?:from |import\(|import )")@rhaikit\/[^"]+/g;

function linkToSiblings(file) {
  const text = readFileSync(file, "utf8");
  const linked = text.replace(SIBLING, (specifier) =>
    pathToSibling(specifier, dirname(file), "types").replace(/\.d\.ts$/, ".ts"),
  );
  if (linked !== text) writeFileSync(file, linked);
}

/**
 * Type-checks a package, and writes its declarations to dist/types/.
 * @param {import("../workspace.mjs").Workspace} workspace
 * @returns {boolean} Whether it passed.
 */
export function writeDeclarations({ folder }) {
  const types = join(folder, "dist", "types");
  // Those of a file that is gone would stay, and be packed.
  rmSync(types, { recursive: true, force: true });
  const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
  const tsc = join(dirname(manifest), readJson(manifest).bin.tsc);
  const { status } = spawnSync(process.execPath, [tsc, "-p", folder], { stdio: "inherit" });
  for (const file of existsSync(types) ? readdirSync(types, { recursive: true }) : []) {
    if (file.endsWith(".d.ts")) linkToSiblings(join(types, file));
  }
  return status === 0;
}
