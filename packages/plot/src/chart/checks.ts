// Run whenever a plot is made or changed, so that an error points at the call that caused it.
import { checkSeriesCount, countSeries, isSurface, type Layer } from "../data/layer.ts";
import type { VariableKind } from "../data/variable.ts";
import { counted, grouped, PlotError } from "../errors.ts";
import { MOST_CELLS, MOST_NOTES } from "../limits.ts";
import { distinctSorted } from "../numbers.ts";
import { layersWithSharedCategories } from "./categories.ts";
import { type Figure, hasKind, type Side, tellingVariables, variablesOn } from "./figure.ts";
import { kindWithoutData, placeOn, placesOn } from "./places.ts";

const KIND_NAMES: Readonly<Record<VariableKind, string>> = {
  number: "numbers",
  time: "dates",
  category: "categories",
};

/** What the axis shows, if any data says. */
function checkedKind(side: Side, layers: readonly Layer[]): VariableKind | undefined {
  const [first, ...others] = tellingVariables(side, layers);
  const misfit = others.find(({ kind }) => kind !== first.kind);
  if (misfit) {
    throw new PlotError(
      `the ${side} axis cannot show both ${KIND_NAMES[first.kind]} (${first.subject}) ` +
        `and ${KIND_NAMES[misfit.kind]} (${misfit.subject})`,
    );
  }
  return side === "x" && hasKind(layers, "box") ? "category" : first?.kind;
}

function checkPlaces(side: Side, figure: Figure): void {
  const places = placesOn(side, figure);
  if (places.length === 0) return;
  if (places.length > MOST_NOTES)
    throw new PlotError(`a plot is limited to ${grouped(MOST_NOTES)} guides and notes`);
  const { kind = kindWithoutData(side, figure), labels = [] } =
    tellingVariables(side, layersWithSharedCategories(figure))[0] ?? {};
  const lowest = Math.min(...places.map((place) => placeOn(side, { kind, labels }, place)));
  if (figure[side].isLog && lowest <= 0) {
    throw new PlotError(`log_${side} needs values above zero, but a guide or a note is at ${lowest}`);
  }
}

function checkEdges({ layers, x }: Figure, shown: VariableKind): void {
  for (const { bins } of layers) {
    if (typeof bins !== "object") continue;
    if (bins.kind !== shown) {
      throw new PlotError(
        `bins was given ${KIND_NAMES[bins.kind]}, but the x axis shows ${KIND_NAMES[shown]}`,
      );
    }
    if (x.isLog && bins.values[0] <= 0) {
      throw new PlotError(`log_x needs values above zero, but the first bin starts at ${bins.values[0]}`);
    }
  }
}

function checkAxis(side: Side, figure: Figure): void {
  const kind = checkedKind(side, figure.layers);
  const { range, isLog } = figure[side];
  const shown = kind ?? range?.kind ?? "number";
  const shows = `the ${side} axis shows ${KIND_NAMES[shown]}`;
  if (isLog && shown !== "number") throw new PlotError(`log_${side} needs numbers, but ${shows}`);
  if (isLog && hasKind(figure.layers, "heatmap")) throw new PlotError("a heatmap cannot have a log axis");
  checkPlaces(side, figure);
  if (side === "x") checkEdges(figure, shown);
  if (!range) return;
  if (range.kind !== shown) {
    throw new PlotError(`${side}_range was given ${KIND_NAMES[range.kind]}, but ${shows}`);
  }
  const lowest = Math.min(range.from, range.to);
  if (isLog && lowest <= 0) {
    throw new PlotError(`log_${side} needs values above zero, but ${side}_range reaches ${lowest}`);
  }
}

export const stacksLines = ({ isStacked, layers }: Figure): boolean =>
  isStacked === true && !hasKind(layers, "bar", "histogram");

function checkStack(figure: Figure): void {
  if (!stacksLines(figure)) return;
  const lines = figure.layers.filter(({ kind }) => kind === "line");
  if (lines.length === 0) throw new PlotError("only bars, histograms and lines can be stacked");
  if (lines.some(({ pairs: [pair] }) => pair.band ?? pair.xErrors ?? pair.yErrors)) {
    throw new PlotError("stacked lines cannot have error bars or bands");
  }
  if (variablesOn("y", lines).some(({ kind }) => kind === "time"))
    throw new PlotError("dates cannot be stacked");
  const places = distinctSorted(variablesOn("x", lines).map(({ values }) => values)).length;
  const series = lines.reduce((total, layer) => total + countSeries(layer), 0);
  if (places * series > MOST_CELLS) {
    throw new PlotError(
      `stacking ${grouped(series)} lines at ${grouped(places)} values of x is over the limit of ` +
        `${grouped(MOST_CELLS)} points`,
    );
  }
}

function checkFacet({ facet, layers }: Figure): void {
  if (facet && layers.some(isSurface)) {
    throw new PlotError(
      "heatmaps and contours have no facets; put several in a plot_grid, with one color_range",
    );
  }
}

/** Gives the figure back. */
export function checkFigure(figure: Figure): Figure {
  const { layers } = figure;
  checkSeriesCount(
    layers.reduce((total, layer) => total + countSeries(layer), 0),
    "this plot",
  );
  if (hasKind(layers.slice(1), "heatmap")) {
    throw new PlotError("a heatmap would hide what is under it, so it must come first in a sum of plots");
  }
  if (hasKind(layers, "box") && hasKind(layers, "histogram", "heatmap", "contour")) {
    throw new PlotError("a box plot cannot share its axes with a histogram, a heatmap or contours");
  }
  checkAxis("x", figure);
  checkAxis("y", figure);
  checkStack(figure);
  checkFacet(figure);
  return figure;
}

export function checkPositive(side: Side, layers: readonly Layer[]): void {
  let count = 0;
  let first: string | undefined;
  for (const { values, subject, isImplied } of variablesOn(side, layers)) {
    for (let index = 0; index < values.length; index++) {
      if (!(values[index] <= 0)) continue;
      count++;
      first ??= isImplied ? "the index, which starts at 0: give an x" : `${subject} at index ${index}`;
    }
  }
  if (count === 0) return;
  throw new PlotError(
    `log_${side} needs values above zero, but ${counted(count, "value")} ${count === 1 ? "is" : "are"} ` +
      `zero or less; the first is in ${first}`,
  );
}
