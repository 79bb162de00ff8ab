/** A script's numbers as the numerics take them, with what is needed to give exact INT results back. */

import { type Value, values } from "@rhaikit/engine";
import { allocate, countBelow, type Floats, mapFloats, tabulate } from "../core/floats.ts";
import { type Int, subtract, within64Bits } from "../core/integers.ts";
import type { Numbers } from "./grid-reader.ts";
import { list, packed } from "./results.ts";

/** Only for numbers that are all INT. */
export const integersOf = ({ floats, wide }: Numbers): ArrayLike<Int> => wide ?? floats;

/** `count` of the numbers, chosen by index. */
export function gather(numbers: Numbers, count: number, indexAt: (position: number) => number): Numbers {
  const { floats, isInt, wide, gaps } = numbers;
  const chosen = allocate(count);
  for (let at = 0; at < count; at++) chosen[at] = floats[indexAt(at)];
  return {
    floats: chosen,
    isInt,
    wide: wide && Array.from({ length: count }, (_, at) => wide[indexAt(at)]),
    gaps: gaps && new Uint8Array(count).map((_, at) => gaps[indexAt(at)]),
  };
}

export function indicesWhere(count: number, isKept: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let kept = 0;
  for (let index = 0; index < count; index++) {
    if (isKept(index)) indices[kept++] = index;
  }
  return indices.subarray(0, kept);
}

/** The numbers at these indices, none of which may be missing. */
export function pick(numbers: Numbers, indices: Int32Array): Numbers {
  return gather({ ...numbers, gaps: undefined }, indices.length, (at) => indices[at]);
}

export function present(numbers: Numbers): Numbers {
  const { gaps } = numbers;
  return gaps
    ? pick(
        numbers,
        indicesWhere(gaps.length, (index) => gaps[index] === 0),
      )
    : numbers;
}

export function joined(a: Numbers, b: Numbers): Numbers {
  const isInt = a.isInt && b.isInt;
  const split = a.floats.length;
  return {
    floats: tabulate(split + b.floats.length, (at) => (at < split ? a.floats[at] : b.floats[at - split])),
    isInt,
    wide:
      isInt && (a.wide || b.wide) ? [...Array.from(integersOf(a)), ...Array.from(integersOf(b))] : undefined,
  };
}

/** For a measure of spread, which an offset does not change: wide INTs keep their digits as differences. */
export function withoutOffset({ floats, wide }: Numbers): Floats {
  return wide ? mapFloats(floats, (_, index) => Number(subtract(wide[index], wide[0]))) : floats;
}

export const int = (result: Int): Value => values.int(within64Bits(result));

export function intList(length: number, intAt: (index: number) => Int): Value {
  const items: Value[] = [];
  for (let index = 0; index < length; index++) items.push(int(intAt(index)));
  return packed(values.array(items));
}

/** Doubles in the same order as the numbers, and the way back from some of those to values of their type. */
export interface Ordering {
  readonly keys: Floats;
  value(key: number): Value;
  list(keys: Float64Array): Value;
}

/** Wide INTs, which doubles cannot tell apart, are replaced by their ranks. */
export function orderingOf({ floats, isInt, wide }: Numbers): Ordering {
  if (!isInt) return { keys: floats, value: values.float, list };
  const ascending = wide && BigInt64Array.from(wide, BigInt).sort();
  const intOf = (key: number): Int => (ascending ? ascending[key] : key);
  return {
    keys: ascending ? mapFloats(floats, (_, index) => countBelow(ascending, wide[index])) : floats,
    value: (key) => int(intOf(key)),
    list: (keys) => intList(keys.length, (index) => intOf(keys[index])),
  };
}
