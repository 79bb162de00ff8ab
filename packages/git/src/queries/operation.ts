import type { Git } from "../process/git.ts";
import { findCommits } from "./revisions.ts";

/** Something that was begun and not finished. Each is also the name of its git command. */
export type Operation = "merge" | "rebase" | "am" | "cherry-pick" | "revert" | "bisect";

/** These are files however a repo stores its refs. In order of precedence: a rebase may stop in a merge. */
const MARKING_FILES: readonly [file: string, operation: Operation][] = [
  ["rebase-apply/applying", "am"],
  ["rebase-apply", "rebase"],
  ["rebase-merge", "rebase"],
  ["MERGE_HEAD", "merge"],
];

/** These are refs, which in reftable storage only git can read. */
export const MARKING_REFS = ["REVERT_HEAD", "CHERRY_PICK_HEAD"];

/** `refs` has those of `MARKING_REFS` that exist. Leaves out a bisection, which holds no half-made commit. */
export function operationMarkedBy(git: Git, refs: ReadonlyMap<string, string>): Operation | undefined {
  const byFile = MARKING_FILES.find(([file]) => git.hasState(file))?.[1];
  if (byFile !== undefined) return byFile;
  if (refs.has("REVERT_HEAD")) return "revert";
  return refs.has("CHERRY_PICK_HEAD") || git.hasState("sequencer") ? "cherry-pick" : undefined;
}

export async function unfinishedOperation(git: Git): Promise<Operation | undefined> {
  return operationMarkedBy(git, await findCommits(git, MARKING_REFS));
}
