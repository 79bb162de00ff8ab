import { argsort } from "../core/argsort.ts";
import { spend } from "../core/budget.ts";
import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";

export interface PeakOptions {
  /** The least value. */
  height?: number;
  /** The least number of samples between peaks. The lower ones give way. */
  distance?: number;
  /** The least descent that is needed, on either side, to reach a higher value or an end. */
  prominence?: number;
}

/** A flat top counts once, at its middle. The ends are no peaks. */
function summits(x: Floats): number[] {
  const found: number[] = [];
  for (let start = 1, end = 1; start < x.length - 1; start = ++end) {
    while (x[end + 1] === x[start]) end++;
    if (x[start - 1] < x[start] && x[end + 1] < x[start]) found.push((start + end) >> 1);
  }
  return found;
}

function spacedOut(x: Floats, peaks: readonly number[], distance: number): number[] {
  const isDropped = new Uint8Array(peaks.length);
  for (const at of argsort(peaks.map((peak) => x[peak])).reverse()) {
    if (isDropped[at]) continue;
    for (const side of [-1, 1]) {
      for (let other = at + side; Math.abs(peaks[other] - peaks[at]) < distance; other += side)
        isDropped[other] = 1;
    }
  }
  return peaks.filter((_, at) => !isDropped[at]);
}

/** For each value, the lowest since the last higher one. A stack of the values still unbeaten keeps this linear. */
function valleysBefore(x: Floats): Float64Array {
  const valleys = new Float64Array(x);
  const unbeaten = new Int32Array(x.length);
  for (let at = 0, depth = 0; at < x.length; at++) {
    while (depth > 0 && x[unbeaten[depth - 1]] <= x[at])
      valleys[at] = Math.min(valleys[at], valleys[unbeaten[--depth]]);
    unbeaten[depth++] = at;
  }
  return valleys;
}

/** The indices of the local maxima, in order. */
export function findpeaks(
  x: Floats,
  { height = -Infinity, distance = 1, prominence = 0 }: PeakOptions = {},
): Int32Array {
  requireFinite(x, "x");
  if (!(distance >= 1)) refuse(`distance must be at least 1, not ${distance}`);
  if (Number.isNaN(height) || Number.isNaN(prominence)) refuse("height and prominence must not be NaN");
  spend(8 * x.length);
  const high = summits(x).filter((peak) => x[peak] >= height);
  const peaks = Int32Array.from(distance > 2 ? spacedOut(x, high, distance) : high);
  if (prominence <= 0) return peaks;
  const [before, after] = [valleysBefore(x), valleysBefore(x.toReversed()).reverse()];
  return peaks.filter((peak) => x[peak] - Math.max(before[peak], after[peak]) >= prominence);
}
