import type { Place } from "../diagnostics/source.ts";
import { KeyOrder } from "./key-order.ts";
import type { Text } from "./string.ts";
import { stringOf } from "./string.ts";

/** A map with more keys than this is used as a dictionary, not as a record. */
const MOST_RECORD_KEYS = 32;
/** Keys can come from data, so the tree of shapes is dropped and begun again at this size. */
const MOST_SHAPES = 10_000;
/** More different keys than this after the same ones suggests that they are data. */
const MOST_BRANCHES = 256;

const FEW_BRANCHES = 12;

let shapeCount = 0;

/**
 * Which slot holds each key of a map. Records with the same keys have the same shape, which never
 * changes, so a property access can remember its slot. A dictionary has a private shape that it edits.
 */
export class Shape {
  readonly slots = new Map<string, number>();
  /** Told when a script reads a key that is not here. Only a shape that a host keeps to itself has one. */
  onAbsent: ((key: string, place: Place) => void) | undefined = undefined;
  private branches: Map<string, Shape> | undefined = undefined;
  private order: KeyOrder | undefined = undefined;
  private slotOrder: readonly number[] | undefined = undefined;
  /** The shape that the last map to grow from this one got. The next is likely to be like it. */
  latestBranch: Shape | undefined = undefined;
  /** The first few shapes that have grown from this one. */
  readonly firstBranches: Shape[] = [];

  constructor(
    readonly keys: string[],
    readonly isPrivate: boolean,
  ) {
    for (let slot = 0; slot < keys.length; slot++) this.slots.set(keys[slot], slot);
  }

  static readonly empty = new Shape([], false);

  /** A shape, for any number of maps, of keys that are all different. */
  static of(keys: readonly string[]): Shape {
    let shape: Shape | undefined = Shape.empty;
    for (const key of keys) shape = shape?.branch(key);
    return shape ?? new Shape([...keys], false);
  }

  /** The slot of a key, or -1. */
  slotOf(key: string): number {
    return this.slots.get(key) ?? -1;
  }

  /** The shape with a new key in the next slot. */
  adding(key: string): Shape {
    if (!this.isPrivate) return this.branch(key) ?? new Shape([...this.keys, key], true);
    this.slots.set(key, this.keys.length);
    this.keys.push(key);
    this.noteChange(key);
    return this;
  }

  /** The shape without the key in `slot`, which the last key moves into. */
  removing(slot: number): Shape {
    const shape = this.isPrivate ? this : this.privateCopy();
    shape.noteChange(shape.keys[slot]);
    shape.slots.delete(shape.keys[slot]);
    const last = shape.keys.pop() as string;
    if (slot < shape.keys.length) {
      shape.keys[slot] = last;
      shape.slots.set(last, slot);
    }
    return shape;
  }

  privateCopy(): Shape {
    return new Shape(this.keys.slice(), true);
  }

  /** The list is good until the map changes. */
  sortedKeys(): readonly Text[] {
    this.order ??= new KeyOrder(this.keys);
    return this.order.keysOf(this.slots);
  }

  /** The slots in the order of their keys. */
  sortedSlots(): readonly number[] {
    this.slotOrder ??= this.sortedKeys().map((key) => this.slotOf(stringOf(key)));
    return this.slotOrder;
  }

  private noteChange(key: string): void {
    this.slotOrder = undefined;
    if (this.order?.noteChange(key) === false) this.order = undefined;
  }

  private branch(key: string): Shape | undefined {
    const { latestBranch } = this;
    if (latestBranch?.keys[this.keys.length] === key) return latestBranch;
    const shape = this.branches?.get(key) ?? this.newBranch(key);
    this.latestBranch = shape;
    return shape;
  }

  private newBranch(key: string): Shape | undefined {
    if (this.keys.length >= MOST_RECORD_KEYS) return undefined;
    if (++shapeCount > MOST_SHAPES) {
      Shape.empty.branches = Shape.empty.latestBranch = undefined;
      Shape.empty.firstBranches.length = 0;
      shapeCount = 0;
    }
    this.branches ??= new Map();
    if (this.branches.size >= MOST_BRANCHES) return undefined;
    const shape = new Shape([...this.keys, key], false);
    this.branches.set(key, shape);
    if (this.firstBranches.length < FEW_BRANCHES) this.firstBranches.push(shape);
    return shape;
  }
}
