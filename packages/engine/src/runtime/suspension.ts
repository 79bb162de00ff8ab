/**
 * How a run waits.
 *
 * Code that waits is a generator, whether it is compiled, interpreted or a native. It yields a `Wait`
 * to whoever drives the run, and is resumed with the result. A call that may or may not come to wait
 * gets an `Outcome`: a value, or a `Suspension` that holds the generator for the rest of it.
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

  constructor(public steps: Steps<Value>) {}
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

/** Runs steps up to their first wait, so that a caller suspends only if there is one. */
export function started(steps: Steps<Value>): Outcome {
  const first = steps.next();
  if (first.done) return first.value;
  let isHeld = true;
  const rest: Steps<Value> = {
    next(...answer) {
      if (!isHeld) return steps.next(...answer);
      isHeld = false;
      return first;
    },
    throw: (error) => steps.throw(error),
    return: (value) => steps.return(value),
    [Symbol.iterator]: () => rest,
  };
  return new Suspension(rest);
}
