import { listNames, Problem } from "../errors.ts";
import { catchUpSubmodules, movingHead, tidyInterruptedMove } from "../move/move-head.ts";
import type { Args, Git } from "../process/git.ts";
import { Config } from "../queries/config.ts";
import { currentBranch, findCommit, hasRef, requireCommit } from "../queries/revisions.ts";
import { askRemote, fetchRefs } from "../remote/fetch.ts";
import { followBranch, refspecsOf, trackingRefOf } from "../remote/refspecs.ts";
import { checkName, checkRevisions, invalid, isRefName } from "../validate.ts";
import { refuseUnfinishedWork } from "./guards.ts";
import type { Plan } from "./plan.ts";

export interface CheckoutOptions {
  create?: boolean;
  /** Where the created branch starts; HEAD unless given. */
  from?: string;
}

/** Never `git checkout`, which takes a name that is no branch for a file, and destroys its edits. */
export async function switchTo(git: Git, commit: string | undefined, target: Args): Promise<true> {
  await refuseUnfinishedWork(git);
  const route = commit === undefined ? undefined : { from: await findCommit(git, "HEAD"), to: commit };
  await movingHead(git, { route }, () =>
    git.change(["switch", "--no-overwrite-ignore", "--no-recurse-submodules", ...target]),
  );
  return true;
}

/** Makes a local branch that follows `trackingRef`, and switches to it. */
export async function switchToTracking(git: Git, branch: string, trackingRef: string): Promise<true> {
  return switchTo(git, await requireCommit(git, trackingRef), [`--create=${branch}`, "--track", trackingRef]);
}

/** The refs that track a branch of this name, by their remotes. */
async function trackingRefsOf(git: Git, config: Config, branch: string): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const remote of config.remotes.keys()) {
    const ref = trackingRefOf(refspecsOf(config, remote), `refs/heads/${branch}`);
    if (ref !== undefined && (await hasRef(git, ref))) found.set(remote, ref);
  }
  return found;
}

/** Fetches a branch or tag from the remotes that a shallow or single-branch clone follows only in part. */
async function fetchUnfollowed(git: Git, config: Config, name: string): Promise<void> {
  const [head, tag] = [`refs/heads/${name}`, `refs/tags/${name}`];
  for (const remote of config.remotes.keys()) {
    if (trackingRefOf(refspecsOf(config, remote), "refs/heads/*") !== undefined) continue;
    const refs = await askRemote(git, remote, head, tag);
    if (refs.has(head))
      await fetchRefs(git, remote, [`+${head}:${await followBranch(git, config, remote, name)}`]);
    else if (refs.has(tag)) await fetchRefs(git, remote, [`${tag}:${tag}`]);
  }
}

/** For a name that is no revision here: a branch, or in a narrow clone a tag, that only a remote has. */
async function checkOutFromRemote(git: Git, name: string): Promise<boolean> {
  const missing = new Problem("not_found", `there is no branch or revision ${name}`);
  if (!isRefName(name)) throw missing;
  const config = await Config.of(git);
  if ((await trackingRefsOf(git, config, name)).size === 0) await fetchUnfollowed(git, config, name);
  const refs = await trackingRefsOf(git, config, name);

  const [only] = refs.size === 1 ? refs.values() : [refs.get(config.get("checkout.defaultremote") ?? "")];
  if (only !== undefined) return switchToTracking(git, name, only);
  if (refs.size > 1) {
    throw new Problem("ambiguous", `several remotes have a branch ${name}: ${listNames([...refs.keys()])}`, {
      advice: "Create the branch with `create` and `from`.",
    });
  }
  const tagged = await findCommit(git, name);
  if (tagged === undefined) throw missing;
  return switchTo(git, tagged, ["--detach", tagged]);
}

export async function checkOut(git: Git, revision: string): Promise<boolean> {
  await tidyInterruptedMove(git);
  const branch = await currentBranch(git);
  if (revision === branch || revision === "HEAD") return catchUpSubmodules(git);
  const ref = `refs/heads/${revision}`;
  if (await hasRef(git, ref)) return switchTo(git, await findCommit(git, ref), [revision]);

  const commit = await findCommit(git, revision);
  if (commit === undefined) return checkOutFromRemote(git, revision);
  if (branch === undefined && commit === (await findCommit(git, "HEAD"))) return catchUpSubmodules(git);
  return switchTo(git, commit, ["--detach", commit]);
}

/** A branch that followed one of another name would pull that one's commits, and push to its remote. */
async function createBranch(git: Git, branch: string, from: string | undefined): Promise<true> {
  await tidyInterruptedMove(git);
  if (from === undefined) return switchTo(git, undefined, [`--create=${branch}`, "--no-track"]);
  const commit = await requireCommit(git, from);
  const start = (await git.run(["rev-parse", "--symbolic-full-name", from])).trim();
  const namesakes = [...(await trackingRefsOf(git, await Config.of(git), branch)).values()];
  if (namesakes.includes(start)) return switchToTracking(git, branch, start);
  return switchTo(git, commit, [`--create=${branch}`, "--no-track", commit]);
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
    perform: (git) => createBranch(git, revision, from),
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
