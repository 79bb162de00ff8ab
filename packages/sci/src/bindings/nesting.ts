/** The shape and size of nested arrays, whatever they hold. */

import { RhaiError, type Value, values } from "@rhaikit/engine";
import { reserve, spend } from "../core/budget.ts";
import type { Floats } from "../core/floats.ts";
import { requireReal } from "../tensor/arithmetic.ts";
import type { Shape } from "../tensor/layout.ts";
import { isArray, isArrayLike, tensorIn } from "./scalars.ts";

/** Each array costs some hundred bytes of a heap that cannot grow past a few gigabytes. */
const MOST_ARRAYS = 10_000_000;

/** The items of an array that holds them as packed floats. `floatsOf` alone would convert INTs too. */
export function packedFloats(array: Value): Floats | undefined {
  if (values.kindOf(values.itemAt(array, 0)) !== "float") return undefined;
  const floats = values.floatsOf(array);
  // Only packed floats come without a copy.
  return floats === values.floatsOf(array) ? floats : undefined;
}

/** The lengths met by following first items. A value that is no array has none. */
export function shapeOf(value: Value): number[] {
  const shape: number[] = [];
  let inner = value;
  for (; isArray(inner); inner = values.itemAt(inner, 0)) shape.push(values.lengthOf(inner));
  const tensor = tensorIn(inner);
  return tensor ? [...shape, ...tensor.shape] : shape;
}

export const placeText = (name: string, path: Shape): string => name + path.map((at) => `[${at}]`).join("");

/** A list, or a matrix of one row or one column. */
export const isVector = (shape: Shape): boolean =>
  shape.length === 1 || (shape.length === 2 && shape.includes(1));

function reserveNested(items: number, arrays: number): void {
  reserve(items);
  if (arrays > MOST_ARRAYS) {
    throw new RhaiError("DataTooLarge", `a matrix would exceed the limit of ${MOST_ARRAYS} rows`);
  }
  spend(items);
}

/** Announces nested arrays of this shape, and gives the number of their innermost items. */
export function reserveShape(shape: Shape): number {
  let size = 1;
  let arrays = 0;
  for (const length of shape) {
    arrays += size;
    size = length === 0 ? 0 : size * length;
  }
  reserveNested(size + Math.max(arrays - 1, 0), arrays);
  return size;
}

export interface Census {
  /** The items that are not arrays. */
  readonly leaves: number;
  readonly arrays: number;
}

/** Counting an array this small again is cheaper than remembering it. */
const SMALL_CENSUS = 64;

/** An array may hold the same array many times over, so that its size far exceeds its memory. */
export function censusOf(array: Value, known: Map<Value, Census> = new Map()): Census {
  const tensor = tensorIn(array);
  if (tensor) return { leaves: tensor.size, arrays: 1 };
  if (packedFloats(array)) return { leaves: values.lengthOf(array), arrays: 1 };
  const remembered = known.get(array);
  if (remembered) return remembered;
  let leaves = 0;
  let arrays = 1;
  for (const item of values.itemsOf(array)) {
    const inner = isArrayLike(item) ? censusOf(item, known) : undefined;
    leaves += inner ? inner.leaves : 1;
    arrays += inner ? inner.arrays : 0;
  }
  if (leaves + arrays > SMALL_CENSUS) known.set(array, { leaves, arrays });
  return { leaves, arrays };
}

/** Announces a walk through, or a copy of, every part of an array. */
export function reserveLike(array: Value): Census {
  const census = censusOf(array);
  reserveNested(census.leaves + census.arrays - 1, census.arrays);
  return census;
}

/** Visits, in order, each run of packed floats and each other item that is no array. */
export function walk(
  array: Value,
  onFloats: (floats: ArrayLike<number>) => void,
  onItem: (item: Value) => void,
): void {
  const tensor = tensorIn(array);
  const floats = tensor ? requireReal(tensor, "a tensor").data : packedFloats(array);
  if (floats) {
    onFloats(floats);
    return;
  }
  for (const item of values.itemsOf(array)) {
    if (isArrayLike(item)) walk(item, onFloats, onItem);
    else onItem(item);
  }
}
