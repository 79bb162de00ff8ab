/** Statistics that depend on the order of the values. NaN propagates, and sorts last. */
import { argsort } from "../core/argsort.ts";
import { refuse, requireCount } from "../core/error.ts";
import {
  between,
  clamp,
  countBelow,
  type Floats,
  hasNaN,
  mapFloats,
  midpoint,
  sorted,
  withoutNaN,
} from "../core/floats.ts";

function requireValues(x: Floats): void {
  if (x.length === 0) refuse("there are no values");
}

/** The index of the first smallest value, or of the first NaN. */
export function argmin(x: Floats): number {
  requireValues(x);
  let best = 0;
  let least = Infinity;
  for (let index = 0; index < x.length; index++) {
    const value = x[index];
    if (value >= least) continue;
    if (Number.isNaN(value)) return index;
    least = value;
    best = index;
  }
  return best;
}

/** The index of the first largest value, or of the first NaN. */
export function argmax(x: Floats): number {
  requireValues(x);
  let best = 0;
  let most = -Infinity;
  for (let index = 0; index < x.length; index++) {
    const value = x[index];
    if (value <= most) continue;
    if (Number.isNaN(value)) return index;
    most = value;
    best = index;
  }
  return best;
}

export function min(x: Floats): number {
  return x[argmin(x)];
}

export function max(x: Floats): number {
  return x[argmax(x)];
}

/**
 * Rearranges x, which has no NaN, so that x[rank] is as if sorted, with nothing larger before it and nothing
 * smaller after. Random pivots make the expected time linear on every input.
 */
function select(x: Float64Array, rank: number): number {
  let low = 0;
  let high = x.length - 1;
  while (low < high) {
    const pivot = x[low + Math.floor(Math.random() * (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (x[left] < pivot) left++;
      while (x[right] > pivot) right--;
      if (left > right) break;
      const held = x[left];
      x[left++] = x[right];
      x[right--] = held;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else break;
  }
  // Which of two zeros lands here depends on the pivots.
  return x[rank] + 0;
}

/** The values of this rank and the next. */
function neighbours(x: Float64Array, rank: number): [number, number] {
  const lower = select(x, rank);
  return [lower, rank + 1 < x.length ? min(x.subarray(rank + 1)) + 0 : lower];
}

export function median(x: Floats): number {
  requireValues(x);
  if (hasNaN(x)) return NaN;
  const copy = new Float64Array(x);
  const rank = (x.length - 1) >> 1;
  return x.length % 2 === 1 ? select(copy, rank) : midpoint(...neighbours(copy, rank));
}

/** The median absolute deviation from the median, unscaled. */
export function mad(x: Floats): number {
  const centre = median(x);
  return median(mapFloats(x, (value) => Math.abs(value - centre)));
}

/** With more levels than this, sorting once beats selecting for each. */
const MOST_SELECTIONS = 8;

/** Interpolates linearly in the sorted data. Levels run from 0 to `whole`, and are clamped to that. */
export function quantiles(x: Floats, levels: Floats, whole = 1): Float64Array {
  requireValues(x);
  if (hasNaN(x)) return mapFloats(levels, () => NaN);
  const isSorted = levels.length > MOST_SELECTIONS;
  const copy = isSorted ? sorted(x) : new Float64Array(x);
  return mapFloats(levels, (level) => {
    if (Number.isNaN(level)) return NaN;
    const position = (clamp(level, 0, whole) * (x.length - 1)) / whole;
    const rank = Math.floor(position);
    const [lower, upper] = isSorted ? [copy[rank], copy[rank + 1]] : neighbours(copy, rank);
    return between(lower, upper, position - rank);
  });
}

export function iqr(x: Floats): number {
  const [lower, upper] = quantiles(x, [0.25, 0.75]);
  return upper - lower;
}

/** The commonest value. Of tied ones, that whose last occurrence is latest. */
export function mode(x: Floats): number {
  requireValues(x);
  if (hasNaN(x)) return NaN;
  const ascending = sorted(x);
  let most = 1;
  for (let index = 1; index < x.length; index++) {
    if (ascending[index] === ascending[index - most]) most++;
  }
  const isCommonest = (value: number): boolean =>
    ascending[countBelow(ascending, value) + most - 1] === value;
  return x[x.findLastIndex(isCommonest)];
}

/** The k smallest values, ascending. */
export function mink(x: Floats, k: number): Float64Array {
  requireCount(k, "k");
  const numbers = withoutNaN(x);
  if (k >= numbers.length) return sorted(x).slice(0, k);
  select(numbers, k);
  return sorted(numbers.subarray(0, k));
}

/** The k largest values, ascending. */
export function maxk(x: Floats, k: number): Float64Array {
  requireCount(k, "k");
  const start = Math.max(0, x.length - k);
  if (start === 0 || k === 0 || hasNaN(x)) return sorted(x).slice(start);
  const copy = new Float64Array(x);
  select(copy, start);
  return sorted(copy.subarray(start));
}

/** Ascending, without repeats. All NaNs count as one value. */
export function unique(x: Floats): Float64Array {
  const differs = (a: number, b: number): boolean => a !== b && !Number.isNaN(a);
  return sorted(x).filter((value, index, all) => index === 0 || differs(all[index - 1], value));
}

export function intersect(a: Floats, b: Floats): Float64Array {
  const others = sorted(b);
  return unique(a).filter((value) => others[countBelow(others, value)] === value);
}

/** Ranks from 1, with ties averaged. NaN stays NaN. */
export function ranks(x: Floats): Float64Array {
  const order = argsort(x);
  const result = new Float64Array(x.length).fill(NaN);
  for (let start = 0, end = 0; start < x.length && !Number.isNaN(x[order[start]]); start = end) {
    while (end < x.length && x[order[end]] === x[order[start]]) end++;
    for (let at = start; at < end; at++) result[order[at]] = (start + 1 + end) / 2;
  }
  return result;
}
