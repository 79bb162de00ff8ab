import { listNames, Problem } from "../errors.ts";
import { DIRTY_ADVICE } from "../process/diagnose.ts";
import type { Git } from "../process/git.ts";
import { type Operation, unfinishedOperation } from "../queries/operation.ts";
import { currentBranch } from "../queries/revisions.ts";
import { conflictedPaths, pathsOf, readWorkTree } from "../queries/work-tree.ts";

export function detachedHead(): Problem {
  return new Problem("detached", "HEAD is not on a branch", {
    advice: "Check out a branch, or start one here with checkout(name, #{create: true}).",
  });
}

export async function requireBranch(git: Git): Promise<string> {
  const branch = await currentBranch(git);
  if (branch === undefined) throw detachedHead();
  return branch;
}

export function refuseConflicts(paths: readonly string[]): void {
  if (paths.length === 0) return;
  throw new Problem("conflict", `there are unresolved conflicts in ${listNames(paths)}`, {
    advice: "Resolve and stage them, or give up with reset().",
  });
}

/** A step that aborts its own merge on failure must never find someone else's. */
export async function refuseUnfinishedWork(git: Git): Promise<void> {
  await refuseOperation(git, await unfinishedOperation(git));
}

export async function refuseOperation(git: Git, operation: Operation | undefined): Promise<void> {
  if (operation === undefined) return;
  refuseConflicts(await conflictedPaths(git));
  throw new Problem("conflict", `an unfinished ${operation} is in progress`, {
    advice: "Finish it, or give it up with reset().",
  });
}

/** For a switch that the script did not spell out, which would take someone's work to another branch. */
export async function refuseEdits(git: Git, situation: string): Promise<void> {
  const { changes, untracked } = await readWorkTree(git, "--ignore-submodules=all");
  // No commit takes a nested repo.
  const paths = [...pathsOf(changes), ...untracked.filter((path) => !path.endsWith("/"))];
  if (paths.length === 0) return;
  throw new Problem("dirty", `${situation}, and has changes to ${listNames(paths)}`, {
    advice: DIRTY_ADVICE,
  });
}
