import { between } from "../numbers.ts";
import type { BarsMark, Box, BoxesMark } from "./chart.ts";
import { laneOf, shareAnySlot } from "./slots.ts";
import type { Trace } from "./traces.ts";

const WHISKER_REACH = 1.5;

/** Linear between the two nearest ranks. */
function quantile(sorted: Float64Array, level: number): number {
  const rank = (sorted.length - 1) * level;
  return between(sorted[Math.floor(rank)], sorted[Math.ceil(rank)], rank % 1);
}

function summaryOf(sorted: Float64Array): Omit<Box, "start" | "end"> {
  const [lowQuartile, median, highQuartile] = [0.25, 0.5, 0.75].map((level) => quantile(sorted, level));
  const reach = WHISKER_REACH * (highQuartile - lowQuartile);
  const isInside = (value: number): boolean => value >= lowQuartile - reach && value <= highQuartile + reach;
  return {
    lowWhisker: Math.min(sorted.find(isInside) ?? lowQuartile, lowQuartile),
    lowQuartile,
    median,
    highQuartile,
    highWhisker: Math.max(sorted.findLast(isInside) ?? highQuartile, highQuartile),
    outliers: sorted.filter((value) => !isInside(value)),
  };
}

function samplesOf({ x, y }: Trace): Map<number, number[]> {
  const samples = new Map<number, number[]>();
  for (let row = 0; row < x.length; row++) {
    if (Number.isNaN(x[row]) || Number.isNaN(y[row])) continue;
    const sample = samples.get(x[row]);
    if (sample) sample.push(y[row]);
    else samples.set(x[row], [y[row]]);
  }
  return samples;
}

export function boxesOf(traces: readonly Trace[]): BoxesMark[] {
  const samples = traces.map(samplesOf);
  const slotLists = samples.map((bySlot) => [...bySlot.keys()]);
  const isSideBySide = shareAnySlot(slotLists, traces[0].layer.pairs[0].x.labels.length);
  return traces.map(({ series }, index) => {
    const { from, to } = isSideBySide ? laneOf(index, traces.length) : laneOf(0, 1);
    const boxes = Array.from(samples[index], ([slot, sample]) => ({
      start: slot + from,
      end: slot + to,
      ...summaryOf(Float64Array.from(sample).sort()),
    }));
    return { kind: "boxes", series, boxes };
  });
}

export function outliersOf(boxes: readonly Box[]): { x: Float64Array; y: Float64Array } {
  const count = boxes.reduce((total, { outliers }) => total + outliers.length, 0);
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  let offset = 0;
  for (const { start, end, outliers } of boxes) {
    x.fill((start + end) / 2, offset, offset + outliers.length);
    y.set(outliers, offset);
    offset += outliers.length;
  }
  return { x, y };
}

/** Each box, from quartile to quartile, as a floating bar. */
export function bodiesOf({ boxes, series }: BoxesMark): BarsMark {
  const all = (part: Exclude<keyof Box, "outliers">): Float64Array =>
    Float64Array.from(boxes, (box) => box[part]);
  const places = { start: all("start"), end: all("end"), base: all("lowQuartile"), tip: all("highQuartile") };
  return { kind: "bars", series, ...places, isHorizontal: false, areBins: false, isOverlaid: false };
}
