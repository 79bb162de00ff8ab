/** Array functions that call a function for every item. */

import { RhaiError } from "../../diagnostics/error.ts";
import { optional } from "../../functions/param-kinds.ts";
import { valuesEqual } from "../../runtime/equality.ts";
import { active } from "../../runtime/run.ts";
import { type Steps, Suspension } from "../../runtime/suspension.ts";
import { RhaiArray } from "../../values/array.ts";
import { Access, Receiver, share, type Value } from "../../values/value.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { aside, bind, type Callable, ITEM_ARITIES, isTrue, Walk } from "../callbacks.ts";
import { ANY, ARRAY, CALLBACK, POINTER, receiver, walked, writable } from "../kinds.ts";

type Walked = Receiver<RhaiArray>;

function* map(array: Walked, transform: Callable): Steps<RhaiArray> {
  const walk = new Walk(array, transform, ITEM_ARITIES);
  const { length } = walk.container;
  const results = RhaiArray.of([]);
  for (let index = 0; index < length; index++) {
    let result = walk.visit(index, walk.container.at(index), index);
    if (result instanceof Suspension) result = yield* result.steps;
    results.push(result);
  }
  return results;
}

/** Gives the items that pass, and adds the others to `failed` if there is one. */
function* sift(array: Walked, test: Callable, failed?: RhaiArray): Steps<RhaiArray> {
  const walk = new Walk(array, test, ITEM_ARITIES);
  const { length } = walk.container;
  const passed = RhaiArray.of([]);
  for (let index = 0; index < length; index++) {
    let answer = walk.visit(index, walk.container.at(index), index);
    if (answer instanceof Suspension) answer = yield* answer.steps;
    (isTrue(answer) ? passed : failed)?.push(share(walk.container.at(index)));
  }
  return passed;
}

const FOLD_ARITIES = [1, 2, 3];

function* fold(array: Walked, combine: Callable, initial: Value, from: "start" | "end"): Steps<Value> {
  const walk = new Walk(array, combine, FOLD_ARITIES);
  const { length } = walk.container;
  const handed = Number(walk.callback.takesOverFirst === true);
  let total = share(initial);
  for (let step = 0; step < length; step++) {
    const index = from === "start" ? step : length - 1 - step;
    active.handed = handed;
    const result = walk.visit(index, total, walk.container.at(index), index);
    total = result instanceof Suspension ? yield* result.steps : result;
  }
  return total;
}

function* zip(left: RhaiArray, right: RhaiArray, combine: Callable): Steps<RhaiArray> {
  const callback = bind(combine, [2, 3]);
  const length = Math.min(share(left).length, share(right).length);
  const results: Value[] = [];
  for (let index = 0; index < length; index++) {
    let result = callback.call(undefined, left.at(index), right.at(index), index);
    if (result instanceof Suspension) result = yield* result.steps;
    results.push(result);
  }
  return RhaiArray.of(results);
}

function* forEach(target: Receiver<RhaiArray>, visit: Callable): Steps<undefined> {
  const callback = bind(visit, [0, 1], 0);
  const changed = target.value.copy();
  try {
    for (let index = 0; index < changed.length; index++) {
      const self = new Receiver(changed.at(index), Access.Owned);
      try {
        const result = callback.call(self, index);
        if (result instanceof Suspension) yield* result.steps;
      } finally {
        changed.set(index, self.value);
      }
    }
  } finally {
    target.set(changed);
  }
}

/** Values that have no `==` are never duplicates. */
function areDuplicates(a: Value, b: Value): boolean {
  try {
    return valuesEqual(a, b);
  } catch (error) {
    if (error instanceof RhaiError && error.kind === "FunctionNotFound") return false;
    throw error;
  }
}

function dedup(array: RhaiArray): void {
  const kept: Value[] = [];
  for (const item of array.values()) {
    if (kept.length === 0 || !areDuplicates(kept[kept.length - 1], item)) kept.push(item);
  }
  array.become(RhaiArray.of(kept));
}

function* dedupBy(target: Receiver<RhaiArray>, areAlike: Callable): Steps<undefined> {
  const callback = bind(areAlike, [2]);
  const kept: Value[] = [];
  for (const item of share(target.value).values()) {
    let answer = kept.length > 0 && callback.call(undefined, kept[kept.length - 1], item);
    if (answer instanceof Suspension) answer = yield* answer.steps;
    if (!isTrue(answer)) kept.push(share(item));
  }
  target.set(RhaiArray.of(kept));
}

