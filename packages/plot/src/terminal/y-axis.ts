import { type Axis, type Scale, scaleOf } from "../scale/axis.ts";
import { ticksAt } from "../scale/number-ticks.ts";
import { roundSteps, stepSize, strideFor } from "../scale/steps.ts";
import { categoryTicks, chooseTicks, fullLabel, type Tick } from "../scale/ticks.ts";
import { unitAt } from "../thinning/surface.ts";

const SPACING = 3.5;
/** Rows from tick to tick, each with how much it is disliked. */
const PITCHES = [
  [1, 1.6],
  [2, 1.15],
  [3, 1],
  [4, 1],
  [5, 1.05],
  [6, 1.15],
  [8, 1.4],
];

export interface RowAxis {
  /** Gives rows from the top. */
  readonly scale: Scale;
  readonly labels: ReadonlyMap<number, string>;
}

/** Widens a linear axis as little as will put round numbers in the middle of evenly spaced rows. */
function alignedToRows(axis: Axis, rows: number): { axis: Axis; ticks: Tick[] } | undefined {
  let best: { axis: Axis; ticks: Tick[]; cost: number } | undefined;
  for (const step of roundSteps(axis, rows, axis.grain)) {
    for (const [pitch, dislike] of PITCHES) {
      const perRow = stepSize(step) / pitch;
      const [first, last] = [Math.floor(axis.low / perRow + 1e-9), Math.ceil(axis.high / perRow - 1e-9)];
      const spare = rows - 1 - (last - first);
      if (spare < 0 || Math.max(-first, last) > 2 ** 44) continue;
      // Values that are all of one sign get no ticks of the other.
      let below = axis.padsHigh && last !== 0 ? Math.floor(spare / 2) : spare;
      if (first >= 0) below = axis.padsLow ? Math.min(below, first) : 0;
      const extent = { low: (first - below) * perRow, high: (first - below + rows - 1) * perRow };
      if (!Number.isFinite(extent.high - extent.low)) continue;
      const ticks = ticksAt(step, extent);
      const cost = perRow * dislike * (ticks.length < 3 ? 1.6 : 1);
      if (ticks.length > 1 && cost < (best?.cost ?? Number.POSITIVE_INFINITY)) {
        best = { axis: { ...axis, ...extent }, ticks, cost };
      }
    }
  }
  return best;
}

export function rowAxis(axis: Axis, rows: number): RowAxis {
  const isFree = axis.kind === "number" && !axis.isLog && (axis.padsLow || axis.padsHigh);
  const aligned = isFree ? alignedToRows(axis, rows) : undefined;
  // Categories and cells fill their rows. Other values stand in the middle of theirs, beside the label.
  const inset = axis.slot === undefined ? 0.5 : 0;
  const scale = scaleOf(aligned?.axis ?? axis, rows - inset, inset);
  const ticks =
    axis.kind === "category"
      ? categoryTicks(axis, strideFor(axis.labels.length, rows))
      : (aligned?.ticks ?? chooseTicks(axis, { scale, spacing: SPACING, sizeOf: () => 1 }));
  return { scale, labels: new Map(ticks.map((tick) => [unitAt(scale(tick.value), rows), fullLabel(tick)])) };
}
