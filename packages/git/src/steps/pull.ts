import { countOf, Problem } from "../errors.ts";
import { catchUpSubmodules, tidyInterruptedMove } from "../move/move-head.ts";
import type { Git } from "../process/git.ts";
import { Config, noRemote } from "../queries/config.ts";
import { MARKING_REFS, operationMarkedBy } from "../queries/operation.ts";
import { currentBranch, findCommits } from "../queries/revisions.ts";
import { askRemote, fetchRefs, runFetch } from "../remote/fetch.ts";
import { refspecsOf, trackingRefOf } from "../remote/refspecs.ts";
import { checkName, invalid } from "../validate.ts";
import { detachedHead, refuseOperation, refuseUnfinishedWork } from "./guards.ts";
import { type Divergence, integrate, type Joining, mergeCommit, rebaseOnto } from "./merge.ts";
import type { Plan } from "./plan.ts";

export const PULL_MODES = ["ff-only", "rebase", "merge"] as const;

export interface PullOptions {
  /** What to do when both sides have new commits. `ff-only`, the default, fails. */
  mode?: (typeof PULL_MODES)[number];
  /** Where to pull from, in place of the upstream's remote. */
  remote?: string;
  /** What to pull, in place of the upstream's branch. */
  branch?: string;
}

export interface FetchOptions {
  remote?: string;
  prune?: boolean;
  tags?: boolean;
}

/** A ref of a remote. The remote `.` is this repo. */
interface Source {
  remote: string;
  ref: string;
}

