// usage: node scripts/build.mjs [--no-types] [PACKAGE...]
// Bundles each package into dist/, because one file loads several times faster than many,
// then type-checks it and writes its declarations.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** A package's own `build.mjs` may generate sources, and its default export may give esbuild options. */
async function optionsOf(folder) {
  const hook = join(folder, "build.mjs");
  return existsSync(hook) ? (await import(pathToFileURL(hook).href)).default() : {};
}

async function bundle(folder) {
  await build({
    absWorkingDir: folder,
    entryPoints: ["src/index.ts"],
    outdir: "dist",
    bundle: true,
    packages: "external",
    platform: "neutral",
    format: "esm",
    target: "node20",
    logLevel: "warning",
    ...(await optionsOf(folder)),
  });
}

function checkTypes(folder) {
  const manifest = createRequire(import.meta.url).resolve("typescript/package.json");
  const tsc = join(dirname(manifest), readJson(manifest).bin.tsc);
  return spawnSync(process.execPath, [tsc, "-p", folder], { stdio: "inherit" }).status === 0;
}

const { values: flags, positionals: wanted } = parseArgs({
  options: { "no-types": { type: "boolean" } },
  allowPositionals: true,
});

// The workspaces are listed in dependency order.
for (const workspace of readJson(join(root, "package.json")).workspaces) {
  if (wanted.length > 0 && !wanted.includes(basename(workspace))) continue;
  const folder = join(root, workspace);
  await bundle(folder);
  if (!flags["no-types"] && !checkTypes(folder)) process.exitCode = 1;
}
