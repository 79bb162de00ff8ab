/**
 * One bit for each kind of value. A value has exactly one; a parameter's type, or an inferred type,
 * is the union of the kinds that it may have.
 */
export enum Kind {
  Never = 0,
  Unit = 1,
  Bool = 2,
  /** An integer held as a JavaScript number. */
  SmallInt = 4,
  /** An integer past 2^53, held as a bigint. */
  WideInt = 8,
  Float = 16,
  Char = 32,
  String = 64,
  Array = 128,
  Blob = 256,
  Map = 512,
  Range = 1024,
  InclusiveRange = 2048,
  Sequence = 4096,
  Pointer = 8192,
  Timestamp = 16384,
  Host = 32768,
  Tagged = 65536,
  /** No value, but a call that has yet to finish. */
  Suspension = 131072,

  Int = SmallInt | WideInt,
  Number = Int | Float,
  /** The kinds that can be changed in place, and so are copied on write. */
  Mutable = Array | Blob | Map | Host | Tagged,
  Any = Suspension - 1,
}

/** A union of kinds. */
export type Type = number;

export function mayBe(type: Type, kinds: Type): boolean {
  return (type & kinds) !== 0;
}

export function mustBe(type: Type, kinds: Type): boolean {
  return (type & ~kinds) === 0;
}

/** The `weight` of a container that no size limit has asked about. What is added to it leaves it negative. */
export const UNWEIGHED = -(2 ** 29);

/** Gives every instance of a class the same members at no cost in memory. */
export function setOnPrototype(
  type: { prototype: object },
  members: { kind: Kind; shared?: true; weight?: 0 },
): void {
  Object.assign(type.prototype, members);
}
