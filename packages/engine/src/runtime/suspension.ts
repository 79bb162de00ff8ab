/**
 * How a run waits.
 *
 * Code that may have to wait is a generator, whether it is a compiled function or a native. It yields
 * a `Wait` to whoever drives the run, and is resumed with the result. Code that cannot wait is a plain
 * function. A call that does not know which it reached gets an `Outcome`: a value, or a `Suspension`
 * that holds the generator.
 */
import { Kind, setOnPrototype } from "../values/kind.ts";
import type { Value } from "../values/value.ts";

/** A computation that may wait. Use it with `yield*`. */
export type Steps<T> = Generator<unknown, T, unknown>;

export class Wait {
  constructor(
    /** Not called by a synchronous run, so that nothing is left half done. */
    readonly start: () => unknown,
    /** A synchronous run goes on without it. */
    readonly isOptional = false,
  ) {}
}

export class Suspension {
  declare readonly kind: Kind.Suspension;

  constructor(readonly steps: Steps<Value>) {}
}
setOnPrototype(Suspension, { kind: Kind.Suspension });

export type Outcome = Value | Suspension;

/** Waits for the promise that `start` makes. In a synchronous run it is a `System` error. */
export function* waitFor<T>(start: () => PromiseLike<T> | T): Steps<T> {
  return (yield new Wait(start)) as T;
}

/** The value of an outcome. Hot loops test for `Suspension` themselves, which saves a generator. */
export function* settled(outcome: Outcome): Steps<Value> {
  return outcome instanceof Suspension ? yield* outcome.steps : outcome;
}

/** Lets timers and signals in during a busy loop. */
export const BREATH = new Wait(() => new Promise((resolve) => setTimeout(resolve)), true);
