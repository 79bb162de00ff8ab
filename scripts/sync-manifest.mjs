// usage: npm run sync
// Writes the exports and dependencies of the packages into the root's package.json.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { derivedFields } from "./build/root-manifest.mjs";
import { readJson, root } from "./workspace.mjs";

const file = join(root, "package.json");
writeFileSync(file, `${JSON.stringify({ ...readJson(file), ...derivedFields() }, undefined, 2)}\n`);
