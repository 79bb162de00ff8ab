import { listNames, noting, Problem } from "../errors.ts";
import { tidyInterruptedMove } from "../move/move-head.ts";
import { fileAt, refuseToOverwrite } from "../move/obstacles.ts";
import type { Git } from "../process/git.ts";
import { listStashes } from "../queries/refs.ts";
import { findCommit, pathsBetween } from "../queries/revisions.ts";
import { conflictedPaths, isClean, pathsOf, readWorkTree } from "../queries/work-tree.ts";
import { checkCount, checkMessage } from "../validate.ts";
import { hasStagedChanges } from "./commit.ts";
import { refuseConflicts, refuseUnfinishedWork } from "./guards.ts";
import { memoryOf } from "./memory.ts";
import type { Plan } from "./plan.ts";

/** Tells whether there was anything to stash. */
async function pushStash(git: Git, message: string | undefined): Promise<boolean> {
  await tidyInterruptedMove(git);
  await refuseUnfinishedWork(git);
  const workTree = await readWorkTree(git, "--untracked-files=normal");
  refuseConflicts(pathsOf(workTree.changes.filter((change) => change.isConflicted)));
  const { stashes } = memoryOf(git);
  if (isClean(workTree)) {
    stashes.push(undefined);
    return false;
  }

  const before = await findCommit(git, "refs/stash");
  const label = message !== undefined && `--message=${message}`;
  const note = () => "If edits are missing, they are in the stash: `git stash pop --index` brings them back.";
  return noting(note, async () => {
    await git.change(["stash", "push", "--include-untracked", label]);
    const after = await findCommit(git, "refs/stash");
    // Edits inside submodules and nested repos are changes that git does not stash.
    stashes.push(after === before ? undefined : after);
    return after !== before;
  });
}

export function planStash({ message }: { message?: string }): Plan {
  if (message !== undefined) checkMessage(message);
  return { summary: "stash the changes", perform: (git) => pushStash(git, message) };
}

async function popWithIndex(git: Git, index: number, commit: string): Promise<void> {
  const stash = `stash@{${index}}`;
  if ((await pathsBetween(git, `${commit}^1`, `${commit}^2`)).length === 0) {
    await git.change(["stash", "pop", stash]);
    return;
  }
  // Git would unstage whatever has been staged since, and then may fail.
  if (!(await hasStagedChanges(git))) {
    try {
      await git.change(["stash", "pop", "--index", stash]);
      return;
    } catch (error) {
      if (!(error instanceof Problem && /conflicts in index/i.test(error.explanation.gitSaid ?? "")))
        throw error;
    }
  }
  await git.change(["stash", "pop", stash]);
  git.warn(
    "the stashed edits are back, but what was staged among them no longer fits the index, and is unstaged",
  );
}

async function pop(git: Git, index: number, commit: string): Promise<void> {
  await tidyInterruptedMove(git);
  refuseConflicts(await conflictedPaths(git));
  // Git would restore the tracked files, and only then find that an untracked one cannot be.
  const untrackedPart = await findCommit(git, `${commit}^3`);
  if (untrackedPart !== undefined) {
    const paths = await git.records(["ls-tree", "-r", "-z", "--name-only", untrackedPart]);
    refuseToOverwrite(paths.filter((path) => fileAt(git, path)));
  }
  try {
    await popWithIndex(git, index, commit);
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