export const ARRAY_TRANSFORMING: BuiltIn[] = [
  builtIn("map", {
    params: { array: walked(ARRAY), transform: CALLBACK },
    returns: ARRAY,
    doc: "Gives the results of a function for each item. It takes `(item)`, `(item, index)`, or the item as `this`.",
    example: "[1, 2, 3].map(|n| n * n) // => [1, 4, 9]",
    steps: ({ array, transform }) => map(array, transform),
  }),
  builtIn("filter", {
    params: { array: walked(ARRAY), test: CALLBACK },
    returns: ARRAY,
    doc: "Gives the items that pass a test. It takes `(item)`, `(item, index)`, or the item as `this`.",
    example: "[1, 2, 3].filter(|n| n.is_odd) // => [1, 3]",
    steps: ({ array, test }) => sift(array, test),
  }),
  builtIn("reduce", {
    params: { array: walked(ARRAY), combine: CALLBACK, initial: optional(ANY) },
    returns: ANY,
    doc: "Folds the items into one value with `(total, item)` or `(total, item, index)`, from `initial` or `()`.",
    example: "[1, 2, 3].reduce(|sum, n| sum + n, 0) // => 6",
    steps: ({ array, combine, initial }) => fold(array, combine, initial, "start"),
  }),
  builtIn("reduce_rev", {
    params: { array: walked(ARRAY), combine: CALLBACK, initial: optional(ANY) },
    returns: ANY,
    doc: "Folds the items into one value as `reduce` does, last item first.",
    example: '["a", "b"].reduce_rev(|text, s| text + s, "") // => "ba"',
    steps: ({ array, combine, initial }) => fold(array, combine, initial, "end"),
  }),
  builtIn("zip", {
    params: { array: ARRAY, other: ARRAY, combine: POINTER },
    returns: ARRAY,
    doc: "Combines the items of two arrays in pairs, as far as the shorter goes.",
    example: "[1, 2].zip([10, 20, 30], |a, b| a + b) // => [11, 22]",
    steps: ({ array, other, combine }) => zip(array, other, combine),
  }),
  builtIn("for_each", {
    params: { array: receiver(ARRAY), visit: POINTER },
    doc: "Calls a function with each item as `this`, which it may change. It may also take the index.",
    example: "let a = [1, 2]; a.for_each(|| this *= 10); a // => [10, 20]",
    steps: ({ array, visit }) => forEach(array, visit),
  }),
  builtIn("drain", {
    params: { array: receiver(ARRAY), test: CALLBACK },
    returns: ARRAY,
    doc: "Removes the items that pass a test, and gives them.",
    example: "let a = [1, 2, 3]; [a.drain(|n| n > 1), a] // => [[2, 3], [1]]",
    *steps({ array: target, test }) {
      const failed = RhaiArray.of([]);
      const passed = yield* sift(aside(target), test, failed);
      target.set(failed);
      return passed;
    },
  }),
  builtIn("retain", {
    params: { array: receiver(ARRAY), test: CALLBACK },
    returns: ARRAY,
    doc: "Keeps only the items that pass a test, and gives the others.",
    example: "let a = [1, 2, 3]; [a.retain(|n| n > 1), a] // => [[1], [2, 3]]",
    *steps({ array: target, test }) {
      const failed = RhaiArray.of([]);
      target.set(yield* sift(aside(target), test, failed));
      return failed;
    },
  }),
  builtIn("dedup", {
    params: { array: writable(ARRAY) },
    doc: "Removes each item that equals the one before it.",
    example: "let a = [1, 1, 2, 1]; a.dedup(); a // => [1, 2, 1]",
    run: ({ array }) => dedup(array),
  }),
  builtIn("dedup", {
    params: { array: receiver(ARRAY), areAlike: CALLBACK },
    doc: "Removes each item for which a function of `(last_kept, item)` gives `true`.",
    example: "let a = [1, 2, 5]; a.dedup(|kept, n| n - kept < 2); a // => [1, 5]",
    steps: ({ array, areAlike }) => dedupBy(array, areAlike),
  }),
];
