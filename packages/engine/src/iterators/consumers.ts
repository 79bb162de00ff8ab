/** What reads a stream to get one value. */

import { currentOrigin, type Origin } from "../bridge/reentry.ts";
import { drive } from "../runtime/driver.ts";
import type { HostIterator } from "../runtime/namespace.ts";
import type { Steps } from "../runtime/suspension.ts";
import { isTrue } from "../stdlib/callbacks.ts";
import type { Pointer } from "../values/pointer.ts";
import type { Value } from "../values/value.ts";
import { callBack } from "./adapters.ts";
import { END, type Item, type Stream } from "./stream.ts";

export function orUnit(item: Item): Value {
  return item === END ? undefined : item;
}

/** Closes the stream if reading it fails. */
export function* reading<T>(at: Origin, stream: Stream, steps: Steps<T>): Steps<T> {
  try {
    return yield* steps;
  } catch (error) {
    stream.close(at, "now");
    throw error;
  }
}

/** The first item for which the test gives `wanted`. */
export function* search(at: Origin, stream: Stream, test: Pointer, wanted: boolean): Steps<Item> {
  for (let item = yield* stream.pull(at); item !== END; item = yield* stream.pull(at)) {
    if (isTrue(yield* callBack(at, test, [item])) !== wanted) continue;
    stream.close(at, "later");
    return item;
  }
  return END;
}

export function* count(at: Origin, stream: Stream): Steps<number> {
  let total = 0;
  while ((yield* stream.pull(at)) !== END) total++;
  return total;
}

export function* fold(at: Origin, stream: Stream, initial: Value, combine: Pointer): Steps<Value> {
  let total = initial;
  for (let item = yield* stream.pull(at); item !== END; item = yield* stream.pull(at)) {
    total = yield* callBack(at, combine, [total, item]);
  }
  return total;
}

/** The items for a `for` loop. */
export function looped(stream: Stream): HostIterator {
  const at = currentOrigin() as Origin;
  function* steps(): Steps<IteratorResult<Value>> {
    const item = yield* reading(at, stream, stream.pull(at));
    return item === END ? { done: true, value: undefined } : { value: item };
  }
  return {
    steps,
    next: () => drive(steps()),
    return() {
      stream.close(at, "now");
      return { done: true, value: undefined };
    },
  };
}
