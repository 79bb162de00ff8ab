import type { Git } from "../process/git.ts";
import { type Operation, unfinishedOperation } from "./operation.ts";
import { isClean, pathsOf, readWorkTree } from "./work-tree.ts";

export interface Status {
  /** Absent when HEAD is detached. */
  branch: string | undefined;
  upstream: string | undefined;
  upstreamGone: boolean;
  ahead: number;
  behind: number;
  clean: boolean;
  staged: string[];
  modified: string[];
  untracked: string[];
  conflicted: string[];
  operation: Operation | undefined;
}

export async function readStatus(git: Git): Promise<Status> {
  const workTree = await readWorkTree(git, "--renames");
  const { head, branch, upstream, distance, changes, untracked } = workTree;
  return {
    branch,
    upstream,
    // The clone of an empty remote has an upstream that never existed.
    upstreamGone: upstream !== undefined && distance === undefined && head !== undefined,
    ahead: distance?.ahead ?? 0,
    behind: distance?.behind ?? 0,
    clean: isClean(workTree),
    staged: pathsOf(changes.filter((change) => change.isStaged)),
    modified: pathsOf(changes.filter((change) => change.isModified)),
    untracked,
    conflicted: pathsOf(changes.filter((change) => change.isConflicted)),
    operation: (await unfinishedOperation(git)) ?? (git.hasState("BISECT_LOG") ? "bisect" : undefined),
  };
}

export async function hasChanges(git: Git): Promise<boolean> {
  return !isClean(await readWorkTree(git, "--untracked-files=normal", "--no-ahead-behind"));
}
