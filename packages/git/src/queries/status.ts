import type { Git } from "../process/git.ts";
import { isClean, pathsOf, readWorkTree } from "./work-tree.ts";

/** Something that was begun and not finished. Each is also the name of its git command. */
export type Operation = "merge" | "rebase" | "am" | "cherry-pick" | "revert" | "bisect";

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

/** In order of precedence: a rebase may be stopped in a merge. */
const OPERATION_MARKERS: readonly [file: string, operation: Operation][] = [
  ["rebase-apply/applying", "am"],
  ["rebase-apply", "rebase"],
  ["rebase-merge", "rebase"],
  ["MERGE_HEAD", "merge"],
  ["REVERT_HEAD", "revert"],
  ["CHERRY_PICK_HEAD", "cherry-pick"],
  ["sequencer", "cherry-pick"],
];

/** Leaves out a bisection, which holds no half-made commit. */
export function unfinishedOperation(git: Git): Operation | undefined {
  return OPERATION_MARKERS.find(([file]) => git.hasState(file))?.[1];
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
    operation: unfinishedOperation(git) ?? (git.hasState("BISECT_LOG") ? "bisect" : undefined),
  };
}

export async function hasChanges(git: Git): Promise<boolean> {
  return !isClean(await readWorkTree(git, "--untracked-files=normal", "--no-ahead-behind"));
}
