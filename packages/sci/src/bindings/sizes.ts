/** The sizes that `zeros`, `rand` and their like take: n for n×n, rows and columns, or a list of lengths. */
import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../core/error.ts";
import type { Argument } from "./declare.ts";
import { countOf, isArray } from "./scalars.ts";

/** More than any use needs, and few enough to recurse over. */
const MOST_DIMENSIONS = 32;

export function shapeFrom(sizes: readonly Argument[]): number[] {
  if (sizes.length !== 1) return sizes.map(countOf);
  const [size] = sizes;
  if (!isArray(size.value)) return [countOf(size), countOf(size)];
  const depth = values.lengthOf(size.value);
  if (depth === 0 || depth > MOST_DIMENSIONS)
    refuse(`there must be 1 to ${MOST_DIMENSIONS} sizes, not ${depth}`);
  return values
    .itemsOf(size.value)
    .map((value: Value, at) => countOf({ name: `${size.name}[${at}]`, value }));
}
