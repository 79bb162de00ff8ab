import { listNames, Problem } from "../errors.ts";
import type { Args, Git } from "../process/git.ts";
import { findCommit, pathsBetween, requireCommit } from "../queries/revisions.ts";
import { unfinishedOperation } from "../queries/status.ts";
import { conflictedPaths, pathsOf, readWorkTree } from "../queries/work-tree.ts";
import { checkRevisions } from "../validate.ts";
import { refuseUnfinishedWork } from "./guards.ts";
import { refuseToOverwrite, untrackedInTheWay } from "./obstacles.ts";
import type { Plan } from "./plan.ts";
import { takingSubmodulesAlong } from "./submodules.ts";

export interface Divergence {
  ahead: number;
  behind: number;
}

/** Overrides any configuration that would stash edits, squash, or stop short of the commit. */
const MERGE = ["merge", "--no-autostash", "--no-overwrite-ignore", "--no-squash", "--commit", "--no-stat"];

/** Absent before the first commit. */
async function divergenceFrom(git: Git, commit: string): Promise<Divergence | undefined> {
  const count = ["rev-list", "--left-right", "--count", `HEAD...${commit}`, "--"];
  try {
    const [ahead, behind] = (await git.run(count)).split("\t").map(Number);
    return { ahead, behind };
  } catch (error) {
    if ((await findCommit(git, "HEAD")) === undefined) return undefined;
    throw error;
  }
}

/** It writes no objects, so the process that looks for some to pack can be spared. */
function fastForward(git: Git, commit: string): Promise<string> {
  return git.change([...MERGE, "--ff-only", commit], { config: ["maintenance.auto=false"] });
}

/** Brings `commit` into HEAD: by a fast-forward if that is possible, and otherwise by `reconcile`. */
export async function integrate(
  git: Git,
  commit: string,
  reconcile: (divergence: Divergence) => Promise<void>,
): Promise<boolean> {
  const divergence = await divergenceFrom(git, commit);
  if (divergence?.behind === 0) return false;
  if (divergence === undefined) {
    refuseToOverwrite(await untrackedInTheWay(git, await pathsBetween(git, undefined, commit)));
  }
  await takingSubmodulesAlong(git, () =>
    divergence?.ahead ? reconcile(divergence) : fastForward(git, commit),
  );
  return true;
}

/** Runs a merge or rebase, and puts everything back if it stops halfway. */
async function completeOrAbort(git: Git, args: Args): Promise<void> {
  try {
    await git.change(args);
  } catch (error) {
    const operation = unfinishedOperation(git);
    if (!(error instanceof Problem) || operation === undefined) throw error;
    const conflicts = await conflictedPaths(git);
    await git.change([operation, "--abort"]);
    if (conflicts.length === 0) throw error;
    throw new Problem("conflict", `both sides changed ${listNames(conflicts)}`, {
      gitSaid: error.explanation.gitSaid?.match(/^CONFLICT.*/gm)?.join("\n"),
      advice: `The ${operation} was undone. Run it by hand to resolve the conflicts.`,
    });
  }
}

/** `revision` is how the merge commit's message names `commit`. */
export async function mergeCommit(git: Git, commit: string, revision: string): Promise<void> {
  const { changes } = await readWorkTree(git, "--untracked-files=no");
  // An abort would drop what is staged.
  refuseToOverwrite(pathsOf(changes.filter((change) => change.isStaged || change.isConflicted)));
  const base = await git.ask(["merge-base", "HEAD", commit]);
  refuseToOverwrite(await untrackedInTheWay(git, await pathsBetween(git, base, commit)));
  await completeOrAbort(git, [...MERGE, "--ff", "--no-edit", "--no-rerere-autoupdate", revision]);
}

export async function rebaseOnto(git: Git, commit: string): Promise<void> {
  const { changes } = await readWorkTree(git, "--untracked-files=no", "--ignore-submodules=all");
  if (changes.length > 0) {
    throw new Problem("dirty", `a rebase needs a clean tree, but ${listNames(pathsOf(changes))} changed`, {
      advice: 'Commit or stash first, or pull with `mode: "merge"`.',
    });
  }
  // It checks out `commit` and then each local commit, so a file that one of those had is at risk too.
  const replayed = await git.records([
    "log",
    "--format=",
    "--name-only",
    "--no-renames",
    "--no-show-signature",
    "-z",
    `${commit}..HEAD`,
    "--",
  ]);
  const written = [...(await pathsBetween(git, "HEAD", commit)), ...replayed];
  refuseToOverwrite(await untrackedInTheWay(git, written));
  await completeOrAbort(git, [
    "rebase",
    "--no-autostash",
    "--no-autosquash",
    "--no-rerere-autoupdate",
    commit,
  ]);
}

export function planMerge(revision: string): Plan {
  checkRevisions(revision);
  return {
    summary: `merge ${revision}`,
    async perform(git) {
      await refuseUnfinishedWork(git);
      const commit = await requireCommit(git, revision);
      return integrate(git, commit, () => mergeCommit(git, commit, revision));
    },
  };
}
