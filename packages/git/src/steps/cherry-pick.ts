import { Problem } from "../errors.ts";
import { tidyInterruptedMove } from "../move/move-head.ts";
import type { Git } from "../process/git.ts";
import { findCommit } from "../queries/revisions.ts";
import { checkRevisions } from "../validate.ts";
import { refuseUnfinishedWork } from "./guards.ts";
import { applyChanges, joiningOf, plainStrategy } from "./merge.ts";
import type { Plan } from "./plan.ts";

async function cherryPick(git: Git, revision: string): Promise<boolean> {
  await tidyInterruptedMove(git);
  await refuseUnfinishedWork(git);
  const joining = await joiningOf(git, revision);
  const args = ["cherry-pick", "--no-rerere-autoupdate", plainStrategy(joining.config), joining.commit];
  try {
    await applyChanges(git, joining, await findCommit(git, `${joining.commit}^`), args);
    return true;
  } catch (error) {
    const isThere =
      error instanceof Problem && /cherry-pick is now empty/.test(error.explanation.gitSaid ?? "");
    if (isThere) return false;
    throw error;
  }
}

export function planCherryPick(revision: string): Plan {
  checkRevisions(revision);
  return { summary: `cherry-pick ${revision}`, perform: (git) => cherryPick(git, revision) };
}
