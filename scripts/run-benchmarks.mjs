// usage: npm run bench [NAME [ARGUMENTS...]]
// Runs one benchmark of scripts/bench/, or all of them in turn.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./workspace.mjs";

const folder = join(root, "scripts", "bench");
const modules = readdirSync(folder).filter((file) => file.endsWith(".mjs"));
const texts = modules.map((file) => readFileSync(join(folder, file), "utf8"));
// A module that another one imports is a helper.
const names = modules
  .filter((file) => !texts.some((text) => text.includes(`from "./${file}"`)))
  .map((file) => file.slice(0, -".mjs".length))
  .sort();

const [wanted, ...args] = process.argv.slice(2);
if (wanted !== undefined && !names.includes(wanted)) {
  console.error(`There is no benchmark ${wanted}; the benchmarks are ${names.join(", ")}.`);
  process.exit(2);
}

for (const name of wanted === undefined ? names : [wanted]) {
  console.log(`\n# ${name}\n`);
  const { status } = spawnSync(process.execPath, [join(folder, `${name}.mjs`), ...args], {
    cwd: root,
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
