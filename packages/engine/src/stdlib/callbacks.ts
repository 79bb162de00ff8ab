/**
 * What the higher-order functions have in common.
 *
 * A callback can reach the container that is being walked, through a capture. The caller marks such a
 * container as shared, so that it stays as it was. A function that changes its receiver builds the new
 * contents on the side, so if a callback throws, the receiver has lost nothing.
 */

import { bindCallback, type Callback } from "../runtime/callbacks.ts";
import { active } from "../runtime/run.ts";
import type { Outcome, Steps } from "../runtime/suspension.ts";
import { Suspension } from "../runtime/suspension.ts";
import type { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { Pointer } from "../values/pointer.ts";
import { stringOf, type Text } from "../values/string.ts";
import { Access, Receiver, Tagged, type Value } from "../values/value.ts";

/** A pointer, or the name of a function. */
export type Callable = Pointer | Text;

/** `()` with the item as `this`, `(item)`, or `(item, index)`. */
export const ITEM_ARITIES = [0, 1, 2];

export function bind(callable: Callable, arities: readonly number[], nativeArity?: number): Callback {
  const pointer =
    callable instanceof Pointer ? callable : Pointer.named(stringOf(callable), active.site.environment);
  return bindCallback(pointer, arities, nativeArity);
}

/** Calls a function for the items of an array or a map. What it changes through `this` is kept. */
export class Walk<Container extends RhaiArray | RhaiMap> {
  /** With the changes so far. The first of them makes a copy, which takes the receiver's place. */
  container: Container;
  readonly callback: Callback;
  private readonly original: Container;
  private readonly lendsThis: boolean;

  /** With the first of `arities`, the function gets the item as `this`. */
  constructor(
    private readonly target: Receiver<Container>,
    callable: Callable,
    arities: readonly number[],
  ) {
    this.container = this.original = target.value;
    this.callback = bind(callable, arities);
    this.lendsThis = this.callback.arity === arities[0];
  }

  visit(position: number, a: Value, b: Value, c?: Value): Outcome {
    return this.lendsThis ? this.lend(position, a, b) : this.callback.call(undefined, a, b, c);
  }

  private lend(position: number, a: Value, b: Value): Outcome {
    const item = this.container.at(position);
    const self = new Receiver(item, Access.Borrowed);
    try {
      const outcome = this.callback.call(self, a, b);
      if (!(outcome instanceof Suspension)) return outcome;
      return new Suspension(this.finish(outcome.steps, position, item, self));
    } finally {
      if (self.value !== item) this.keep(position, self.value);
    }
  }

  private *finish(steps: Steps<Value>, position: number, item: Value, self: Receiver): Steps<Value> {
    try {
      return yield* steps;
    } finally {
      if (self.value !== item) this.keep(position, self.value);
    }
  }

  private keep(position: number, item: Value): void {
    if (this.container === this.original) this.container = this.original.copy() as Container;
    if (this.container instanceof RhaiMap) this.container.put(position, item);
    else this.container.set(position, item);
    this.target.set(this.container);
  }
}

/** A receiver for `drain` and `retain` to walk, which leaves their own alone until they are through. */
export const aside = <T extends Value>({ value }: Receiver<T>) => new Receiver(value, Access.Borrowed);

/** Any answer but `true` counts as no. */
export function isTrue(answer: Value): boolean {
  return answer === true || (answer instanceof Tagged && answer.value === true);
}
