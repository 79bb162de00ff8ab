// A failed step does not throw, so that a chain or a batch can go on. This file sees to it that the
// failure still reaches someone: when it is inspected, when it is discarded, or when the run ends.
import { type CallContext, type Position, RhaiError } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import type { GitError } from "../errors.ts";

/** Where a step is in the script. */
export interface Origin {
  source: string | undefined;
  position: Position | undefined;
}

/** One failed step. Every later link of its chain shares it. */
export class Failure {
  readonly error: GitError;
  readonly origin: Origin;
  isInspected = false;
  isReported = false;
  /** `report` has shown it, which does not make the run a success. */
  isListed = false;

  constructor(error: GitError, origin: Origin) {
    this.error = error;
    this.origin = origin;
  }
}

/** Throws the failures as one string that a script can catch. */
export function raise(failures: readonly Failure[]): never {
  const distinct = [...new Set(failures)];
  for (const failure of distinct) failure.isReported = true;
  const text = distinct.map(({ error }) => error.message).join("\n");
  throw RhaiError.runtime(text, { cause: distinct[0].error });
}

function describeUnseen({ error, isListed, origin: { source, position } }: Failure): string {
  if (isListed) return error.message;
  const place = `${position ? ` on line ${position.line}` : ""}${source ? ` of ${source}` : ""}`;
  return `${error.message}\nThe result of this step${place} was never inspected.`;
}

/** The failures of one run. */
export class Ledger {
  static readonly #byRun = new WeakMap<object, Ledger>();
  readonly #failures: Failure[] = [];

  static of(ctx: CallContext): Ledger {
    const known = Ledger.#byRun.get(ctx.run);
    if (known) return known;
    const ledger = new Ledger();
    const host = hostOf(ctx.engine);
    Ledger.#byRun.set(ctx.run, ledger);
    ctx.onRunEnd((runError) => ledger.#close(runError && ((text) => host.warn(text))));
    return ledger;
  }

  record(error: GitError, { source, position }: Origin): Failure {
    const failure = new Failure(error, { source, position });
    this.#failures.push(failure);
    return failure;
  }

  /** A run that has already failed keeps its own error, and these become warnings. */
  #close(warn: ((text: string) => void) | undefined): void {
    const unseen = this.#failures.filter((failure) => !failure.isInspected && !failure.isReported);
    if (unseen.length === 0) return;
    const texts = unseen.map(describeUnseen);
    if (warn) {
      texts.forEach(warn);
      return;
    }
    throw RhaiError.runtime(texts.join("\n"), {
      ...unseen[0].origin,
      cause: unseen[0].error,
      hint: unseen.every(({ isListed }) => isListed)
        ? undefined
        : "test the result with is_ok(), or accept a failure with ignore_error()",
    });
  }
}
