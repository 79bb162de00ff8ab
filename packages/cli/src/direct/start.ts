import { evalCode } from "../scripts/eval.ts";
import { folderOf, isFolder, scriptsIn } from "../scripts/files.ts";
import { runScripts } from "../scripts/run.ts";
import { packageRequests } from "../session/package-requests.ts";
import { exitWith } from "../terminal/failures.ts";
import type { DirectRequest } from "./request.ts";

export { warmUp } from "./warm-up.ts";

function foldersOf(request: DirectRequest): string[] {
  if (request.kind === "eval") return [process.cwd()];
  return (isFolder(request.target) ? scriptsIn(request.target) : [request.target]).map(folderOf);
}

/** Not if package.json lists packages: they import the engine's ES module, and this is another copy. */
export function canStart(request: DirectRequest): boolean {
  try {
    return foldersOf(request).every((folder) => packageRequests({}, folder).length === 0);
  } catch {
    // The full command meets the same fault, and reports it.
    return false;
  }
}

export function start(request: DirectRequest): Promise<void> {
  const running = request.kind === "eval" ? evalCode(request.code, {}) : runScripts(request.target, request);
  return running.catch(exitWith);
}
