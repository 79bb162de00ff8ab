import type { LayerKind } from "../data/layer.ts";
import type { Findings } from "./axes.ts";
import { barMaker } from "./bars.ts";
import { binMaker } from "./bins.ts";
import { boxesOf } from "./boxes.ts";
import type { Mark, SeriesMark } from "./chart.ts";
import { stacksLines } from "./checks.ts";
import type { Figure } from "./figure.ts";
import { bandsOf, errorsOf } from "./intervals.ts";
import { areasOf, lineOf, pointsOf } from "./lines.ts";
import type { Trace } from "./traces.ts";

export interface Marks extends Findings {
  readonly marks: readonly SeriesMark[];
}

const ofKind = (traces: readonly Trace[], kind: LayerKind): Trace[] =>
  traces.filter(({ layer }) => layer.kind === kind);

function strokesOf(trace: Trace): SeriesMark[] {
  if (trace.layer.kind === "scatter") return [...errorsOf(trace), pointsOf(trace)];
  const { marker, markerSize } = trace.layer.style ?? {};
  return [...errorsOf(trace), lineOf(trace), ...(marker || markerSize ? [pointsOf(trace)] : [])];
}

/**
 * Makes the marks of any part of `all`, such as a panel's, with the bins and the width of bars that suit the
 * whole. What is filled goes behind lines and points, which keep the order of their layers.
 */
export function markMaker(all: readonly Trace[], figure: Figure): (traces: readonly Trace[]) => Marks {
  const has = (kind: LayerKind): boolean => ofKind(all, kind).length > 0;
  const barsOf = has("bar") ? barMaker(ofKind(all, "bar"), figure) : undefined;
  const binsOf = binMaker(ofKind(all, "histogram"), figure);
  return (traces) => {
    const areas = stacksLines(figure) ? areasOf(ofKind(traces, "line")) : undefined;
    const bars = barsOf?.(ofKind(traces, "bar"));
    const stroked = traces.filter(
      ({ layer }) => layer.kind === "scatter" || (layer.kind === "line" && !areas),
    );
    return {
      marks: [
        ...(areas?.marks ?? []),
        ...binsOf(ofKind(traces, "histogram")),
        ...(bars?.marks ?? []),
        ...(has("box") ? boxesOf(ofKind(traces, "box")) : []),
        ...stroked.flatMap(bandsOf),
        ...stroked.flatMap(strokesOf),
      ],
      barSlot: bars?.slot,
      hasAdded: Boolean(bars?.hasAdded || areas?.hasAdded),
    };
  };
}

export function showsAnything(mark: Mark): boolean {
  switch (mark.kind) {
    case "line":
    case "points":
      return mark.x.some((x, row) => !Number.isNaN(x) && !Number.isNaN(mark.y[row]));
    case "area":
    case "bars":
      return mark.tip.length > 0;
    case "band":
      return !mark.tip.every(Number.isNaN);
    case "errors":
      return mark.at.some((at, row) => !Number.isNaN(at) && !Number.isNaN(mark.low[row]));
    case "boxes":
      return mark.boxes.length > 0;
    case "cells":
      return !mark.values.every(Number.isNaN);
    case "contours":
      return mark.levels.some(({ line }) => line.x.length > 0);
  }
}
