import { Problem } from "../errors.ts";
import { tidyInterruptedMove } from "../move/move-head.ts";
import type { Git } from "../process/git.ts";
import { Config } from "../queries/config.ts";
import { currentBranch, hasRef, requireCommit } from "../queries/revisions.ts";
import { askForBranches, fetchRefs } from "../remote/fetch.ts";
import { pushRemoteOf } from "../remote/push.ts";
import { followBranch } from "../remote/refspecs.ts";
import { checkName } from "../validate.ts";
import { checkOut, switchTo, switchToTracking } from "./branch.ts";
import { refuseEdits } from "./guards.ts";
import type { Plan } from "./plan.ts";
import { pull } from "./pull.ts";

function noDefaultBranch(remote: string): Problem {
  return new Problem("not_found", `${remote} has no default branch`, {
    advice: "It is empty, or its HEAD names a branch that is gone.",
  });
}

/** Asks the remote, since a clone's own note of it is never brought up to date. */
export async function defaultBranchOf(git: Git): Promise<string> {
  await git.confirmRepo();
  const remote = (await Config.of(git)).chooseRemote(undefined, []);
  const { defaultBranch } = await askForBranches(git, remote, []);
  if (defaultBranch === undefined) throw noDefaultBranch(remote);
  return defaultBranch;
}

async function useBranch(git: Git, branch: string): Promise<boolean> {
  await tidyInterruptedMove(git);
  // Edits on the branch itself are those of an earlier run, whose commit failed.
  if ((await currentBranch(git)) !== branch) await refuseEdits(git, `it is not on ${branch}`);
  const config = await Config.of(git);
  const remote = pushRemoteOf(config, branch);
  const { defaultBranch, tips } = await askForBranches(git, remote, [branch]);
  if (await hasRef(git, `refs/heads/${branch}`)) {
    const switched = await checkOut(git, branch);
    return (tips.has(branch) && (await pull(git, { remote, branch }))) || switched;
  }

  const start = tips.has(branch) ? branch : defaultBranch;
  if (start === undefined) throw noDefaultBranch(remote);
  const trackingRef = await followBranch(git, config, remote, start);
  await fetchRefs(git, remote, [`+refs/heads/${start}:${trackingRef}`]);
  if (start === branch) return switchToTracking(git, branch, trackingRef);
  const commit = await requireCommit(git, trackingRef);
  return switchTo(git, commit, [`--create=${branch}`, "--no-track", commit]);
}

export function planUseBranch(branch: string): Plan {
  checkName("branch", branch);
  return { summary: `use the branch ${branch}`, perform: (git) => useBranch(git, branch) };
}
