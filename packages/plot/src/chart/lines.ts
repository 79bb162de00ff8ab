import { distinctSorted, finite, isAscending, taken } from "../numbers.ts";
import type { AreaMark, LineMark, PointsMark } from "./chart.ts";
import { Totaller } from "./slots.ts";
import type { Trace } from "./traces.ts";

/** Numbers are joined in the data's order, so that a curve can turn back. Dates and categories cannot. */
export function lineOf({ layer, series, x, y }: Trace): LineMark {
  const isInOrder = layer.pairs[0].x.kind === "number" || (isAscending(x) && !x.some(Number.isNaN));
  if (isInOrder) return { kind: "line", series, style: layer.style, x, y };
  const rows = Array.from(x.keys())
    .filter((row) => !Number.isNaN(x[row]))
    .sort((a, b) => x[a] - x[b]);
  return { kind: "line", series, style: layer.style, x: taken(x, rows), y: taken(y, rows) };
}

export function pointsOf({ layer, series, x, y, shades }: Trace): PointsMark {
  const shown = shades ? y.map((value, row) => (Number.isNaN(shades[row]) ? Number.NaN : value)) : y;
  return { kind: "points", series, style: layer.style, x, y: shown, shades };
}

/** Stacked lines. A series adds nothing where it has no value. */
export function areasOf(traces: readonly Trace[]): { marks: AreaMark[]; hasAdded: boolean } {
  const x = distinctSorted(traces.map((trace) => trace.x));
  const totaller = new Totaller(x);
  let reached = new Float64Array(x.length);
  const marks = traces.map((trace): AreaMark => {
    const base = reached;
    const tip = base.slice();
    const { slots, sums } = totaller.total(trace.x, trace.y);
    slots.forEach((slot, index) => {
      tip[slot] = finite(tip[slot] + sums[index]);
    });
    reached = tip;
    return { kind: "area", series: trace.series, x, base, tip };
  });
  return { marks, hasAdded: totaller.hasAdded };
}
