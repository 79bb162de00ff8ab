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
  const memory = byRepo.get(git.gitDir) ?? { stashes: [] };
  memories.set(git.context.run, byRepo.set(git.gitDir, memory));
  return memory;
}
