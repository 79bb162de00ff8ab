import { DAY } from "../data/dates.ts";
import { isHorizontal } from "../data/layer.ts";
import { distinctSorted, finite, smallestGap, taken } from "../numbers.ts";
import type { BarsMark, ErrorsMark } from "./chart.ts";
import type { Figure } from "./figure.ts";
import { errorsOnBars } from "./intervals.ts";
import { laneOf, Stack, shareAnySlot, Totaller } from "./slots.ts";
import type { Trace } from "./traces.ts";

export interface Bars {
  readonly marks: (BarsMark | ErrorsMark)[];
  /** The distance between the closest two places. */
  readonly slot: number;
  readonly hasAdded: boolean;
}

function slotWidth(places: Float64Array, { layer }: Trace): number {
  const { kind } = layer.pairs[0][isHorizontal(layer) ? "y" : "x"];
  if (kind === "category") return 1;
  return smallestGap(places) ?? (kind === "time" ? DAY : Math.max(1, Math.abs(places[0] ?? 0) * 1e-6));
}

/**
 * Makes the bars of any part of `all`. Bars of one place stand side by side, or on each other. Values of one
 * series and place are added.
 */
export function barMaker(all: readonly Trace[], figure: Figure): (traces: readonly Trace[]) => Bars {
  const lieFlat = isHorizontal(all[0].layer);
  const [along, across] = lieFlat ? (["y", "x"] as const) : (["x", "y"] as const);
  const places = distinctSorted(all.map((trace) => trace[along]));
  const { isLog } = figure[along];
  const slot = slotWidth(isLog ? places.map(Math.log10) : places, all[0]);
  const moved = (place: number, slots: number): number =>
    finite(isLog ? Math.max(place * 10 ** (slots * slot), Number.MIN_VALUE) : place + slots * slot);

  return (traces) => {
    const totaller = new Totaller(places);
    const totals = traces.map((trace) => totaller.total(trace[along], trace[across]));
    const slotLists = totals.map(({ slots }) => slots);
    const isSideBySide = !figure.isStacked && shareAnySlot(slotLists, places.length);
    const stack = new Stack(places.length);
    const bars = totals.map((total, index): BarsMark => {
      const { from, to } = isSideBySide ? laneOf(index, traces.length) : laneOf(0, 1);
      const edges = (offset: number): Float64Array =>
        total.sums.map((_, bar) => moved(places[total.slots[bar]], offset));
      return {
        kind: "bars",
        series: traces[index].series,
        start: edges(from),
        end: edges(to),
        ...(figure.isStacked
          ? stack.add(total)
          : { base: new Float64Array(total.sums.length), tip: total.sums }),
        isHorizontal: lieFlat,
        areBins: false,
        isOverlaid: false,
      };
    });
    const errors = bars.flatMap((mark, index) =>
      errorsOnBars(traces[index], mark, taken(places, slotLists[index])),
    );
    return { marks: [...bars, ...errors], slot, hasAdded: totaller.hasAdded };
  };
}
