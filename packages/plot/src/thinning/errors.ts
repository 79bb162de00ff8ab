import type { ErrorsMark } from "../chart/chart.ts";
import { MOST_POINTS_DRAWN } from "../limits.ts";
import { clamp } from "../numbers.ts";
import { isWithin, type Surface, unitAt } from "./surface.ts";

/** An error bar in view. `from` is the end nearer to the corner. */
export interface Stem {
  readonly at: number;
  from: number;
  to: number;
}

/** Ends may lie beyond the surface. Of very many, those in one unit become one that reaches as far as any. */
export function visibleStems(mark: ErrorsMark, surface: Surface): Stem[] {
  const { x, y, width, height } = surface;
  const [along, length, across, depth] = mark.isHorizontal ? [y, height, x, width] : [x, width, y, height];
  const areMerged = mark.at.length > MOST_POINTS_DRAWN;
  const stems = new Map<number, Stem>();
  for (let row = 0; row < mark.at.length; row++) {
    const [at, low, high] = [along(mark.at[row]), across(mark.low[row]), across(mark.high[row])];
    const [from, to] = [Math.min(low, high), Math.max(low, high)];
    if (!(isWithin(at, length) && to >= 0 && from <= depth)) continue;
    const key = areMerged ? unitAt(at, length) : row;
    const known = stems.get(key) ?? { at: clamp(at, 0, length), from, to };
    stems.set(key, Object.assign(known, { from: Math.min(known.from, from), to: Math.max(known.to, to) }));
  }
  return [...stems.values()];
}
