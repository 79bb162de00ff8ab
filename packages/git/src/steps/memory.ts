import type { Context } from "../context.ts";
import type { Git } from "../process/git.ts";

/** What the current run has put aside in one repo, so that it never takes back what an earlier run did. */
export interface Memory {
  /** One for each `stash` not yet popped: its commit, or nothing if the tree was clean. */
  stashes: (string | undefined)[];
  /** How many of this run's resets are still to be undone; absent until it has reset at all. */
  savedResets?: number;
}

const memories = new WeakMap<object, Map<string, Memory>>();

export function memoryOf(git: Git): Memory {
  const byRepo = memories.get(git.context.run) ?? new Map<string, Memory>();
  const memory = byRepo.get(git.folder) ?? { stashes: [] };
  memories.set(git.context.run, byRepo.set(git.folder, memory));
  return memory;
}

/** For a failed step, after which the chain's `stash_pop` is skipped. Empty if the run has stashed nothing. */
export function whereEditsAre({ run, host }: Context, path: string): string {
  const stashes = memories.get(run)?.get(host.locate(path))?.stashes;
  const commit = stashes?.findLast((stash) => stash !== undefined);
  if (commit === undefined) return "";
  const ways = `ignore_error().stash_pop(), or with \`git stash pop --index\` in ${path}`;
  return `Your edits are still in the stash, as ${commit.slice(0, 12)}. Bring them back with ${ways}.`;
}
