import { type CallContext, type Value, values } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import type { GitOptions } from "../context.ts";
import type { GitRepo } from "../repo.ts";
import type { Failure } from "./failure.ts";

/** What scripts know as a `GitRepo`: a repo, and how the last step on it went. It never changes. */
export class RepoHandle {
  readonly repo: GitRepo;
  readonly changed: boolean;
  readonly failure: Failure | undefined;

  constructor(repo: GitRepo, { changed = false, failure }: { changed?: boolean; failure?: Failure } = {}) {
    this.repo = repo;
    this.changed = changed;
    this.failure = failure;
  }
}

export function handleIn(value: Value): RepoHandle | undefined {
  const object = values.kindOf(value) === "object" ? values.toJs(value) : undefined;
  return object instanceof RepoHandle ? object : undefined;
}

/** The handles directly in an array, or the one that `value` is. */
export function handlesIn(value: Value): RepoHandle[] {
  const items = values.kindOf(value) === "array" ? values.itemsOf(value) : [value];
  return items.flatMap((item) => handleIn(item) ?? []);
}

export function isRepoArray(array: Value): boolean {
  // Asked first, so that the numbers in someone else's array are not unpacked.
  if (values.lengthOf(array) > 0 && values.floatsOf(array) !== undefined) return false;
  return values.itemsOf(array).every(handleIn);
}

/** A handle may outlive its run, so each call brings its own host, signal and run. */
export function optionsOfRun(ctx: CallContext): GitOptions {
  return { host: hostOf(ctx.engine), signal: ctx.signal, run: ctx.run };
}
