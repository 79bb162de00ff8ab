import { Precompiled } from "./direct/precompiled.ts";
import { type DirectRequest, directRequest } from "./direct/request.ts";
import { releaseClosedTerminal } from "./terminal/hang-up.ts";

/** A shell can stand in a folder that has since been removed, and then no path can be resolved. */
function hasWorkingFolder(): boolean {
  try {
    return process.cwd() !== "";
  } catch {
    return false;
  }
}

/** Gives whether it could. */
async function runDirectly(request: DirectRequest): Promise<boolean> {
  const precompiled = new Precompiled();
  const direct = precompiled.require<typeof import("./direct/start.ts")>("cli");
  if (!direct.canStart(request)) return false;
  process.on("exit", () => precompiled.storeCaches(direct.warmUp));
  await direct.start(request);
  return true;
}

/** Runs the `rhaikit` command with these arguments. It sets the process's exit code, or ends the process. */
export async function main(argv: readonly string[]): Promise<void> {
  if (!hasWorkingFolder()) {
    console.error("error: the working folder no longer exists");
    process.exit(1);
  }
  process.on("exit", releaseClosedTerminal);
  // Loading oclif takes longer than all the rest of a start, so a run without flags goes round it.
  const request = directRequest(argv);
  if (!request || !(await runDirectly(request))) await (await import("./dispatch.ts")).dispatch(argv);
}
