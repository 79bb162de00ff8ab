import type { LayerKind } from "../data/layer.ts";
import { axisOf, type Findings } from "./axes.ts";
import { barsOf } from "./bars.ts";
import { binsOf } from "./bins.ts";
import { boxesOf } from "./boxes.ts";
import { layersWithSharedCategories } from "./categories.ts";
import type { Chart, Legend, Mark, Series, SeriesMark } from "./chart.ts";
import { stacksLines } from "./checks.ts";
import type { Figure } from "./figure.ts";
import { areasOf, lineOf, pointsOf } from "./lines.ts";
import { cellsOf, colorBarOf } from "./shades.ts";
import { type Trace, tracesOf } from "./traces.ts";

/** What is filled goes behind lines and points, which keep the order of their layers. */
function seriesMarksOf(traces: readonly Trace[], figure: Figure): Findings & { marks: SeriesMark[] } {
  function from<T>(kind: LayerKind, build: (traces: Trace[], figure: Figure) => T): T | undefined {
    const chosen = traces.filter(({ layer }) => layer.kind === kind);
    return chosen.length > 0 ? build(chosen, figure) : undefined;
  }
  const areas = stacksLines(figure) ? from("line", areasOf) : undefined;
  const bars = from("bar", barsOf);
  const filled = [areas?.marks, from("histogram", binsOf), bars?.marks, from("box", boxesOf)];
  const strokes = traces.flatMap((trace): SeriesMark[] => {
    if (trace.layer.kind === "scatter") return [pointsOf(trace)];
    return trace.layer.kind === "line" && !areas ? [lineOf(trace)] : [];
  });
  return {
    marks: [...filled.flatMap((marks): SeriesMark[] => marks ?? []), ...strokes],
    barSlot: bars?.slot,
    hasAdded: Boolean(bars?.hasAdded || areas?.hasAdded),
  };
}

function legendOf(traces: readonly Trace[], marks: readonly SeriesMark[], { layers }: Figure): Legend {
  const bySeries = new Map<Series, SeriesMark[]>(traces.map(({ series }) => [series, []]));
  for (const mark of marks) bySeries.get(mark.series)?.push(mark);
  const named = [...bySeries].flatMap(([{ name }, own]) => (name === undefined ? [] : [own]));
  const isAskedFor = layers.some(({ label, groups }) => label !== undefined || groups);
  const isShown = isAskedFor || bySeries.size > 1;
  const titles = new Set(layers.map(({ groups }) => groups?.name));
  return { title: titles.size === 1 ? [...titles][0] : undefined, entries: isShown ? named : [] };
}

function showsAnything(mark: Mark): boolean {
  switch (mark.kind) {
    case "line":
    case "points":
      return mark.x.some((x, row) => !Number.isNaN(x) && !Number.isNaN(mark.y[row]));
    case "area":
    case "bars":
      return mark.tip.length > 0;
    case "boxes":
      return mark.boxes.length > 0;
    case "cells":
      return !mark.values.every(Number.isNaN);
  }
}

export function buildChart(given: Figure): Chart {
  const figure = { ...given, layers: layersWithSharedCategories(given) };
  const traces = tracesOf(figure.layers);
  const { marks: seriesMarks, ...findings } = seriesMarksOf(traces, figure);
  const cells = figure.layers.filter(({ kind }) => kind === "heatmap").map(cellsOf);
  const marks = [...cells, ...seriesMarks].filter(showsAnything);
  return {
    title: figure.title,
    x: axisOf("x", figure, marks, findings),
    y: axisOf("y", figure, marks, findings),
    marks,
    legend: legendOf(traces, seriesMarks, figure),
    colorBar: colorBarOf(figure.layers),
    isEmpty: marks.length === 0,
  };
}
