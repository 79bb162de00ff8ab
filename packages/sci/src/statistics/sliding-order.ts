/** The sorted contents of a moving window, at a cost of log k for each value that enters or leaves. */
import { spend } from "../core/budget.ts";
import { countBelow, type Floats, midpoint, sorted, withoutNaN } from "../core/floats.ts";
import type { Windows } from "./windows.ts";

/** A multiset drawn from known candidates: a Fenwick tree of how often each is present. */
export class RankedValues {
  size = 0;
  readonly #candidates: Float64Array;
  readonly #counts: Int32Array;
  readonly #firstStride: number;
  #nans = 0;

  constructor(candidates: Floats) {
    this.#candidates = sorted(withoutNaN(candidates));
    this.#counts = new Int32Array(this.#candidates.length + 1);
    this.#firstStride = 1 << (31 - Math.clz32(this.#counts.length));
  }

  get isUndefined(): boolean {
    return this.#nans > 0 || this.size === 0;
  }

  change(value: number, by: 1 | -1): void {
    if (Number.isNaN(value)) {
      this.#nans += by;
      return;
    }
    this.size += by;
    const counts = this.#counts;
    for (let node = countBelow(this.#candidates, value) + 1; node < counts.length; node += node & -node) {
      counts[node] += by;
    }
  }

  /** The value that sorting would put at this index. */
  at(rank: number): number {
    const counts = this.#counts;
    let node = 0;
    let remaining = rank;
    for (let stride = this.#firstStride; stride > 0; stride >>= 1) {
      if (node + stride < counts.length && counts[node + stride] <= remaining) {
        node += stride;
        remaining -= counts[node];
      }
    }
    return this.#candidates[node] + 0;
  }
}

function middleOf(size: number, at: (rank: number) => number): number {
  return size % 2 === 1 ? at(size >> 1) : midpoint(at(size / 2 - 1), at(size / 2));
}

export function medianOf(values: RankedValues): number {
  return middleOf(values.size, (rank) => values.at(rank));
}

export function madOf(values: RankedValues): number {
  const centre = medianOf(values);
  if (!Number.isFinite(centre)) return NaN;
  // The rank + 1 values nearest the centre are adjacent in sorted order. Bisection finds where they start.
  const deviationAt = (rank: number): number => {
    let low = 0;
    let high = values.size - rank - 1;
    while (low < high) {
      const start = (low + high) >>> 1;
      if (centre - values.at(start) > values.at(start + rank + 1) - centre) low = start + 1;
      else high = start;
    }
    return Math.max(centre - values.at(low), values.at(low + rank) - centre);
  };
  return middleOf(values.size, deviationAt);
}

/** The windows are taken in stretches of one width, so that the tree stays small. */
export function slideSorted(
  x: Float64Array,
  windows: Windows,
  read: (values: RankedValues) => number,
): Float64Array {
  const result = new Float64Array(windows.count);
  for (let first = 0; first < windows.count; first += windows.width) {
    const last = Math.min(first + windows.width, windows.count) - 1;
    let start = windows.start(first);
    let end = start;
    spend(8 * windows.width * Math.log2(windows.width));
    const values = new RankedValues(x.subarray(start, windows.end(last)));
    for (let window = first; window <= last; window++) {
      while (end < windows.end(window)) values.change(x[end++], 1);
      while (start < windows.start(window)) values.change(x[start++], -1);
      result[window] = values.isUndefined ? NaN : read(values);
    }
  }
  return result;
}
