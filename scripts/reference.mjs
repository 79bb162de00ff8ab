// usage: node scripts/reference.mjs
// Writes docs/reference/ from the declarations of every function that the CLI's engine has.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createEngine, generateDocs } from "rhaikit";
import { root } from "./workspace.mjs";

const folder = join(root, "docs", "reference");
const pages = generateDocs(await createEngine());

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, text] of Object.entries(pages)) writeFileSync(join(folder, name), text);
