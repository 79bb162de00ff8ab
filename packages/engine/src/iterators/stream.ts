/** What a script's iterator is: items that are made one at a time, by code that may have to wait. */

import type { Origin } from "../bridge/reentry.ts";
import { breath } from "../runtime/breathing.ts";
import { reserveArray } from "../runtime/limits.ts";
import { active, refuel } from "../runtime/run.ts";
import type { Steps } from "../runtime/suspension.ts";
import type { Value } from "../values/value.ts";

/** `()` is an item like any other, so the end needs a mark of its own. */
export const END = Symbol("end");
export type Item = Value | typeof END;
export type Side = "front" | "back";

/**
 * `now` is for a reader that has taken the stream for itself. One that only borrowed it says `later`, which
 * closes it when the run ends, unless it has been read again by then.
 */
export type Closing = "now" | "later";

/** Its items are marked as shared. `at` is the call that wants them, under which callbacks run. */
export abstract class Stream {
  /** All that is left, for a stream that had to be read through to find its last item. */
  #rest: Value[] | undefined = undefined;
  #restTaken = 0;

  /** Whether `produce` can work from the back. */
  protected readonly hasTwoEnds: boolean = false;

  protected abstract produce(at: Origin, side: Side): Steps<Item>;

  /** Lets go of the host's iterators behind it. */
  abstract close(at: Origin, when: Closing): void;

  *pull(at: Origin, side: Side = "front"): Steps<Item> {
    if (--active.fuel < 0 && refuel(at.site)) yield* breath().steps;
    if (side === "back" && !this.hasTwoEnds) this.#rest ??= yield* this.collect(at);
    const rest = this.#rest;
    if (!rest) return yield* this.produce(at, side);
    if (this.#restTaken >= rest.length) return END;
    return side === "back" ? rest.pop() : rest[this.#restTaken++];
  }

  *collect(at: Origin): Steps<Value[]> {
    const items: Value[] = [];
    for (let item = yield* this.pull(at); item !== END; item = yield* this.pull(at)) {
      reserveArray(items.length + 1);
      items.push(item);
    }
    return items;
  }
}
