// usage: node scripts/build.mjs [--no-types] [PACKAGE...]
// Bundles each package into dist/, because one file loads several times faster than many,
// then type-checks it and writes its declarations.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { asciiOnly, packages, readJson, root } from "./workspace.mjs";

async function bundle(folder, options) {
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: ["src/index.ts"],
    outdir: "dist",
    bundle: true,
    packages: "external",
    platform: "neutral",
    format: "esm",
    target: "node20",
    logLevel: "warning",
    write: false,
    ...options,
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, asciiOnly(text));
  }
}

/** A package's own `build.mjs` may generate sources, and its default export may give esbuild options. */
async function buildPackage(folder) {
  const hook = join(folder, "build.mjs");
  const prepare = existsSync(hook) ? (await import(pathToFileURL(hook).href)).default : undefined;
  await bundle(folder, await prepare?.());
  // Each package can be installed alone, and npm packs nothing from outside its folder.
  copyFileSync(join(root, "LICENSE"), join(folder, "dist", "LICENSE"));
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

const names = packages.map(({ name }) => name);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no package ${unknown}; the packages are ${names.join(", ")}.`);
  process.exit(2);
}

for (const { name, folder } of packages) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  await buildPackage(folder);
  if (!flags["no-types"] && !checkTypes(folder)) process.exitCode = 1;
}

// The command's precompiled copies must never lag behind a package.
if (packages.every(({ folder }) => existsSync(join(folder, "dist", "index.js")))) {
  const { status } = spawnSync(process.execPath, [join(root, "scripts", "precompile.mjs")], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
