import { countOf, Problem } from "../errors.ts";
import type { Git } from "../process/git.ts";
import { Config, noRemote } from "../queries/config.ts";
import { currentBranch } from "../queries/revisions.ts";
import { checkName, invalid } from "../validate.ts";
import { refuseUnfinishedWork, requireBranch } from "./guards.ts";
import { type Divergence, integrate, mergeCommit, rebaseOnto } from "./merge.ts";
import type { Plan } from "./plan.ts";

export const PULL_MODES = ["ff-only", "rebase", "merge"] as const;

export interface PullOptions {
  /** What to do when both sides have new commits. `ff-only`, the default, fails. */
  mode?: (typeof PULL_MODES)[number];
}

export interface FetchOptions {
  remote?: string;
  prune?: boolean;
  tags?: boolean;
}

interface Tracking {
  branch: string;
  remote: string;
  upstream: string;
}

const TRACKING_OF_HEAD =
  "%(if)%(HEAD)%(then)%(refname:lstrip=2)%00%(upstream:remotename)%00%(upstream:remoteref)%(end)";

/** One process answers in the usual case. The configuration settles the rest, such as a repo with no commit. */
async function trackingOfHead(git: Git): Promise<Tracking> {
  const [line = ""] = await git.lines(["for-each-ref", `--format=${TRACKING_OF_HEAD}`, "refs/heads"]);
  const [branch, remote, upstream] = line.split("\0");
  return remote && upstream ? { branch, remote, upstream } : configuredTracking(git);
}

async function configuredTracking(git: Git): Promise<Tracking> {
  const branch = await requireBranch(git);
  const config = await Config.of(git);
  const remote = config.get(`branch.${branch}.remote`);
  const upstream = config.get(`branch.${branch}.merge`);
  if (remote && upstream) return { branch, remote, upstream };
  if (config.remotes.size === 0) throw noRemote();
  throw new Problem("no_upstream", `${branch} follows no remote branch`, {
    advice: "Publish it with push(), or check out a branch that has an upstream.",
  });
}

/** Fetches, and gives the upstream's commit; nothing if the remote is still empty. */
async function fetchUpstream(git: Git, { remote, upstream }: Tracking): Promise<string | undefined> {
  await git.run(["fetch", "--", remote]);
  // The tracking branch would not do: it outlives a deleted upstream until it is pruned.
  const fetched = git.readState("FETCH_HEAD");
  if (!fetched) return undefined;
  const markedForMerge = /^([\da-f]+)\t\t/m.exec(fetched);
  if (markedForMerge) return markedForMerge[1];
  throw new Problem("no_upstream", `${remote} has no branch ${upstream.replace(/^refs\/heads\//, "")}`, {
    advice: "It was deleted or renamed there. Check out another branch, or publish this one with push().",
  });
}

function diverged(branch: string, { ahead, behind }: Divergence): Problem {
  const counts = `${countOf(ahead, "local commit")} and ${countOf(behind, "remote commit")}`;
  return new Problem("diverged", `${branch} and its upstream have diverged, by ${counts}`, {
    advice: 'Join them with pull(#{mode: "rebase"}) or pull(#{mode: "merge"}).',
  });
}

export function planPull({ mode = "ff-only" }: PullOptions): Plan {
  if (!PULL_MODES.includes(mode)) {
    throw invalid(`the mode ${JSON.stringify(mode)} is not one of ${PULL_MODES.join(", ")}`);
  }
  return {
    summary: mode === "ff-only" ? "pull" : `pull with ${mode}`,
    async perform(git) {
      await refuseUnfinishedWork(git);
      const tracking = await trackingOfHead(git);
      const commit = await fetchUpstream(git, tracking);
      if (commit === undefined) return false;
      return integrate(git, commit, (divergence) => {
        if (mode === "ff-only") throw diverged(tracking.branch, divergence);
        return mode === "rebase" ? rebaseOnto(git, commit) : mergeCommit(git, commit, "FETCH_HEAD");
      });
    },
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
      await git.run([
        "fetch",
        prune !== undefined && (prune ? "--prune" : "--no-prune"),
        tags !== undefined && (tags ? "--tags" : "--no-tags"),
        "--",
        source,
      ]);
      return (await listRefs()) !== before;
    },
  };
}
