// What happens as a run ends: first the script's own clean-ups, while all that it holds is still there,
// and then the release of that. Each goes from the latest to the earliest.
import { type CallContext, RhaiError } from "@rhaikit/engine";
import { type Host, hostOf, maskError } from "@rhaikit/host";
import type { RunScope } from "../run-scope.ts";

type Step = (failure: RhaiError | undefined) => unknown;

class RunEnd {
  readonly #cleanups: Step[] = [];
  readonly #releases: Step[] = [];
  readonly #host: Host;
  #failure: RhaiError | undefined;
  #ownError: { error: unknown } | undefined;
  #isOver = false;

  constructor(readonly ctx: CallContext) {
    this.#host = hostOf(ctx.engine);
    ctx.onRunEnd((failure) => {
      this.#failure = failure;
      return this.#proceed();
    });
  }

  /** The returned function withdraws it. */
  addCleanup(cleanup: Step): () => void {
    this.#cleanups.push(cleanup);
    return () => {
      const index = this.#cleanups.lastIndexOf(cleanup);
      if (index >= 0) this.#cleanups.splice(index, 1);
    };
  }

  addRelease(release: Step): void {
    this.#releases.push(release);
    // An abort does not wait for work in flight, which may go on to take hold of something.
    if (this.#isOver) this.#proceed();
  }

  /** Synchronous until a step waits, as a synchronous run needs. */
  #proceed(): unknown {
    for (let step = this.#next(); step !== undefined; step = this.#next()) {
      try {
        const outcome = step(this.#failure);
        if (outcome instanceof Promise)
          return outcome.catch((error) => this.#note(error)).then(() => this.#proceed());
      } catch (error) {
        this.#note(error);
      }
    }
    const own = this.#isOver ? undefined : this.#ownError;
    this.#isOver = true;
    if (own) throw maskError(own.error, this.ctx);
    return undefined;
  }

  #next(): Step | undefined {
    return this.#cleanups.pop() ?? this.#releases.pop();
  }

  /** A run has one error, so any further ones are warnings. */
  #note(error: unknown): void {
    if (!this.#failure && !this.#ownError && !this.#isOver) this.#ownError = { error };
    else warnOfCleanup(this.#host, error);
  }
}

export function warnOfCleanup(host: Host, error: unknown): void {
  if (!(error instanceof Error)) return;
  const place = error instanceof RhaiError && error.line ? ` (${error.source ?? "line"}:${error.line})` : "";
  host.warn(`a clean-up failed${place}: ${error.message}`);
}

const ends = new WeakMap<object, RunEnd>();

export function endOf(ctx: CallContext): RunEnd {
  const end = ends.get(ctx.run) ?? new RunEnd(ctx);
  ends.set(ctx.run, end);
  return end;
}

export function scopeOf(ctx: CallContext): RunScope {
  // Made now, since a run that has ended takes no more handlers.
  const end = endOf(ctx);
  return {
    id: ctx.run,
    host: hostOf(ctx.engine),
    signal: ctx.signal,
    atEnd: (release) => end.addRelease(release),
  };
}
