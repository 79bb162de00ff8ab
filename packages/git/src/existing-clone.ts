// A clone that is already there is made what the script asked for, or is an error.
import { Problem } from "./errors.ts";
import { type Git, literal } from "./process/git.ts";
import { Config } from "./queries/config.ts";
import { currentBranch } from "./queries/revisions.ts";
import { runFetch } from "./remote/fetch.ts";
import { checkOut } from "./steps/branch.ts";
import { refuseEdits } from "./steps/guards.ts";
import { isSameRepo } from "./url.ts";
import { invalid } from "./validate.ts";

export interface CloneOptions {
  branch?: string;
  depth?: number;
  submodules?: boolean;
}

/** Gives the remote that is `source`. One beside `origin` will not do, since pushes would go elsewhere. */
async function remoteFor(git: Git, source: string): Promise<string> {
  await git.confirmRepo();
  const { remotes } = await Config.of(git);
  const candidates = [...remotes].filter(([name]) => name === "origin" || !remotes.has("origin"));
  const match = candidates.find(([, address]) => isSameRepo(address, source));
  if (match) return match[0];
  const held = candidates.length > 0 ? `a clone of ${candidates[0][1]}` : "a repo without a remote";
  throw invalid(`${git.folder} already holds ${held}`, "Move it away, or clone into another folder.");
}

async function useBranch(git: Git, remote: string, branch: string): Promise<void> {
  if ((await currentBranch(git)) === branch) return;
  if (git.context.skips(`check out ${branch} in ${git.name}`)) return;
  await refuseEdits(git, `it is not on ${branch}`);
  try {
    await checkOut(git, branch);
  } catch (error) {
    if (!(error instanceof Problem) || error.kind !== "not_found") throw error;
    await runFetch(git, ["--no-recurse-submodules", "--", remote]);
    await checkOut(git, branch);
  }
}

async function reachDepth(git: Git, remote: string, depth: number | undefined): Promise<void> {
  if ((await git.ask(["rev-parse", "--is-shallow-repository"])) !== "true") return;
  if (depth === undefined) {
    git.warn('the clone is shallow, so its log is cut short; git(["fetch", "--unshallow"]) completes it');
    return;
  }
  const present = Number(await git.run(["rev-list", "--count", "--first-parent", "HEAD", "--"]));
  if (present >= depth || git.context.skips(`deepen ${git.name} to ${depth} commits`)) return;
  await runFetch(git, [`--deepen=${depth - present}`, "--no-recurse-submodules", "--", remote]);
}

/** Those that are checked out stay where they are. */
async function addSubmodules(git: Git): Promise<void> {
  const lines = await git.lines(["submodule", "status"]);
  const missing = lines
    .filter((line) => line.startsWith("-"))
    .map((line) => line.slice(line.indexOf(" ") + 1));
  if (missing.length === 0 || git.context.skips(`clone the submodules of ${git.name}`)) return;
  await git.run(["submodule", "update", "--init", "--recursive", "--", ...missing.map(literal)]);
}

export async function adoptClone(git: Git, source: string, options: CloneOptions): Promise<void> {
  const remote = await remoteFor(git, source);
  if (options.branch !== undefined) await useBranch(git, remote, options.branch);
  await reachDepth(git, remote, options.depth);
  if (options.submodules) await addSubmodules(git);
}
