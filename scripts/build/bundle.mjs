// Bundles a package into dist/, because one file loads several times faster than many.
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { asciiOnly, root } from "../workspace.mjs";
import { LIBRARIES_FILE, Libraries } from "./libraries.mjs";
import { pathToSibling } from "./siblings.mjs";

/** @returns {import("esbuild").Plugin} */
function siblingsFrom(dist) {
  return {
    name: "siblings",
    setup(build) {
      build.onResolve({ filter: /^@rhaikit\// }, ({ path }) => ({
        path: pathToSibling(path, dist, "default"),
        external: true,
      }));
    },
  };
}

/** A package's own `build.mjs` may generate sources, and its default export may give esbuild options. */
async function prepare(folder) {
  const hook = join(folder, "build.mjs");
  return existsSync(hook) ? (await import(pathToFileURL(hook).href)).default?.() : undefined;
}

/** A chunk's name changes with its contents, so old ones would pile up. */
function removeScripts(dist) {
  for (const name of readdirSync(dist)) {
    if (name.endsWith(".js") || name === LIBRARIES_FILE) rmSync(join(dist, name));
  }
}

/**
 * Every bundle lies directly in dist/.
 * @param {import("../workspace.mjs").Workspace} workspace
 */
export async function bundle(workspace) {
  const dist = join(workspace.folder, "dist");
  const libraries = new Libraries(workspace);
  const { plugins = [], ...options } = (await prepare(workspace.folder)) ?? {};
  const { outputFiles } = await build({
    absWorkingDir: workspace.folder,
    entryPoints: ["src/index.ts"],
    entryNames: "[name]",
    outdir: dist,
    bundle: true,
    packages: "external",
    plugins: [libraries.plugin, siblingsFrom(dist), ...plugins],
    define: libraries.define,
    platform: "neutral",
    format: "esm",
    target: "node20",
    logLevel: "warning",
    write: false,
    ...options,
  });
  mkdirSync(dist, { recursive: true });
  removeScripts(dist);
  for (const { path, text } of outputFiles) writeFileSync(path, asciiOnly(libraries.linked(text)));
  if (outputFiles.some(({ text }) => libraries.linked(text) !== text))
    writeFileSync(join(dist, LIBRARIES_FILE), libraries.source());
  // A package can be installed alone, and npm packs nothing from outside its folder.
  copyFileSync(join(root, "LICENSE"), join(dist, "LICENSE"));
}
