import { Problem } from "../errors.ts";
import type { Git } from "../process/git.ts";

/** The commit that `revision` names, if any. */
export function findCommit(git: Git, revision: string): Promise<string | undefined> {
  // `:/text` would take a suffix for more of the text.
  const commit = revision.startsWith(":/") ? revision : `${revision}^{commit}`;
  return git.ask(["rev-parse", "--verify", "--quiet", commit]);
}

/** The commit of each of `refs` that exists, from one process. */
export async function findCommits(git: Git, refs: readonly string[]): Promise<Map<string, string>> {
  const input = refs.map((ref) => `${ref}^{commit}\n`).join("");
  const answers = await git.lines(["cat-file", "--batch-check=%(objectname)"], { input });
  const pairs = refs.map((ref, index) => [ref, answers[index]] as const);
  return new Map(pairs.filter(([, answer]) => /^[\da-f]+$/.test(answer)));
}

export async function requireCommit(git: Git, revision: string): Promise<string> {
  const commit = await findCommit(git, revision);
  // `^main` resolves too, to a negated commit.
  if (commit === undefined || commit.startsWith("^")) {
    throw new Problem("not_found", `there is no revision ${revision}`);
  }
  return commit;
}

export async function hasRef(git: Git, ref: string): Promise<boolean> {
  return (await git.ask(["show-ref", "--verify", "--quiet", ref])) !== undefined;
}

/** Not `--short`, which answers `heads/main` when a tag is named `main`. */
export async function currentBranch(git: Git): Promise<string | undefined> {
  return (await git.ask(["symbolic-ref", "--quiet", "HEAD"]))?.replace(/^refs\/heads\//, "");
}

/** What to compare with in place of a commit, before there is one. */
export async function emptyTree(git: Git): Promise<string> {
  return (await git.run(["hash-object", "-t", "tree", "--stdin"])).trim();
}

/** The paths that differ between two commits. An absent commit counts as empty. */
export async function pathsBetween(
  git: Git,
  from: string | undefined,
  to: string | undefined,
): Promise<string[]> {
  if (from === to) return [];
  const trees = [from ?? (await emptyTree(git)), to ?? (await emptyTree(git))];
  return git.records(["diff-tree", "-r", "-z", "--name-only", "--no-renames", ...trees]);
}
