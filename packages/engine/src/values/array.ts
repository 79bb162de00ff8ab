import { Kind, setOnPrototype, UNWEIGHED } from "./kind.ts";
import { Float } from "./scalars.ts";
import { shareAll, type Value } from "./value.ts";
import { spend } from "./work.ts";

export type Floats = number[] | Float64Array;

/** The unused half of every array. Never written, but not frozen, which would slow each read. */
export const NO_ITEMS: Value[] = [];
export const NO_FLOATS: number[] = [];

/** From here on, allocating a list at once is worth the slightly slower reads of one that V8 marks as holey. */
export const LONG_LIST = 4096;

/**
 * Holds either `items` or, while every item is a float, packed `floats`. The other is empty, so a
 * bounds check on one also tells which is in use.
 *
 * Methods that change the array need its owner. A value passed in must be new or marked as shared;
 * one read out is borrowed.
 */
export class RhaiArray {
  declare readonly kind: Kind.Array;
  shared = false;
  weight = UNWEIGHED;

  constructor(
    public items: Value[],
    public floats: Floats,
  ) {}

  /** Takes over `items`. */
  static of(items: Value[]): RhaiArray {
    return items.length > 0 && items[0] instanceof Float
      ? packedIfPossible(items)
      : new RhaiArray(items, NO_FLOATS);
  }

  /** Takes over `floats`. */
  static ofFloats(floats: Floats): RhaiArray {
    return new RhaiArray(NO_ITEMS, floats);
  }

  get length(): number {
    return this.items.length + this.floats.length;
  }

  get isPacked(): boolean {
    return this.floats.length > 0;
  }

  at(index: number): Value {
    return this.items.length > 0 ? this.items[index] : new Float(this.floats[index]);
  }

  /** The items, to read. Packed floats are boxed into a new list. */
  values(): readonly Value[] {
    if (this.items.length > 0) return this.items;
    const { floats } = this;
    const boxed: Value[] = floats.length > LONG_LIST ? new Array(floats.length) : [];
    for (let index = 0; index < floats.length; index++) boxed[index] = new Float(floats[index]);
    return boxed;
  }

  /** The items, to change in place. Gives up packing. */
  unpacked(): Value[] {
    this.items = this.values() as Value[];
    this.floats = NO_FLOATS;
    return this.items;
  }

  /** The packed floats of an array with no other items, as a list that can grow and shrink. */
  resizableFloats(): number[] {
    if (this.floats === NO_FLOATS) this.floats = [];
    else if (!Array.isArray(this.floats)) this.floats = Array.from(this.floats);
    return this.floats;
  }

  set(index: number, value: Value): void {
    if (this.items.length > 0) this.items[index] = value;
    else if (value instanceof Float) this.floats[index] = value.value;
    else this.unpacked()[index] = value;
  }

  push(value: Value): void {
    if (this.items.length > 0) this.items.push(value);
    else if (value instanceof Float) this.pushFloat(value.value);
    else if (this.items !== NO_ITEMS && !this.isPacked) this.items.push(value);
    else this.unpacked().push(value);
  }

  pushFloat(value: number): void {
    if (this.items.length > 0) this.items.push(new Float(value));
    else this.resizableFloats().push(value);
  }

  pop(): Value {
    if (this.items.length > 0) return this.items.pop();
    return this.isPacked ? new Float(this.resizableFloats().pop() as number) : undefined;
  }

  /** Takes over the contents of a new array. */
  become(other: RhaiArray): void {
    this.items = other.items;
    this.floats = other.floats;
  }

  /** A new array of the items from `start` to before `end`, which both arrays then share. */
  slice(start: number, end: number): RhaiArray {
    spend(end - start);
    if (this.isPacked) return new RhaiArray(NO_ITEMS, this.floats.slice(start, end));
    const part = new RhaiArray(this.items.slice(start, end), NO_FLOATS);
    shareAll(part.items);
    return part;
  }

  copy(): RhaiArray {
    return this.slice(0, this.length);
  }
}
setOnPrototype(RhaiArray, { kind: Kind.Array });

function packedIfPossible(items: Value[]): RhaiArray {
  if (!items.every((item) => item instanceof Float)) return new RhaiArray(items, NO_FLOATS);
  return new RhaiArray(NO_ITEMS, unboxed(items));
}

function unboxed(items: readonly Float[]): number[] {
  // Filling it with a fraction makes it a list of doubles from the start.
  const floats: number[] = items.length > LONG_LIST ? new Array(items.length).fill(0.5) : [];
  for (let index = 0; index < items.length; index++) floats[index] = items[index].value;
  return floats;
}
