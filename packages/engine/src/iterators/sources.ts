/** The streams that walk a value. */

import type { Origin } from "../bridge/reentry.ts";
import { fail } from "../diagnostics/error.ts";
import { add } from "../runtime/integers.ts";
import { itemsOf } from "../runtime/iteration.ts";
import { active, type Run } from "../runtime/run.ts";
import type { Steps } from "../runtime/suspension.ts";
import { typeName } from "../runtime/type-names.ts";
import { RhaiArray } from "../values/array.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { type Int, Range } from "../values/scalars.ts";
import { kindOf, share, untag, type Value } from "../values/value.ts";
import { type Closing, END, type Item, type Side, Stream } from "./stream.ts";

/** Items by position, from `first` to `last` inclusive. */
class Positions extends Stream {
  protected override readonly hasTwoEnds = true;
  #isEmpty: boolean;

  constructor(
    private first: Int,
    private last: Int,
    private readonly itemAt: (position: Int) => Value,
  ) {
    super();
    this.#isEmpty = first > last;
  }

  // biome-ignore lint/correctness/useYield: it never waits
  protected *produce(_at: Origin, side: Side): Steps<Item> {
    if (this.#isEmpty) return END;
    const position = side === "front" ? this.first : this.last;
    // Stepping past the only item left could overflow.
    if (this.first === this.last) this.#isEmpty = true;
    else if (side === "front") this.first = add(position, 1);
    else this.last = add(position, -1);
    return this.itemAt(position);
  }

  close(): void {}
}

/** Whatever else `for` can walk. */
class Walk extends Stream {
  #isAbandoned = false;
  /** The run whose end it already waits for. */
  #closer: Run | undefined = undefined;

  constructor(
    private readonly items: Iterator<Value>,
    private readonly isHosts: boolean,
  ) {
    super();
  }

  // biome-ignore lint/correctness/useYield: it never waits
  protected *produce({ site, depth }: Origin): Steps<Item> {
    this.#isAbandoned = false;
    active.site = site;
    active.depth = depth;
    const { done, value } = this.items.next();
    return done ? END : share(value);
  }

  close({ run }: Origin, when: Closing): void {
    if (!this.isHosts) return;
    if (when === "now") {
      this.items.return?.();
      return;
    }
    this.#isAbandoned = true;
    if (this.#closer === run) return;
    this.#closer = run;
    run.onEnd(() => {
      if (this.#isAbandoned) this.items.return?.();
    });
  }
}

function rangeStream({ start, end, inclusive }: Range): Stream {
  const itself = (position: Int) => position;
  if (inclusive) return new Positions(start, end, itself);
  return start < end ? new Positions(start, add(end, -1), itself) : new Positions(1, 0, itself);
}

const WALKABLE = Kind.Array | Kind.String | Kind.Blob | Kind.Range | Kind.InclusiveRange | Kind.Sequence;

export function isWalkable(value: Value): boolean {
  if (value instanceof HostObject)
    return active.run.realm.registry.hostType(value.object).iterate !== undefined;
  return mayBe(kindOf(value), WALKABLE);
}

export function streamOf(at: Origin, tagged: Value): Stream {
  const value = share(untag(tagged));
  if (value instanceof HostObject && value.object instanceof Stream) return value.object;
  if (value instanceof Range) return rangeStream(value);
  if (value instanceof RhaiArray)
    return new Positions(0, value.length - 1, (position) => share(value.at(position as number)));
  const items = itemsOf(value, at.site, at.depth);
  if (items) return new Walk(items, value instanceof HostObject);
  const type = typeName(value);
  return fail("For", `${type} cannot be iterated`, {
    hint: type === "map" ? "iterate its `keys()` or `values()`" : undefined,
  });
}
