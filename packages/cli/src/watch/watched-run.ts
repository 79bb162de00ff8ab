// The program that `--watch` starts for each run.
import { fs } from "../builtins.ts";
import { runScripts } from "../scripts/run.ts";
import type { Session } from "../session/session.ts";
import { exitWith } from "../terminal/failures.ts";
import { REPORT_DESCRIPTOR, stampOf } from "./stamp.ts";

const reported = new Set<string>();

function reportFiles(files: readonly string[]): void {
  for (const file of files.filter((file) => !reported.has(file))) {
    reported.add(file);
    fs.writeSync(REPORT_DESCRIPTOR, `${JSON.stringify([file, stampOf(file)])}\n`);
  }
}

/** Each import is reported as it happens, since the run may never end. */
function reportDependencies({ engine, resolver, packages }: Session): void {
  reportFiles(packages.map(({ file }) => file));
  engine.setModuleResolver({
    resolve(...request) {
      try {
        return resolver.resolve(...request);
      } finally {
        reportFiles(resolver.files);
      }
    },
  });
}

const [target, options] = process.argv.slice(2);
await runScripts(target, JSON.parse(options), reportDependencies).catch(exitWith);