const nameOf = (ref: string) => ref.replace(/^refs\/heads\//, "");

function sourceFor(config: Config, branch: string, wanted: PullOptions): Source {
  const upstream = {
    remote: config.get(`branch.${branch}.remote`),
    ref: config.get(`branch.${branch}.merge`),
  };
  if (wanted.remote !== undefined || wanted.branch !== undefined) {
    const remote = config.chooseRemote(wanted.remote, [`branch.${branch}.remote`]);
    const followed = remote === upstream.remote && wanted.branch === undefined ? upstream.ref : undefined;
    return { remote, ref: followed ?? `refs/heads/${wanted.branch ?? branch}` };
  }
  if (upstream.remote && upstream.ref) return { remote: upstream.remote, ref: upstream.ref };
  if (config.remotes.size === 0) throw noRemote();
  throw new Problem("no_upstream", `${branch} follows no remote branch`, {
    advice: "Publish it with push(), or check out a branch that has an upstream.",
  });
}

function missingSource({ remote, ref }: Source): Problem {
  return new Problem("no_upstream", `${remote} has no branch ${nameOf(ref)}`, {
    advice: "It was deleted or renamed there. Check out another branch, or publish this one with push().",
  });
}

/** Fetches, and gives a revision for the source; nothing if the remote is still empty. */
async function fetchSource(git: Git, source: Source, refspecs: string[]): Promise<string | undefined> {
  const { remote, ref } = source;
  if (remote === ".") return ref;
  const trackingRef = trackingRefOf(refspecs, ref);
  const revision = trackingRef ?? (await askRemote(git, remote, ref)).get(ref);
  try {
    // Naming the ref makes the fetch fail if it is gone, where its tracking ref would just go stale.
    await fetchRefs(git, remote, [ref, ...refspecs]);
  } catch (error) {
    if (!(error instanceof Problem) || error.kind !== "no_upstream") throw error;
    const refs = await askRemote(git, remote);
    if (refs.size === 0) return undefined;
    throw refs.has(ref) ? error : missingSource(source);
  }
  if (revision === undefined) throw missingSource(source);
  return revision;
}

/** The commits of HEAD that came from `trackingRef`, which has since lost them to a forced push. Newest first. */
async function droppedCommits(git: Git, trackingRef: string, commit: string): Promise<string[]> {
  const forkPoint = await git.ask(["merge-base", "--fork-point", trackingRef, "HEAD"]);
  return forkPoint === undefined
    ? []
    : git.lines(["rev-list", "--topo-order", forkPoint, `^${commit}`, "--"]);
}

function diverged(branch: string, { ahead, behind }: Divergence): Problem {
  const counts = `${countOf(ahead, "local commit")} and ${countOf(behind, "remote commit")}`;
  return new Problem("diverged", `${branch} and its upstream have diverged, by ${counts}`, {
    advice: 'Join them with pull(#{mode: "rebase"}) or pull(#{mode: "merge"}).',
  });
}

/** Only a rebase can leave them out. After anything else, the next push would publish them again. */
async function dropFromBranch(git: Git, joining: Joining, dropped: string[], mode: PullOptions["mode"]) {
  const [newest] = dropped;
  const loss = `a forced push took ${countOf(dropped.length, "commit")} off the upstream, up to ${newest.slice(0, 12)}`;
  if (mode !== "rebase") {
    throw new Problem("diverged", `${loss}, which ${joining.branch} still has`, {
      advice: 'Follow it with pull(#{mode: "rebase"}), or keep them: merge() the upstream, and push().',
    });
  }
  await rebaseOnto(git, joining, newest);
  git.warn(`${loss}; ${joining.branch} has followed it`);
}

export async function pull(git: Git, { mode, ...wanted }: PullOptions): Promise<boolean> {
  await tidyInterruptedMove(git);
  const branch = await currentBranch(git);
  if (branch === undefined) {
    await refuseUnfinishedWork(git);
    throw detachedHead();
  }
  const config = await Config.of(git);
  const source = sourceFor(config, branch, wanted);
  const revision = await fetchSource(git, source, refspecsOf(config, source.remote));
  if (revision === undefined) return false;

  // One process answers all of this, which counts when there are many repos.
  const commits = await findCommits(git, ["HEAD", revision, ...MARKING_REFS]);
  await refuseOperation(git, operationMarkedBy(git, commits));
  const commit = commits.get(revision);
  if (commit === undefined) throw missingSource(source);

  const joining = { branch, config, head: commits.get("HEAD"), commit };
  const isTracked = source.remote !== "." && revision.startsWith("refs/");
  const changed = await integrate(git, joining, async (divergence) => {
    const dropped = isTracked ? await droppedCommits(git, revision, commit) : [];
    if (dropped.length > 0) await dropFromBranch(git, joining, dropped, mode);
    else if (divergence.behind === 0) return false;
    else if (mode === "rebase") await rebaseOnto(git, joining);
    else if (mode === "merge")
      await mergeCommit(git, joining, [`--message=${mergeMessage(git, source)}`, commit]);
    else throw diverged(branch, divergence);
    return true;
  });
  return (await catchUpSubmodules(git)) || changed;
}

function mergeMessage(git: Git, { remote, ref }: Source): string {
  return git.context.host.mask(`Merge branch '${nameOf(ref)}'${remote === "." ? "" : ` of ${remote}`}`);
}

export function planPull({ mode = "ff-only", remote, branch }: PullOptions): Plan {
  if (!PULL_MODES.includes(mode)) {
    throw invalid(`the mode ${JSON.stringify(mode)} is not one of ${PULL_MODES.join(", ")}`);
  }
  checkName("remote", remote);
  checkName("branch", branch);
  const summary = ["pull", branch, remote && `from ${remote}`, mode !== "ff-only" && `with ${mode}`];
  return {
    summary: summary.filter(Boolean).join(" "),
    perform: (git) => pull(git, { mode, remote, branch }),
  };
}

export function planFetch({ remote, prune, tags }: FetchOptions): Plan {
  checkName("remote", remote);
  return {
    summary: remote === undefined ? "fetch" : `fetch ${remote}`,
    async perform(git) {
      const branch = await currentBranch(git);
      const source = (await Config.of(git)).chooseRemote(remote, branch ? [`branch.${branch}.remote`] : []);
      const listRefs = () => git.run(["for-each-ref", "--format=%(objectname) %(refname)"]);
      const before = await listRefs();
      await runFetch(git, [
        "--recurse-submodules=on-demand",
        prune !== undefined && (prune ? "--prune" : "--no-prune"),
        tags !== undefined && (tags ? "--tags" : "--no-tags"),
        "--",
        source,
      ]);
      return (await listRefs()) !== before;
    },
  };
}
