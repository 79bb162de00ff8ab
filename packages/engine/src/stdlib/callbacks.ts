/**
 * What the higher-order functions have in common.
 *
 * A callback can reach the container that is being walked, through a capture. So each function walks a
 * container that it has marked as shared, which nothing can then change, and one that changes its
 * receiver builds the new contents on the side. If a callback throws, the receiver has lost nothing.
 */
import { bindCallback, type Callback, lend } from "../runtime/callbacks.ts";
import { active } from "../runtime/run.ts";
import type { Outcome } from "../runtime/suspension.ts";
import { Pointer } from "../values/pointer.ts";
import { stringOf, type Text } from "../values/string.ts";
import { Tagged, type Value } from "../values/value.ts";

/** A pointer, or the name of a function. */
export type Callable = Pointer | Text;

/** `()` with the item as `this`, `(item)`, or `(item, index)`. */
export const ITEM_ARITIES = [0, 1, 2];

export function bind(callable: Callable, arities: readonly number[], nativeArity?: number): Callback {
  const pointer =
    callable instanceof Pointer ? callable : Pointer.named(stringOf(callable), active.site.environment);
  return bindCallback(pointer, arities, nativeArity);
}

export function callOnItem(callback: Callback, item: Value, index: number): Outcome {
  return callback.call(callback.arity === 0 ? lend(item) : undefined, item, index);
}

/** Any answer but `true` counts as no. */
export function isTrue(answer: Value): boolean {
  return answer === true || (answer instanceof Tagged && answer.value === true);
}
