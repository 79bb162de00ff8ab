/**
 * How values are held.
 *
 * The commonest values are JavaScript primitives, so that `typeof` tells their type:
 *
 *   ()       undefined
 *   bool     boolean
 *   i64      a number while it is a safe integer (never -0), and a bigint only beyond
 *   string   a string while it has no surrogates, so that its length and indexes count code points
 *
 * Everything else is an instance of one of our classes, with a `kind`. That includes f64, which is
 * boxed wherever inference cannot prove the type, and the host's objects, which are wrapped so that
 * no operation can touch them by accident.
 *
 * Arrays, maps and blobs are copied on write. One that is not `shared` has a single owner, who may
 * change it in place. Whoever gives it a second owner calls `share`; from then on it never changes,
 * and each owner copies it before writing. What is inside a shared container is shared too, so a
 * copy marks its children. Arguments are only borrowed: passing one marks nothing, and the function
 * that keeps or returns it does the marking.
 */
import type { RhaiArray } from "./array.ts";
import type { RhaiBlob } from "./blob.ts";
import type { HostObject } from "./host-object.ts";
import { Kind, setOnPrototype } from "./kind.ts";
import type { RhaiMap } from "./map.ts";
import type { Pointer } from "./pointer.ts";
import type { Char, Float, Int, Range, Timestamp } from "./scalars.ts";
import type { Sequence } from "./sequence.ts";
import type { AstralString } from "./string.ts";

export type Mutable = RhaiArray | RhaiBlob | RhaiMap | HostObject | Tagged;
export type Boxed = Mutable | Float | Char | AstralString | Range | Sequence | Pointer | Timestamp;
export type Value = undefined | boolean | Int | string | Boxed;

/** A value with a tag other than 0. Tags are rare, so only slow paths look inside. */
export class Tagged {
  declare readonly kind: Kind.Tagged;
  shared = false;

  constructor(
    public value: Value,
    readonly tag: number,
  ) {}

  copy(): Tagged {
    return new Tagged(share(this.value), this.tag);
  }
}
setOnPrototype(Tagged, { kind: Kind.Tagged });

export function kindOf(value: Value): Kind {
  if (typeof value === "number") return Kind.SmallInt;
  if (typeof value === "object") return value.kind;
  if (typeof value === "string") return Kind.String;
  if (typeof value === "boolean") return Kind.Bool;
  return value === undefined ? Kind.Unit : Kind.WideInt;
}

/** Marks a value as having more than one owner. */
export function share<T extends Value>(value: T): T {
  if (typeof value === "object" && !value.shared) (value as Mutable).shared = true;
  return value;
}

export function shareAll(values: readonly Value[]): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === "object") share(value);
  }
}

export function isMutable(value: Value): value is Mutable {
  return typeof value === "object" && (value.kind & Kind.Mutable) !== 0;
}

/** The value without its tag, for reading only. */
export function untag(value: Value): Value {
  return value instanceof Tagged ? value.value : value;
}

export enum Access {
  Owned = 0,
  /** Someone else may see the value, whether or not it is marked. */
  Borrowed = 1,
  Constant = 2,
}

/** What a method is called on. The caller stores `value` back if the method has replaced it. */
export class Receiver<T extends Value = Value> {
  constructor(
    public value: T,
    public access: Access,
  ) {}

  /** Replaces the value with one that is new, or marked as shared. */
  set(value: T): void {
    this.value = value;
    this.access = Access.Owned;
  }

  /** The value, copied first if changing it in place could be seen elsewhere. */
  writable(): T {
    const value = this.value;
    if (isMutable(value) && (value.shared || this.access !== Access.Owned)) this.set(value.copy() as T);
    return this.value;
  }
}
