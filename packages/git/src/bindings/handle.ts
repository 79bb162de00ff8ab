import { type CallContext, type Value, values } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import type { GitOptions } from "../context.ts";
import type { GitRepo } from "../repo.ts";
import type { Failure } from "./failure.ts";

interface History {
  /** Whether the last step did anything. */
  changed?: boolean;
  failure?: Failure;
  /** The steps of the chain that did something. */
  done?: readonly string[];
  pullRequest?: string;
}

/** What scripts know as a `GitRepo`: a repo, and how the steps on it went. It never changes. */
export class RepoHandle {
  readonly repo: GitRepo;
  readonly changed: boolean;
  readonly failure: Failure | undefined;
  readonly done: readonly string[];
  readonly pullRequest: string | undefined;

  constructor(repo: GitRepo, { changed = false, failure, done = [], pullRequest }: History = {}) {
    this.repo = repo;
    this.changed = changed;
    this.failure = failure;
    this.done = done;
    this.pullRequest = pullRequest;
  }

  /** The next link of the chain. */
  after(outcome: Omit<History, "done">, step?: string): RepoHandle {
    const done = outcome.changed && step !== undefined ? [...this.done, step] : this.done;
    return new RepoHandle(this.repo, { pullRequest: this.pullRequest, ...outcome, done });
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
