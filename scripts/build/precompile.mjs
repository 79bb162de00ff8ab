// Makes the copies of the packages that `run` and `eval` start from.
// packages/cli/src/direct/precompiled.ts says what they are.
import { createHash } from "node:crypto";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { asciiOnly, root } from "../workspace.mjs";

const CLI = join(root, "packages", "cli", "dist");
const SIBLING_ENTRY = /^\.\.\/\.\.\/(\w+)\/dist\/index\.js$/;

/**
 * @param {string} entry
 * @param {Set<string>} siblings Gains the packages that the entry links to.
 * @returns {Promise<string>}
 */
async function functionOf(entry, siblings) {
  const linkToCopy = ({ path }) => {
    const [, name] = SIBLING_ENTRY.exec(path);
    siblings.add(name);
    return { path: `@rhaikit/${name}`, external: true };
  };
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    packages: "external",
    external: ["#*"],
    plugins: [{ name: "siblings", setup: (build) => build.onResolve({ filter: SIBLING_ENTRY }, linkToCopy) }],
    absWorkingDir: root,
    format: "cjs",
    platform: "neutral",
    target: "node20",
    // A plain script has no loader of ES modules.
    supported: { "dynamic-import": false },
    define: { "import.meta": "importMeta" },
    minifyWhitespace: true,
    logLevel: "warning",
    write: false,
  });
  return asciiOnly(
    `(function (module, require, __filename, importMeta) {"use strict";${outputFiles[0].text}})`,
  );
}

/** Replaces the file in one step, as the command may be running. */
function store(name, source) {
  const digest = createHash("sha256").update(source).digest("hex").slice(0, 16);
  const file = join(CLI, "precompiled", `${name}.js`);
  writeFileSync(`${file}.${process.pid}`, `//${digest}\n${source}`);
  renameSync(`${file}.${process.pid}`, file);
}

export async function precompile() {
  mkdirSync(join(CLI, "precompiled"), { recursive: true });
  const siblings = new Set();
  store("cli", await functionOf(join(CLI, "direct.js"), siblings));
  for (const name of siblings)
    store(name, await functionOf(join(root, "packages", name, "dist", "index.js"), siblings));
  rmSync(join(CLI, "code-cache"), { recursive: true, force: true });
}
