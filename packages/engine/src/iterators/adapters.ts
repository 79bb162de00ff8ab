/** The streams that read another. None reads an item before it is asked for one. */

import type { Origin } from "../bridge/reentry.ts";
import { callPointer } from "../runtime/callbacks.ts";
import { type Steps, Suspension } from "../runtime/suspension.ts";
import { RhaiArray } from "../values/array.ts";
import type { Pointer } from "../values/pointer.ts";
import { share, type Value } from "../values/value.ts";
import { streamOf } from "./sources.ts";
import { type Closing, END, type Item, type Side, Stream } from "./stream.ts";

export function* callBack(at: Origin, callback: Pointer, args: readonly Value[]): Steps<Value> {
  const outcome = callPointer(callback, at, args);
  return share(outcome instanceof Suspension ? yield* outcome.steps : outcome);
}

abstract class Adapter extends Stream {
  constructor(protected readonly source: Stream) {
    super();
  }

  close(at: Origin, when: Closing): void {
    this.source.close(at, when);
  }
}

/** Asks a callback about each item. `choose` makes the next item from the answer, or drops it with END. */
export class Sifted extends Adapter {
  protected override readonly hasTwoEnds = true;

  constructor(
    source: Stream,
    private readonly callback: Pointer,
    private readonly choose: (answer: Value, item: Value) => Item,
  ) {
    super(source);
  }

  protected *produce(at: Origin, side: Side): Steps<Item> {
    for (;;) {
      const item = yield* this.source.pull(at, side);
      if (item === END) return END;
      const chosen = this.choose(yield* callBack(at, this.callback, [item]), item);
      if (chosen !== END) return chosen;
    }
  }
}

/** The items of each of its source's items. */
export class Flattened extends Adapter {
  #inner: Stream | undefined = undefined;

  protected *produce(at: Origin): Steps<Item> {
    for (;;) {
      const item = this.#inner ? yield* this.#inner.pull(at) : END;
      if (item !== END) return item;
      const outer = yield* this.source.pull(at);
      if (outer === END) return END;
      this.#inner = streamOf(at, outer);
    }
  }

  override close(at: Origin, when: Closing): void {
    this.#inner?.close(at, when);
    super.close(at, when);
  }
}

export class Enumerated extends Adapter {
  #count = 0;

  protected *produce(at: Origin): Steps<Item> {
    const item = yield* this.source.pull(at);
    return item === END ? END : share(RhaiArray.of([this.#count++, item]));
  }
}

export class Chained extends Adapter {
  protected override readonly hasTwoEnds = true;

  constructor(
    source: Stream,
    private readonly sequel: Stream,
  ) {
    super(source);
  }

  protected *produce(at: Origin, side: Side): Steps<Item> {
    const item = yield* (side === "front" ? this.source : this.sequel).pull(at, side);
    return item === END ? yield* (side === "front" ? this.sequel : this.source).pull(at, side) : item;
  }

  override close(at: Origin, when: Closing): void {
    super.close(at, when);
    this.sequel.close(at, when);
  }
}

export class Skipped extends Adapter {
  constructor(
    source: Stream,
    private toSkip: number,
  ) {
    super(source);
  }

  protected *produce(at: Origin): Steps<Item> {
    for (; this.toSkip > 0; this.toSkip--) {
      if ((yield* this.source.pull(at)) === END) return END;
    }
    return yield* this.source.pull(at);
  }
}

export class Taken extends Adapter {
  constructor(
    source: Stream,
    private toTake: number,
  ) {
    super(source);
  }

  protected *produce(at: Origin): Steps<Item> {
    const item = this.toTake > 0 ? yield* this.source.pull(at) : END;
    if (--this.toTake <= 0) this.source.close(at, "now");
    return item;
  }
}

export class Reversed extends Adapter {
  protected override readonly hasTwoEnds = true;

  protected produce(at: Origin, side: Side): Steps<Item> {
    return this.source.pull(at, side === "front" ? "back" : "front");
  }
}

export class Peekable extends Adapter {
  protected override readonly hasTwoEnds = true;
  #ahead: { readonly item: Item } | undefined = undefined;

  *peek(at: Origin): Steps<Item> {
    this.#ahead ??= { item: yield* this.source.pull(at) };
    return this.#ahead.item;
  }

  protected *produce(at: Origin, side: Side): Steps<Item> {
    const ahead = this.#ahead;
    const item = ahead && side === "front" ? END : yield* this.source.pull(at, side);
    if (item !== END || !ahead) return item;
    this.#ahead = undefined;
    return ahead.item;
  }
}
