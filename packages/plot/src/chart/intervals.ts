import type { Interval } from "../data/intervals.ts";
import { PlotError } from "../errors.ts";
import { finite, isAscending, lastAtMost, missing, taken } from "../numbers.ts";
import type { BandMark, BarsMark, ErrorsMark } from "./chart.ts";
import type { Trace } from "./traces.ts";

/** An interval that lacks one end is not drawn, and so must not stretch the axis either. */
function whole({ low, high }: Interval, needed: Float64Array): Interval {
  const kept = (value: number, row: number): number =>
    [low[row], high[row], needed[row]].some(Number.isNaN) ? Number.NaN : value;
  return { low: low.map(kept), high: high.map(kept) };
}

export function bandsOf({ series, x, band }: Trace): BandMark[] {
  if (!band) return [];
  const { low, high } = whole(band, x);
  if (isAscending(x) && !x.some(Number.isNaN)) return [{ kind: "band", series, x, base: low, tip: high }];
  const rows = Array.from(x.keys())
    .filter((row) => !Number.isNaN(x[row]))
    .sort((a, b) => x[a] - x[b]);
  return [{ kind: "band", series, x: taken(x, rows), base: taken(low, rows), tip: taken(high, rows) }];
}

export function errorsOf({ series, x, y, xErrors, yErrors }: Trace): ErrorsMark[] {
  const shared = { kind: "errors", series, areOnBars: false } as const;
  return [
    ...(xErrors ? [{ ...shared, at: y, ...whole(xErrors, x), isHorizontal: true }] : []),
    ...(yErrors ? [{ ...shared, at: x, ...whole(yErrors, y), isHorizontal: false }] : []),
  ];
}

/** Each stands in the middle of its bar, and is lifted with it in a stack. `barPlaces` has the place of each bar. */
export function errorsOnBars(trace: Trace, bars: BarsMark, barPlaces: Float64Array): ErrorsMark[] {
  const { isHorizontal, series } = bars;
  const [errors, places, amounts] = isHorizontal
    ? [trace.xErrors, trace.y, trace.x]
    : [trace.yErrors, trace.x, trace.y];
  if (!errors) return [];
  const [at, low, high] = [missing(barPlaces.length), missing(barPlaces.length), missing(barPlaces.length)];
  for (let row = 0; row < places.length; row++) {
    if (Number.isNaN(places[row]) || Number.isNaN(amounts[row])) continue;
    const bar = lastAtMost(barPlaces, places[row]);
    if (!Number.isNaN(at[bar])) {
      throw new PlotError(
        "a bar that adds up several values cannot have an error bar; combine them first with group_by(…).agg(…)",
      );
    }
    at[bar] = bars.start[bar] / 2 + bars.end[bar] / 2;
    low[bar] = finite(bars.base[bar] + errors.low[row]);
    high[bar] = finite(bars.base[bar] + errors.high[row]);
  }
  return [{ kind: "errors", series, at, ...whole({ low, high }, at), isHorizontal, areOnBars: true }];
}
