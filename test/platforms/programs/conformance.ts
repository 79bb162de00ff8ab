// usage: RUNTIME conformance.js FILE.jsonl...
// Prints how many cases ran, and those whose output, value or error is not the recorded one.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Engine, RhaiError, SciPackage, SourceModuleResolver } from "rhaikit";

function outcomeOf({ script, modules = {} }, withSci: boolean) {
  const output: string[] = [];
  const engine = new Engine().setModuleResolver(new SourceModuleResolver(modules));
  engine.onPrint((text) => output.push(text)).onDebug((text) => output.push(text));
  if (withSci) engine.registerGlobalModule(new SciPackage().asSharedModule());
  try {
    return { output, value: engine.toDebug(engine.evalValue(script)) };
  } catch (error) {
    if (!(error instanceof RhaiError)) throw error;
    return { output, kind: error.kind, line: error.line };
  }
}

let count = 0;
const failures = [];
for (const file of process.argv.slice(2)) {
  for (const row of readFileSync(file, "utf8").split("\n").filter(Boolean)) {
    const { name, output, value, error, ...given } = JSON.parse(row);
    const seen = outcomeOf(given, basename(file).startsWith("sci"));
    const recorded = Object.entries({ output, value, line: error?.line }).filter(([, part]) => part != null);
    const agrees =
      seen.kind === error?.kind && recorded.every(([key, part]) => isDeepStrictEqual(seen[key], part));
    if (!agrees) failures.push({ name, seen, recorded, error });
    count++;
  }
}
console.log(JSON.stringify({ count, failures }));
