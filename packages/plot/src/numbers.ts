// Arrays of doubles in which NaN is missing, and arithmetic that holds up to the largest double.

export interface Extent {
  readonly low: number;
  readonly high: number;
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

export const finite = (value: number): number => clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE);

/** The point that is `share` of the way from `from` to `to`. */
export function between(from: number, to: number, share: number): number {
  const span = to - from;
  return finite(Number.isFinite(span) ? from + span * share : (from / 2 + (to / 2 - from / 2) * share) * 2);
}

/** The inverse of `between`. */
export function shareOf(value: number, from: number, to: number): number {
  const span = to - from;
  return Number.isFinite(span) ? (value - from) / span : (value / 2 - from / 2) / (to / 2 - from / 2);
}

export function extentOf(arrays: Iterable<ArrayLike<number>>): Extent | undefined {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const values of arrays) {
    for (let index = 0; index < values.length; index++) {
      if (values[index] < low) low = values[index];
      if (values[index] > high) high = values[index];
    }
  }
  return low <= high ? { low, high } : undefined;
}

export function isAscending(values: Float64Array): boolean {
  for (let index = 1; index < values.length; index++) if (values[index] < values[index - 1]) return false;
  return true;
}

export function sortedPresent(arrays: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(arrays.reduce((total, values) => total + values.length, 0));
  let length = 0;
  for (const values of arrays) {
    for (let index = 0; index < values.length; index++) {
      if (!Number.isNaN(values[index])) all[length++] = values[index];
    }
  }
  const present = all.subarray(0, length);
  return isAscending(present) ? present : present.sort();
}

export function distinctSorted(arrays: readonly Float64Array[]): Float64Array {
  const sorted = sortedPresent([...new Set(arrays)]);
  let length = 0;
  for (let index = 0; index < sorted.length; index++) {
    if (length === 0 || sorted[index] !== sorted[length - 1]) sorted[length++] = sorted[index];
  }
  return sorted.slice(0, length);
}

/** The last index whose value is at most `value`, or -1. */
export function lastAtMost(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function smallestGap(sorted: Float64Array): number | undefined {
  if (sorted.length < 2) return undefined;
  let gap = Number.MAX_VALUE;
  for (let index = 1; index < sorted.length; index++) gap = Math.min(gap, sorted[index] - sorted[index - 1]);
  return gap;
}

export function taken(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

export const missing = (length: number): Float64Array => new Float64Array(length).fill(Number.NaN);

/** Unlike `Math.max(...list)`, it takes a list of any length. */
export const largest = (list: readonly number[]): number => list.reduce((a, b) => Math.max(a, b), 0);
