import { checkFigure, checkPositive } from "../chart/checks.ts";
import { type Figure, hasKind, type Side } from "../chart/figure.ts";
import { parseColor } from "../colors.ts";
import { isSurface, type Layer, rowsOf, withColorBy } from "../data/layer.ts";
import type { Style } from "../data/style.ts";
import { columnVariable, refuseText, type Variable } from "../data/variable.ts";
import { checkWithin, PlotError, quoted } from "../errors.ts";
import { BINS } from "../limits.ts";
import { withFacetColumn } from "./facets.ts";

export const lastLayerOf = ({ layers }: Figure): Layer => layers[layers.length - 1];

export function withLastLayer(figure: Figure, change: (layer: Layer) => Layer): Figure {
  return { ...figure, layers: figure.layers.with(-1, change(lastLayerOf(figure))) };
}

export function withColor(figure: Figure, css: string): Figure {
  const color = parseColor(css);
  return withLastLayer(figure, (layer) => ({
    ...layer,
    color,
    shades: isSurface(layer) ? layer.shades : undefined,
  }));
}

/** Refuses a column that no layer's table has. */
export function checkColumn(layers: readonly Layer[], name: string, setter: string): void {
  if (layers.some(({ table }) => table?.has(name))) return;
  // The table's own error suggests near names.
  layers.findLast(({ table }) => table)?.table?.typeOf(name);
  throw new PlotError(
    `this plot was not made from a table, so it has no column ${quoted(name)}; give ${setter} an array`,
  );
}

/** Colours every layer whose table has the column. */
export function withColorColumn(figure: Figure, name: string): Figure {
  checkColumn(figure.layers, name, "color_by");
  const layers = figure.layers.map((layer) =>
    layer.table?.has(name) ? withColorBy(layer, columnVariable(layer.table, name)) : layer,
  );
  return { ...figure, layers };
}

export function withStyle(figure: Figure, style: Style, setter: string): Figure {
  const kinds: Layer["kind"][] = setter.startsWith("line") ? ["line", "contour"] : ["line", "scatter"];
  const { kind } = lastLayerOf(figure);
  if (!kinds.includes(kind)) {
    throw new PlotError(`${setter} needs a ${kinds.join(" or ")} plot as the last layer, not a ${kind} plot`);
  }
  return withLastLayer(figure, (layer) => ({ ...layer, style: { ...layer.style, ...style } }));
}

function checkEdges(edges: Variable): void {
  refuseText(edges);
  checkWithin("the number of bins, one less than that of edges,", edges.values.length - 1, BINS);
  const misfit = edges.values.findIndex(
    (edge, index) => Number.isNaN(edge) || edge <= edges.values[index - 1],
  );
  if (misfit >= 0)
    throw new PlotError(`the edges of bins must be finite and ascending, but index ${misfit} is not`);
}

/** A count of bins, or their edges. */
export function withBins(figure: Figure, bins: number | Variable): Figure {
  if (!hasKind(figure.layers, "histogram")) throw new PlotError("only a histogram has bins");
  if (typeof bins === "number") checkWithin("the number of bins", bins, BINS);
  else checkEdges(bins);
  return {
    ...figure,
    layers: figure.layers.map((layer) => (layer.kind === "histogram" ? { ...layer, bins } : layer)),
  };
}

/** How many of the histograms' values no bin holds. */
export function countOutside({ layers }: Figure, { values: edges }: Variable): number {
  const isOutside = (value: number): boolean => value < edges[0] || value > edges[edges.length - 1];
  const samples = layers.filter(({ kind }) => kind === "histogram").flatMap(rowsOf);
  return samples.reduce((count, { values }) => count + values.filter(isOutside).length, 0);
}

/** Where both have a setting, the first one's holds. */
export function layered(first: Figure, second: Figure): Figure {
  const sum: Figure = {
    ...second,
    ...first,
    layers: [...first.layers, ...second.layers],
    guides: [...(first.guides ?? []), ...(second.guides ?? [])],
    notes: [...(first.notes ?? []), ...(second.notes ?? [])],
    x: { ...second.x, ...first.x },
    y: { ...second.y, ...first.y },
  };
  checkFigure(sum);
  for (const side of ["x", "y"] as Side[]) {
    if (first[side].isLog !== second[side].isLog)
      checkPositive(side, (first[side].isLog ? second : first).layers);
  }
  return sum.facet?.column === undefined ? sum : withFacetColumn(sum, sum.facet);
}
