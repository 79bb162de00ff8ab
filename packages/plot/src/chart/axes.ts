import { isSurface } from "../data/layer.ts";
import { type Extent, extentOf } from "../numbers.ts";
import { type Axis, drawableExtent, plainAxis } from "../scale/axis.ts";
import { type Mark, marksOfKind } from "./chart.ts";
import { type Figure, hasKind, type Range, type Side, tellingVariables, variablesOn } from "./figure.ts";
import { kindWithoutData, placeOn, placesOn } from "./places.ts";

type Numbers = ArrayLike<number>;

/** The values whose x is in view, so that zooming in on x also zooms in on y. */
function inView(values: Float64Array, x: Float64Array, range: Range | undefined): Float64Array {
  if (!range) return x.some(Number.isNaN) ? values.filter((_, row) => !Number.isNaN(x[row])) : values;
  const [low, high] = [Math.min(range.from, range.to), Math.max(range.from, range.to)];
  return values.filter((_, row) => x[row] >= low && x[row] <= high);
}

function valuesOf(mark: Mark, side: Side, view: Range | undefined): Numbers[] {
  switch (mark.kind) {
    case "line":
      return [side === "x" ? mark.x : inView(mark.y, mark.x, view)];
    case "points":
      return [side === "x" ? inView(mark.x, mark.y, undefined) : inView(mark.y, mark.x, view)];
    case "errors":
      if (mark.isHorizontal) return side === "x" ? [mark.low, mark.high] : [];
      return side === "x" ? [] : [mark.low, mark.high].map((values) => inView(values, mark.at, view));
    case "contours":
      return [mark[side]];
    case "area":
    case "band":
      return side === "x" ? [mark.x] : [mark.base, mark.tip].map((values) => inView(values, mark.x, view));
    case "bars":
      if ((side === "x") !== mark.isHorizontal) return [mark.start, mark.end];
      if (!view || mark.isHorizontal) return [mark.base, mark.tip];
      return [mark.start, mark.end].flatMap((x) => [inView(mark.base, x, view), inView(mark.tip, x, view)]);
    case "boxes":
      if (side === "x") return [];
      return mark.boxes.flatMap((box) => [[box.lowWhisker, box.highWhisker], box.outliers]);
    case "cells": {
      const { low, high } = side === "x" ? mark.columns : mark.rows;
      return [[low, high]];
    }
  }
}

function dataExtent(side: Side, marks: readonly Mark[], figure: Figure, places: Numbers): Extent | undefined {
  const positive = (values: Numbers): Numbers => Float64Array.from(values).filter((value) => value > 0);
  const within = (view: Range | undefined): Extent | undefined => {
    const arrays = marks.flatMap((mark) => valuesOf(mark, side, view));
    return extentOf(figure[side].isLog ? arrays.map(positive) : arrays);
  };
  const data = (side === "y" && figure.x.range && within(figure.x.range)) || within(undefined);
  return extentOf([data ? [data.low, data.high] : [], places]);
}

export interface Findings {
  /** The distance between neighbouring bars. */
  readonly barSlot?: number;
  /** Values were added up, which the default label then says. */
  readonly hasAdded: boolean;
}

/** Whether bars or areas grow along this axis. */
function isMeasuring(side: Side, marks: readonly Mark[]): boolean {
  return marks.some((mark) =>
    mark.kind === "bars" ? mark.isHorizontal === (side === "x") : mark.kind === "area" && side === "y",
  );
}

function titleOf(side: Side, figure: Figure, isSum: boolean): string | undefined {
  const names = new Set(variablesOn(side, figure.layers).flatMap(({ name }) => name ?? []));
  // Several columns are named by the legend.
  if (names.size !== 1) return figure[side].label;
  const [name] = names;
  return figure[side].label ?? (isSum ? `sum of ${name}` : name);
}

/** The width of the equal slots that fill the axis, if there are any. */
function slotOf(
  side: Side,
  figure: Figure,
  marks: readonly Mark[],
  { barSlot }: Findings,
): number | undefined {
  const [cells] = marksOfKind(marks, "cells");
  const strips = cells?.[side === "x" ? "columns" : "rows"];
  if (strips) return (strips.high - strips.low) / strips.count;
  if (side === "y" || isMeasuring(side, marks)) return undefined;
  const bins = marksOfKind(marks, "bars").find(({ areBins }) => areBins);
  if (!bins) return barSlot;
  const hasOwnEdges = figure.layers.some((layer) => typeof layer.bins === "object");
  const width = bins.end[0] - bins.start[0];
  const isUneven = bins.end.some((end, bin) => Math.abs(end - bins.start[bin] - width) > width * 1e-6);
  return hasOwnEdges && isUneven ? undefined : width;
}

export function axisOf(side: Side, figure: Figure, marks: readonly Mark[], findings: Findings): Axis {
  const { range, isLog = false } = figure[side];
  const variables = tellingVariables(side, figure.layers);
  const measures = isMeasuring(side, marks);
  const title = titleOf(side, figure, measures && findings.hasAdded);
  const { kind = kindWithoutData(side, figure), labels = [] } = variables[0] ?? {};
  const places = placesOn(side, figure).map((place) => placeOn(side, { kind, labels }, place));
  const data = dataExtent(side, marks, figure, kind === "category" ? [] : places);
  const risesUpward = figure.layers[0].risesUpward === true;
  if (kind === "category") {
    const extent = { low: -0.5, high: Math.max(labels.length - 0.5, data?.high ?? 0) };
    return { ...plainAxis(extent), kind, labels, title, slot: 1, isReversed: side === "y" && !risesUpward };
  }

  const hasCells = hasKind(figure.layers, "heatmap");
  // A matrix keeps its first row at the top.
  const descends = hasCells && side === "y" && !risesUpward;
  const slot = isLog ? undefined : slotOf(side, figure, marks, findings);
  const dataGrain = variables.length > 0 ? Math.min(...variables.map(({ grain }) => grain)) : 0;
  const isSlotted =
    slot !== undefined && figure.layers.every(({ kind }) => kind === "bar" || kind === "heatmap");
  const shape = { kind, isLog, grain: isSlotted ? Math.max(dataGrain, slot * 0.9) : dataGrain };
  if (range) {
    const extent = drawableExtent(extentOf([[range.from, range.to]]) as Extent, shape);
    const isReversed = range.from > range.to || descends;
    return { ...plainAxis(extent), ...shape, title, isReversed };
  }

  let extent = data ?? { low: isLog ? 1 : 0, high: isLog ? 10 : 1 };
  // Bars cannot start at zero on a log axis, but the shortest must still show.
  if (measures && isLog) extent = { ...extent, low: Math.max(extent.low / 2, Number.MIN_VALUE) };
  else if (measures && extent.low === extent.high) extent = { low: 0, high: 1 };
  const isFlush =
    figure.layers.some(isSurface) || !data || (side === "x" && marks.every((mark) => mark.kind === "area"));
  return {
    ...plainAxis(drawableExtent(extent, shape)),
    ...shape,
    title,
    slot,
    padsLow: !isFlush && !(measures && (isLog || extent.low === 0)),
    padsHigh: !isFlush && !(measures && extent.high === 0),
    isReversed: descends,
  };
}
