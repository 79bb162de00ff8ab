import type { Layer } from "../data/layer.ts";
import { axisOf } from "./axes.ts";
import { layersWithSharedCategories } from "./categories.ts";
import type { Chart, Legend, Mark, Series, SeriesMark } from "./chart.ts";
import { contoursOf } from "./contours.ts";
import type { Facet, Figure } from "./figure.ts";
import { type Marks, markMaker, showsAnything } from "./marks.ts";
import { panelsOf } from "./panels.ts";
import { placeOn } from "./places.ts";
import { cellsOf, colorBarOf, shadedLayers } from "./shades.ts";
import { type Trace, tracesByPanel, tracesOf } from "./traces.ts";

function legendOf(
  traces: readonly Trace[],
  marks: readonly SeriesMark[],
  { layers, legend: place }: Figure,
): Legend {
  const bySeries = new Map<Series, SeriesMark[]>(traces.map(({ series }) => [series, []]));
  for (const mark of marks) {
    const own = bySeries.get(mark.series);
    if (mark.kind !== "errors" && !own?.some(({ kind }) => kind === mark.kind)) own?.push(mark);
  }
  const named = [...bySeries].flatMap(([{ name }, own]) =>
    name === undefined || own.length === 0 ? [] : [own],
  );
  const isAskedFor = place !== undefined || layers.some(({ label, groups }) => label !== undefined || groups);
  const isShown = place !== "none" && (isAskedFor || bySeries.size > 1);
  const titles = new Set(layers.map(({ groups }) => groups?.name));
  return { title: titles.size === 1 ? [...titles][0] : undefined, entries: isShown ? named : [], place };
}

function chartOf(
  figure: Figure,
  traces: readonly Trace[],
  { marks: seriesMarks, ...findings }: Marks,
): Chart {
  const { layers, guides = [], notes = [] } = figure;
  const colorBar = colorBarOf(figure);
  const surfaceOf = (layer: Layer): Mark[] => {
    if (layer.kind === "heatmap") return [cellsOf(layer)];
    if (layer.kind !== "contour") return [];
    return [contoursOf(layer, shadedLayers(layers).includes(layer) ? colorBar : undefined)];
  };
  const marks = [...layers.flatMap(surfaceOf), ...seriesMarks].filter(showsAnything);
  const axes = { x: axisOf("x", figure, marks, findings), y: axisOf("y", figure, marks, findings) };
  return {
    title: figure.title,
    ...axes,
    marks,
    guides: guides.map((guide) => ({ ...guide, at: placeOn(guide.side, axes[guide.side], guide.at) })),
    notes: notes.map(({ x, y, text }) => ({ x: placeOn("x", axes.x, x), y: placeOn("y", axes.y, y), text })),
    legend: legendOf(traces, seriesMarks, figure),
    colorBar,
    isEmpty: marks.length === 0,
  };
}

function usualColumns(count: number): number {
  return count <= 3 ? count : Math.ceil(Math.sqrt(count));
}

function facetedChart(given: Figure, { columns, free }: Facet): Chart {
  const { headings, layers } = panelsOf(given.layers);
  const figure = { ...given, layers };
  const traces = tracesOf(layers);
  const isFree = { x: free === "x" || free === "both", y: free === "y" || free === "both" };
  const sharedMaker = markMaker(traces, figure);
  const parts = tracesByPanel(traces, headings.length).map((own) =>
    (isFree.x ? markMaker(own, figure) : sharedMaker)(own),
  );
  const whole = chartOf(figure, traces, {
    marks: parts.flatMap(({ marks }) => marks),
    barSlot: parts[0]?.barSlot,
    hasAdded: parts.some(({ hasAdded }) => hasAdded),
  });
  if (parts.length === 0) return whole;
  const panels = parts.map((part, index): Chart => {
    const marks = part.marks.filter(showsAnything);
    const [x, y] = (["x", "y"] as const).map((side) =>
      isFree[side] && marks.length > 0
        ? { ...axisOf(side, figure, marks, part), title: whole[side].title }
        : whole[side],
    );
    // One label says what a guide is.
    const guides = index === 0 ? whole.guides : whole.guides.map((guide) => ({ ...guide, label: undefined }));
    return { ...whole, title: headings[index], x, y, marks, guides, isEmpty: marks.length === 0 };
  });
  return {
    ...whole,
    facets: { panels, columns: Math.min(columns ?? usualColumns(panels.length), panels.length), isFree },
  };
}

export function buildChart(given: Figure): Chart {
  const figure = { ...given, layers: layersWithSharedCategories(given) };
  if (figure.facet) return facetedChart(figure, figure.facet);
  const traces = tracesOf(figure.layers);
  return chartOf(figure, traces, markMaker(traces, figure)(traces));
}
