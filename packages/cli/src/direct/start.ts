import { evalCode } from "../scripts/eval.ts";
import { folderOf, isFolder, scriptsIn } from "../scripts/files.ts";
import { runScripts } from "../scripts/run.ts";
import { packageRequests } from "../session/package-requests.ts";
import { exitWith } from "../terminal/failures.ts";
import type { DirectRequest } from "./request.ts";

export { directRequest } from "./request.ts";
export { warmUp } from "./warm-up.ts";

function foldersOf(request: DirectRequest): string[] {
  if (request.kind === "eval") return [process.cwd()];
  return (isFolder(request.target) ? scriptsIn(request.target) : [request.target]).map(folderOf);
}

/** A user's packages import the engine's ES module, so they cannot run on its precompiled copy. */
export function needsPackages(request: DirectRequest): boolean {
  try {
    return foldersOf(request).some((folder) => packageRequests(request.options, folder).length > 0);
  } catch {
    // The run meets the same fault and reports it, maybe after scripts that do need packages.
    return true;
  }
}

export function start(request: DirectRequest): Promise<void> {
  const running =
    request.kind === "eval"
      ? evalCode(request.code, request.options)
      : runScripts(request.target, request.options);
  return running.catch(exitWith);
}
