// usage: RUNTIME examples.js CASES.json
// Runs each script in a new folder beside the cases, and prints what its `// =>` lines should be and were.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { createEngine } from "rhaikit";
import { observe } from "../../support/observe.ts";

const casesFile = resolve(process.argv[2]);
const nowhere = { write() {} };

async function outcomeOf({ code, files }, cwd: string) {
  for (const [name, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  try {
    return await observe(await createEngine({ cwd, stdout: nowhere, stderr: nowhere }), code);
  } catch (error) {
    return { seen: error.message, expected: "no error" };
  }
}

const outcomes = [];
for (const [index, example] of JSON.parse(readFileSync(casesFile, "utf8")).entries()) {
  const cwd = join(dirname(casesFile), String(index));
  mkdirSync(cwd);
  outcomes.push(await outcomeOf(example, cwd));
}
console.log(JSON.stringify(outcomes));
