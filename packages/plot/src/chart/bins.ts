import type { Variable } from "../data/variable.ts";
import { between, clamp, type Extent, extentOf, finite, lastAtMost } from "../numbers.ts";
import { drawableExtent } from "../scale/axis.ts";
import { multipleOf, roundSteps, stepSize } from "../scale/steps.ts";
import { timeSteps } from "../scale/time-ticks.ts";
import type { BarsMark } from "./chart.ts";
import type { Figure } from "./figure.ts";
import { Stack } from "./slots.ts";
import type { Trace } from "./traces.ts";

/** Round widths only come in steps, so the count may exceed what was wanted by this factor. */
const SLACK = 1.4;

/** Rice's rule, up to what a picture or a terminal can show. */
function wantedBins(traces: readonly Trace[]): number {
  let count = 0;
  for (const { x } of traces) for (const value of x) if (!Number.isNaN(value)) count++;
  return clamp(2 * Math.cbrt(count / traces.length), 4, 45) * SLACK;
}

const listOf = (length: number, itemAt: (index: number) => number): number[] =>
  Array.from({ length }, (_, index) => itemAt(index));

const evenEdges = ({ low, high }: Extent, count: number): number[] =>
  listOf(count + 1, (index) => (index === count ? high : between(low, high, index / count)));

function roundEdges(extent: Extent, most: number, isWhole: boolean): number[] {
  const { low, high } = extent;
  // Each whole number gets a bar that stands over it.
  if (isWhole && high - low < Math.max(most, 20) && Math.max(-low, high) < 2 ** 50) {
    return listOf(high - low + 2, (index) => low + index - 0.5);
  }
  const step = roundSteps(extent, most, isWhole ? 1 : 0).next().value;
  if (!step) return evenEdges(extent, Math.floor(most));
  let first = Math.floor(low / stepSize(step)) + 1;
  while (multipleOf(step, first) > low) first--;
  const edges = [finite(multipleOf(step, first))];
  // A last bin that included its end would hold one more whole number than the others.
  const isCovered = (edge: number): boolean =>
    isWhole && edge < Number.MAX_VALUE ? edge > high : edge >= high;
  do edges.push(finite(multipleOf(step, first + edges.length)));
  while (!isCovered(edges[edges.length - 1]));
  return edges;
}

function timeEdges(extent: Extent, most: number, grain: number): number[] {
  const { interval } = timeSteps(extent, most, grain)[0];
  const edges = [interval.floor(new Date(Math.floor(extent.low)))];
  while (Number(edges[edges.length - 1]) <= extent.high)
    edges.push(interval.offset(edges[edges.length - 1], 1));
  return edges.map(Number);
}

function edgesOf(traces: readonly Trace[], figure: Figure): number[] {
  const { bins } = traces[0].layer;
  if (typeof bins === "object") return Array.from(bins.values);
  const { range, isLog = false } = figure.x;
  const data = extentOf(range ? [[range.from, range.to]] : traces.map(({ x }) => x));
  if (!data) return [];
  const variables: Variable[] = traces.flatMap(({ layer }) => layer.pairs.map(({ x }) => x));
  const kind = variables.some((variable) => variable.kind === "time") ? "time" : "number";
  const grain = variables.every((variable) => variable.grain > 0) ? variables[0].grain : 0;
  const extent = drawableExtent(data, { kind, isLog, grain });
  const most = wantedBins(traces);
  if (isLog) {
    const powers = { low: Math.log10(extent.low), high: Math.log10(extent.high) };
    const edges = (bins ? evenEdges(powers, bins) : roundEdges(powers, most, false)).map(
      (power) => 10 ** power,
    );
    // The way through logarithms and back must not leave the ends outside.
    edges[0] = clamp(edges[0], Number.MIN_VALUE, extent.low);
    edges[edges.length - 1] = clamp(edges[edges.length - 1], extent.high, Number.MAX_VALUE);
    return edges;
  }
  if (bins) return evenEdges(extent, bins);
  if (kind === "time") return timeEdges(extent, most, grain);
  const isWhole = grain === 1 && Number.isInteger(data.low) && Number.isInteger(data.high);
  const isExact = isWhole && Math.max(-data.low, data.high) < 2 ** 40;
  return roundEdges(isExact ? data : extent, most, isExact);
}

/** A bin holds its start, and the last also its end. */
function countsOf(values: Float64Array, edges: readonly number[]): Float64Array {
  const counts = new Float64Array(Math.max(edges.length - 1, 0));
  const end = edges[edges.length - 1];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value >= edges[0] && value <= end) counts[Math.min(lastAtMost(edges, value), counts.length - 1)]++;
  }
  return counts;
}

/** Makes the bins of any part of `all`. Histograms that ask for the same bins, or for none, share their edges. */
export function binMaker(all: readonly Trace[], figure: Figure): (traces: readonly Trace[]) => BarsMark[] {
  const requests = [...new Set(all.map(({ layer }) => layer.bins))].map((bins) => {
    const asksFor = ({ layer }: Trace): boolean => layer.bins === bins;
    return { asksFor, edges: edgesOf(all.filter(asksFor), figure) };
  });
  return (traces) => {
    const shownCount = traces.filter(({ x }) => x.length > 0).length;
    const isOverlaid = figure.isStacked ? requests.length > 1 : shownCount > 1;
    return requests.flatMap(({ asksFor, edges }) => {
      const [start, end] = [Float64Array.from(edges.slice(0, -1)), Float64Array.from(edges.slice(1))];
      const slots = Int32Array.from(start.keys());
      const stack = new Stack(slots.length);
      return traces.filter(asksFor).map(({ series, x }): BarsMark => {
        const sums = countsOf(x, edges);
        const heights = figure.isStacked
          ? stack.add({ slots, sums })
          : { base: new Float64Array(sums.length), tip: sums };
        return {
          kind: "bars",
          series,
          start,
          end,
          ...heights,
          isHorizontal: false,
          areBins: true,
          isOverlaid,
        };
      });
    });
  };
}
