/** Makes and reads `Value`s with no conversion, for hosts that must keep `1.0` apart from `1`, or be fast. */
import { isSilenced } from "../diagnostics/silence.ts";
import { type Position, positionOf } from "../diagnostics/source.ts";
import { NO_FLOATS, RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import { Char, Float, isInt } from "../values/scalars.ts";
import { Shape } from "../values/shape.ts";
import { isText, makeText, stringOf, wellFormed } from "../values/string.ts";
import { kindOf, share, untag, type Value } from "../values/value.ts";
import { intValue, toJs, toValue } from "./conversion.ts";

const KIND_NAMES = {
  [Kind.Unit]: "unit",
  [Kind.Bool]: "bool",
  [Kind.SmallInt]: "int",
  [Kind.WideInt]: "int",
  [Kind.Float]: "float",
  [Kind.Char]: "char",
  [Kind.String]: "string",
  [Kind.Array]: "array",
  [Kind.Blob]: "blob",
  [Kind.Map]: "map",
  [Kind.Range]: "range",
  [Kind.InclusiveRange]: "range",
  [Kind.Sequence]: "iterator",
  [Kind.Pointer]: "Fn",
  [Kind.Timestamp]: "timestamp",
  [Kind.Host]: "object",
} as const;

export type ValueKind = (typeof KIND_NAMES)[keyof typeof KIND_NAMES];

/** A float, even if it is whole. */
export function float(number: number): Value {
  if (typeof number !== "number") throw new TypeError("`float` needs a number");
  return new Float(number);
}

/** A character, where a string of one would stay a string. */
export function char(text: string): Value {
  if (typeof text !== "string") throw new TypeError("`char` needs a string");
  if (text.length > 2 || [...text].length !== 1) throw new RangeError("a char is exactly one code point");
  return Char.of(wellFormed(text).codePointAt(0) as number);
}

/** Passes a `Value` unchanged wherever a JavaScript value is expected. */
export function raw(value: Value): unknown {
  return share(value);
}

function numberOf(tagged: Value): number | undefined {
  const value = untag(tagged);
  if (value instanceof Float) return value.value;
  return isInt(value) ? Number(value) : undefined;
}

function floatsOf(tagged: Value): Readonly<Float64Array> | readonly number[] | undefined {
  const array = untag(tagged);
  if (!(array instanceof RhaiArray)) return undefined;
  const { items, floats } = array;
  if (items.length === 0) return floats;
  if (numberOf(items[0]) === undefined) return undefined;
  const numbers = new Float64Array(items.length);
  for (let index = 0; index < items.length; index++) {
    const number = numberOf(items[index]);
    if (number === undefined) return undefined;
    numbers[index] = number;
  }
  return numbers;
}

/** A script has read a key that a map does not have. */
interface AbsentKey {
  readonly key: string;
  readonly source: string | undefined;
  readonly position: Position | undefined;
  /** Whether a `// rhaikit-ignore` comment on that line silences a warning of this name. */
  isSilenced(name: string): boolean;
}

function watchedShape(keys: string[], onAbsent: (read: AbsentKey) => void): Shape {
  const shape = new Shape(keys, false);
  shape.onAbsent = (key, { span, source }) =>
    onAbsent({
      key,
      source,
      get position() {
        return span && positionOf(span);
      },
      isSilenced: (name) => span !== undefined && isSilenced(span, name),
    });
  return shape;
}

function mapMaker(
  keys: readonly string[],
  onAbsent?: (read: AbsentKey) => void,
): (members: Value[]) => Value {
  const clean = keys.map(wellFormed);
  if (new Set(clean).size < clean.length) throw new RangeError("the keys of a map must all be different");
  const shape = onAbsent ? watchedShape(clean, onAbsent) : Shape.of(clean);
  return (members) => {
    if (members.length !== clean.length) throw new RangeError("a map needs one value for each key");
    for (const member of members) share(member);
    return RhaiMap.shaped(shape, members);
  };
}

function asArray(value: Value): RhaiArray | undefined {
  const array = untag(value);
  return array instanceof RhaiArray ? array : undefined;
}

function asMap(value: Value): RhaiMap | undefined {
  const map = untag(value);
  return map instanceof RhaiMap ? map : undefined;
}

/**
 * A maker takes over the list that it is given, and a reader's list must not be changed. A reader gives
 * undefined, or nothing, for a value of another kind.
 */
export const values = {
  kindOf: (value: Value): ValueKind => KIND_NAMES[kindOf(untag(value)) as keyof typeof KIND_NAMES],
  from: toValue,
  toJs,

  int: (integer: number | bigint): Value => intValue(integer),
  float,
  string: (text: string): Value => makeText(text),
  array(items: Value[]): Value {
    for (const item of items) share(item);
    return RhaiArray.of(items);
  },
  /** An array of floats, held as packed doubles. */
  floatArray: (floats: Float64Array | number[]): Value => RhaiArray.ofFloats(floats),
  intArray(integers: ArrayLike<number | bigint>): Value {
    const items: Value[] = [];
    for (let index = 0; index < integers.length; index++) items.push(intValue(integers[index]));
    return new RhaiArray(items, NO_FLOATS);
  },
  map(entries: Iterable<readonly [string, Value]>): Value {
    const map = RhaiMap.of();
    for (const [key, member] of entries) map.set(wellFormed(key), share(member));
    return map;
  },
  /** Makes many maps with the same keys, each from its values in the same order. `onAbsent` hears of reads of other keys. */
  mapMaker,

  /** An integer or a float, as a number. */
  numberOf,
  intOf(value: Value): number | bigint | undefined {
    const integer = untag(value);
    return isInt(integer) ? integer : undefined;
  },
  /** The text of a string or a char. */
  stringOf(value: Value): string | undefined {
    const text = untag(value);
    return isText(text) || text instanceof Char ? stringOf(text) : undefined;
  },
  /** The host's instance behind a value. */
  objectOf(value: Value): object | undefined {
    const host = untag(value);
    return host instanceof HostObject ? host.object : undefined;
  },
  /** The size of an array, map, blob or string, and otherwise 0. */
  lengthOf(tagged: Value): number {
    const value = untag(tagged);
    if (value instanceof RhaiMap) return value.size;
    return value instanceof RhaiArray || value instanceof RhaiBlob || isText(value) ? value.length : 0;
  },
  itemsOf: (array: Value): readonly Value[] => asArray(array)?.values() ?? [],
  itemAt(array: Value, index: number): Value {
    const items = asArray(array);
    return items && index >= 0 && index < items.length ? items.at(index) : undefined;
  },
  /** The items of an array of numbers. If all are floats, nothing is copied. */
  floatsOf,
  /** In key order. */
  entriesOf: (map: Value): [string, Value][] => asMap(map)?.entries() ?? [],
  member: (map: Value, key: string): Value => asMap(map)?.get(key),
};
