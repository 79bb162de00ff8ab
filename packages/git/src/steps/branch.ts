import { Problem } from "../errors.ts";
import type { Args, Git } from "../process/git.ts";
import { currentBranch, findCommit, hasRef, requireCommit } from "../queries/revisions.ts";
import { checkName, checkRevisions, invalid } from "../validate.ts";
import { refuseUnfinishedWork } from "./guards.ts";
import type { Plan } from "./plan.ts";
import { takingSubmodulesAlong } from "./submodules.ts";

export interface CheckoutOptions {
  create?: boolean;
  /** Where the created branch starts; HEAD unless given. */
  from?: string;
}

/** Never `git checkout`, which takes a name that is no branch for a file, and destroys its edits. */
async function switchTo(git: Git, ...target: Args): Promise<true> {
  await refuseUnfinishedWork(git);
  await takingSubmodulesAlong(git, () =>
    git.change(["switch", "--no-overwrite-ignore", "--no-recurse-submodules", ...target]),
  );
  return true;
}

async function checkOut(git: Git, revision: string): Promise<boolean> {
  const branch = await currentBranch(git);
  if (revision === branch || revision === "HEAD") return false;
  if (await hasRef(git, `refs/heads/${revision}`)) return switchTo(git, revision);

  const commit = await findCommit(git, revision);
  // What is left can only be a branch that so far exists on a remote.
  if (commit === undefined) return switchTo(git, "--guess", revision);
  if (branch === undefined && commit === (await findCommit(git, "HEAD"))) return false;
  return switchTo(git, "--detach", commit);
}

export function planCheckout(revision: string, { create, from }: CheckoutOptions): Plan {
  if (!create) {
    checkRevisions(revision);
    if (from !== undefined) throw invalid("`from` has no meaning without `create: true`");
    return { summary: `check out ${revision}`, perform: (git) => checkOut(git, revision) };
  }
  checkName("branch", revision);
  checkRevisions(from);
  return {
    summary: `create and check out the branch ${revision}`,
    async perform(git) {
      if (from !== undefined) await requireCommit(git, from);
      // Under branch.autoSetupMerge it could follow the local branch that it leaves, and never its own.
      return switchTo(git, `--create=${revision}`, from ?? "--no-track");
    },
  };
}

export function planDeleteBranch(name: string, { force }: { force?: boolean }): Plan {
  checkName("branch", name);
  return {
    summary: `delete the branch ${name}`,
    async perform(git) {
      if (!(await hasRef(git, `refs/heads/${name}`)))
        throw new Problem("not_found", `there is no branch ${name}`);
      await git.run(["branch", "--delete", force && "--force", name]);
      return true;
    },
  };
}
