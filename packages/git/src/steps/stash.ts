import { listNames, Problem } from "../errors.ts";
import type { Git } from "../process/git.ts";
import { listStashes } from "../queries/refs.ts";
import { findCommit } from "../queries/revisions.ts";
import { conflictedPaths, isClean, pathsOf, readWorkTree } from "../queries/work-tree.ts";
import { checkCount, checkMessage } from "../validate.ts";
import { refuseConflicts, refuseUnfinishedWork } from "./guards.ts";
import { memoryOf } from "./memory.ts";
import { fileAt, refuseToOverwrite } from "./obstacles.ts";
import type { Plan } from "./plan.ts";

/** Gives the new stash's commit, if there was anything to stash. */
async function pushStash(git: Git, message: string | undefined): Promise<string | undefined> {
  await refuseUnfinishedWork(git);
  const workTree = await readWorkTree(git, "--untracked-files=normal");
  refuseConflicts(pathsOf(workTree.changes.filter((change) => change.isConflicted)));
  if (isClean(workTree)) return undefined;
  const label = message !== undefined && `--message=${message}`;
  const report = await git.change(["stash", "push", "--include-untracked", label]);
  // Edits inside submodules and nested repos are changes that git does not stash.
  return report.startsWith("No local changes") ? undefined : findCommit(git, "refs/stash");
}

export function planStash({ message }: { message?: string }): Plan {
  if (message !== undefined) checkMessage(message);
  return {
    summary: "stash the changes",
    async perform(git) {
      const commit = await pushStash(git, message);
      memoryOf(git).stashes.push(commit);
      return commit !== undefined;
    },
  };
}

async function pop(git: Git, index: number, commit: string): Promise<void> {
  refuseConflicts(await conflictedPaths(git));
  // Git would restore the tracked files, and only then find that an untracked one cannot be.
  const untrackedPart = await findCommit(git, `${commit}^3`);
  if (untrackedPart !== undefined) {
    const paths = await git.records(["ls-tree", "-r", "-z", "--name-only", untrackedPart]);
    refuseToOverwrite(paths.filter((path) => fileAt(git, path)));
  }
  try {
    await git.change(["stash", "pop", `stash@{${index}}`]);
  } catch (error) {
    const conflicts = await conflictedPaths(git);
    if (conflicts.length === 0) throw error;
    throw new Problem("conflict", `the stash conflicts in ${listNames(conflicts)}`, {
      advice: "The stash is kept. Resolve the conflicts in those files, or give up with reset().",
    });
  }
}

async function popAt(git: Git, index: number): Promise<boolean> {
  const stash = (await listStashes(git)).at(index);
  if (stash === undefined) throw new Problem("not_found", `there is no stash ${index}`);
  await pop(git, index, stash.commit);
  const remembered = memoryOf(git).stashes;
  if (remembered.includes(stash.commit)) remembered.splice(remembered.lastIndexOf(stash.commit), 1);
  return true;
}

async function popOwn(git: Git): Promise<boolean> {
  const remembered = memoryOf(git).stashes;
  if (remembered.length === 0) {
    throw new Problem("not_found", "this run has no stash left to pop", {
      advice: "To pop an older one, give its index in stashes(), as in stash_pop(0).",
    });
  }
  const commit = remembered.at(-1);
  if (commit !== undefined) {
    const index = (await listStashes(git)).findIndex((stash) => stash.commit === commit);
    if (index < 0) throw new Problem("not_found", `this run's stash ${commit} was dropped by something else`);
    await pop(git, index, commit);
  }
  remembered.pop();
  return commit !== undefined;
}

export function planStashPop(index: number | undefined): Plan {
  checkCount("the index", index, 0);
  return {
    summary: index === undefined ? "pop the stash" : `pop stash ${index}`,
    perform: (git) => (index === undefined ? popOwn(git) : popAt(git, index)),
  };
}
