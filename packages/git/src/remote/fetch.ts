import { Problem } from "../errors.ts";
import type { Args, Git } from "../process/git.ts";

/** Under fetch.pruneTags, a fetch would delete the tags that were never pushed. */
const KEEP_LOCAL_TAGS = "--no-prune-tags";
/** A rebase learns from the reflog which commits the upstream has dropped. */
const KEEP_REFLOG = "core.logAllRefUpdates=true";
const LOST_A_RACE = /cannot lock ref '.*': (?:is at|reference already exists|Unable to create)/;
const ATTEMPTS = 3;

/** Fetches, and tries again if another fetch, such as an editor's, moved a ref at the same moment. */
export async function runFetch(git: Git, args: Args): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await git.run(["fetch", KEEP_LOCAL_TAGS, ...args], { config: [KEEP_REFLOG] });
      return;
    } catch (error) {
      const isRace = error instanceof Problem && LOST_A_RACE.test(error.explanation.gitSaid ?? "");
      if (!isRace || attempt === ATTEMPTS) throw error;
    }
  }
}

/** For a step's own use. FETCH_HEAD belongs to whoever fetched last, so it is neither read nor written. */
export function fetchRefs(git: Git, remote: string, refspecs: readonly string[]): Promise<void> {
  return runFetch(git, ["--no-write-fetch-head", "--no-recurse-submodules", "--", remote, ...refspecs]);
}

/** The object of each of `refs` that the remote has now; of all its refs, if none is given. */
export async function askRemote(git: Git, remote: string, ...refs: string[]): Promise<Map<string, string>> {
  const lines = await git.lines(["ls-remote", "--", remote, ...refs]);
  return new Map(lines.map((line) => line.split("\t")).map(([object, ref]) => [ref, object]));
}

export interface RemoteBranches {
  /** Absent if the remote is empty. */
  defaultBranch: string | undefined;
  /** The commits of the default branch, and of those that were asked for and exist. */
  tips: Map<string, string>;
}

export async function askForBranches(
  git: Git,
  remote: string,
  branches: readonly string[],
): Promise<RemoteBranches> {
  const refs = branches.map((branch) => `refs/heads/${branch}`);
  const answer = await git.run(["ls-remote", "--symref", "--", remote, "HEAD", ...refs]);
  const defaultBranch = /^ref: refs\/heads\/(.*)\tHEAD$/m.exec(answer)?.[1];
  const tips = new Map<string, string>();
  for (const [, commit, branch = defaultBranch] of answer.matchAll(/^(\w+)\t(?:HEAD|refs\/heads\/(.*))$/gm)) {
    if (branch !== undefined) tips.set(branch, commit);
  }
  return { defaultBranch, tips };
}
