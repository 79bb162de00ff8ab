// usage: node scripts/build.mjs [--no-types] [PACKAGE...]
// Bundles each package into dist/, then type-checks it and writes its declarations.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { bundle } from "./build/bundle.mjs";
import { writeDeclarations } from "./build/declarations.mjs";
import { precompile } from "./build/precompile.mjs";
import { driftedFields } from "./build/root-manifest.mjs";
import { packages, readJson, root } from "./workspace.mjs";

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

const drifted = driftedFields(readJson(join(root, "package.json")));
if (drifted.length > 0) {
  console.error(`package.json lags behind the packages in ${drifted.join(", ")}: run \`npm run sync\`.`);
  process.exit(1);
}

for (const workspace of packages) {
  if (wanted.length > 0 && !wanted.includes(workspace.name)) continue;
  await bundle(workspace);
  if (!flags["no-types"] && !writeDeclarations(workspace)) process.exitCode = 1;
}

// The command's precompiled copies must never lag behind a package.
if (packages.every(({ folder }) => existsSync(join(folder, "dist", "index.js")))) await precompile();
