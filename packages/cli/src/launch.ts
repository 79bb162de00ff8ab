import { isCommandName } from "./command-names.ts";
import { Precompiled } from "./direct/precompiled.ts";
import { releaseClosedTerminal } from "./terminal/hang-up.ts";

/** A shell can stand in a folder that has since been removed, and then no path can be resolved. */
function hasWorkingFolder(): boolean {
  try {
    return process.cwd() !== "";
  } catch {
    return false;
  }
}

/** Loading oclif takes longer than all the rest of a start, so a script goes round it. Gives whether it did. */
async function runDirectly(argv: readonly string[]): Promise<boolean> {
  const [first] = argv;
  if (first === undefined || (isCommandName(first) && first !== "run" && first !== "eval")) return false;
  const precompiled = new Precompiled();
  const direct = precompiled.require<typeof import("./direct/start.ts")>("cli");
  process.on("exit", () => precompiled.storeCaches(direct.warmUp));
  const request = direct.directRequest(argv);
  if (request === undefined) return false;
  const { start } = direct.needsPackages(request) ? await import("./direct/start.ts") : direct;
  await start(request);
  return true;
}

async function main(argv: readonly string[]): Promise<void> {
  if (!hasWorkingFolder()) {
    console.error("error: the working folder no longer exists");
    process.exit(1);
  }
  process.on("exit", releaseClosedTerminal);
  if (!(await runDirectly(argv))) await (await import("./index.ts")).dispatch(argv);
}

/** The event loop is empty, and Node would report success. */
function failUnfinished(): void {
  console.error("error: the script waits for something that can never happen");
  process.exit(1);
}

/** Runs the `rhaikit` command with these arguments. It sets the process's exit code, or ends the process. */
export async function launch(argv: readonly string[]): Promise<void> {
  process.on("beforeExit", failUnfinished);
  await main(argv);
  process.off("beforeExit", failUnfinished);
}
