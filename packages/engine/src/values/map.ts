import { Kind, setOnPrototype } from "./kind.ts";
import { Shape } from "./shape.ts";
import { share, type Value } from "./value.ts";

/**
 * Keys are JavaScript strings, and never become the name of a JavaScript property.
 * Ownership is as for arrays: values go in new or shared, and come out borrowed.
 */
export class RhaiMap {
  declare readonly kind: Kind.Map;
  shared = false;

  constructor(
    public shape: Shape,
    public values: Value[],
  ) {}

  static of(entries: Iterable<readonly [string, Value]> = []): RhaiMap {
    const map = new RhaiMap(Shape.empty, []);
    for (const [key, value] of entries) map.set(key, value);
    return map;
  }

  get size(): number {
    return this.values.length;
  }

  has(key: string): boolean {
    return this.shape.slots.has(key);
  }

  get(key: string): Value {
    const slot = this.shape.slots.get(key);
    return slot === undefined ? undefined : this.values[slot];
  }

  set(key: string, value: Value): void {
    const slot = this.shape.slots.get(key);
    if (slot === undefined) this.add(key, value);
    else this.values[slot] = value;
  }

  /** Sets a key that it does not have. */
  add(key: string, value: Value): void {
    this.shape = this.shape.adding(key);
    this.values.push(value);
  }

  /** Removes a key and hands its value over. */
  remove(key: string): Value {
    const slot = this.shape.slotOf(key);
    if (slot < 0) return undefined;
    const removed = this.values[slot];
    const last = this.values.pop();
    if (slot < this.values.length) this.values[slot] = last;
    this.shape = this.shape.removing(slot);
    return removed;
  }

  clear(): void {
    this.shape = Shape.empty;
    this.values = [];
  }

  /** In key order. */
  entries(): [string, Value][] {
    return this.shape.sortedSlots().map((slot) => [this.shape.keys[slot], this.values[slot]]);
  }

  copy(): RhaiMap {
    const values = this.values.slice();
    for (let slot = 0; slot < values.length; slot++) share(values[slot]);
    return new RhaiMap(this.shape.isPrivate ? this.shape.privateCopy() : this.shape, values);
  }
}
setOnPrototype(RhaiMap, { kind: Kind.Map });
