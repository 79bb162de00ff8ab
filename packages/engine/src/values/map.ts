import { Kind, setOnPrototype, UNWEIGHED } from "./kind.ts";
import { Shape } from "./shape.ts";
import { share, shareAll, type Value } from "./value.ts";
import { spend } from "./work.ts";

/** The first values are fields of the map itself: most maps are small records, and need no list. */
export const INLINE_SLOTS = 4;
/** The `rest` of every map that has none. Never written. */
export const NO_REST: Value[] = [];

/**
 * Keys are JavaScript strings, and never become the name of a JavaScript property.
 * Ownership is as for arrays: values go in new or shared, and come out borrowed.
 */
export class RhaiMap {
  declare readonly kind: Kind.Map;
  shared = false;
  weight = UNWEIGHED;

  constructor(
    public shape: Shape,
    public rest: Value[],
    public slot0?: Value,
    public slot1?: Value,
    public slot2?: Value,
    public slot3?: Value,
  ) {}

  static of(entries?: Iterable<readonly [string, Value]>): RhaiMap {
    const map = new RhaiMap(Shape.empty, NO_REST);
    if (entries) for (const [key, value] of entries) map.set(key, value);
    return map;
  }

  /** `values` has one for each of the shape's slots. */
  static shaped(shape: Shape, values: readonly Value[]): RhaiMap {
    const map = new RhaiMap(shape, values.length > INLINE_SLOTS ? values.slice(INLINE_SLOTS) : NO_REST);
    for (let slot = 0; slot < values.length && slot < INLINE_SLOTS; slot++) map.put(slot, values[slot]);
    return map;
  }

  get size(): number {
    return this.shape.keys.length;
  }

  at(slot: number): Value {
    if (slot >= INLINE_SLOTS) return this.rest[slot - INLINE_SLOTS];
    if (slot < 2) return slot === 0 ? this.slot0 : this.slot1;
    return slot === 2 ? this.slot2 : this.slot3;
  }

  put(slot: number, value: Value): void {
    if (slot >= INLINE_SLOTS) this.rest[slot - INLINE_SLOTS] = value;
    else if (slot === 0) this.slot0 = value;
    else if (slot === 1) this.slot1 = value;
    else if (slot === 2) this.slot2 = value;
    else this.slot3 = value;
  }

  has(key: string): boolean {
    return this.shape.slots.has(key);
  }

  get(key: string): Value {
    const slot = this.shape.slots.get(key);
    return slot === undefined ? undefined : this.at(slot);
  }

  set(key: string, value: Value): void {
    const slot = this.shape.slots.get(key);
    if (slot === undefined) this.add(key, value);
    else this.put(slot, value);
  }

  /** Sets a key that it does not have. */
  add(key: string, value: Value): void {
    this.grow(this.shape.adding(key), value);
  }

  /** Takes the shape that has one more key, and that key's value. */
  grow(shape: Shape, value: Value): void {
    const slot = shape.keys.length - 1;
    this.shape = shape;
    if (slot < INLINE_SLOTS) this.put(slot, value);
    else if (slot === INLINE_SLOTS) this.rest = [value];
    else this.rest.push(value);
  }

  /** Removes a key and hands its value over. */
  remove(key: string): Value {
    const slot = this.shape.slotOf(key);
    if (slot < 0) return undefined;
    const removed = this.at(slot);
    const last = this.size - 1;
    this.put(slot, this.at(last));
    if (last >= INLINE_SLOTS) this.rest.pop();
    else this.put(last, undefined);
    this.shape = this.shape.removing(slot);
    return removed;
  }

  clear(): void {
    this.shape = Shape.empty;
    this.rest = NO_REST;
    this.slot0 = this.slot1 = this.slot2 = this.slot3 = undefined;
  }

  /** In the order of their slots. */
  values(): Value[] {
    const values: Value[] = [];
    for (let slot = 0; slot < this.size; slot++) values.push(this.at(slot));
    return values;
  }

  /** In key order. */
  entries(): [string, Value][] {
    return this.shape.sortedSlots().map((slot) => [this.shape.keys[slot], this.at(slot)]);
  }

  copy(): RhaiMap {
    spend(16 * this.rest.length);
    const shape = this.shape.isPrivate ? this.shape.privateCopy() : this.shape;
    const rest = this.rest.length > 0 ? this.rest.slice() : NO_REST;
    shareAll(rest);
    return new RhaiMap(
      shape,
      rest,
      share(this.slot0),
      share(this.slot1),
      share(this.slot2),
      share(this.slot3),
    );
  }
}
setOnPrototype(RhaiMap, { kind: Kind.Map });
