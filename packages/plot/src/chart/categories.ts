import type { Layer } from "../data/layer.ts";
import { asCategories, categoryVariable, type Variable } from "../data/variable.ts";
import { distinctSorted, smallestGap } from "../numbers.ts";
import { type Figure, hasKind, type Side, variablesOn } from "./figure.ts";
import { placesOn } from "./places.ts";

const MOST_SPARSE_BARS = 50;
const SPARSE_SLOTS = 40;

/** Bars at 1, 10, 100 and 1,000 would be slivers in their true places. */
function areBarsSparse(figure: Figure): boolean {
  const { layers, x } = figure;
  if (x.isLog || x.range || placesOn("x", figure).length > 0 || layers.some(({ kind }) => kind !== "bar"))
    return false;
  const variables = variablesOn("x", layers);
  if (variables.some(({ kind }) => kind !== "number") || layers[0].pairs[0].y.kind === "category")
    return false;
  const places = distinctSorted(variables.map(({ values }) => values));
  const gap = smallestGap(places);
  if (gap === undefined || places.length > MOST_SPARSE_BARS) return false;
  return (places[places.length - 1] - places[0]) / gap > Math.max(SPARSE_SLOTS, places.length * 3);
}

function replaceOn(side: Side, layers: readonly Layer[], replace: (variable: Variable) => Variable): Layer[] {
  const replaced = new Map(variablesOn(side, layers).map((variable) => [variable, replace(variable)]));
  return layers.map((layer) => ({
    ...layer,
    pairs: layer.pairs.map((pair) => ({ ...pair, [side]: replaced.get(pair[side]) })),
  }));
}

/** Gives every variable on an axis of categories the same list of them, in order of first appearance. */
function shareOn(side: Side, layers: readonly Layer[]): readonly Layer[] {
  const named = variablesOn(side, layers).filter(({ kind }) => kind === "category");
  if (named.length < 2) return layers;
  const labels = [...new Set(named.flatMap((variable) => variable.labels))];
  const places = new Map(labels.map((label, place) => [label, place]));
  return replaceOn(side, layers, (variable) => {
    if (variable.kind !== "category") return variable;
    const moved = variable.values.map((code) => places.get(variable.labels[code]) ?? Number.NaN);
    return categoryVariable(moved, labels, variable);
  });
}

export function layersWithSharedCategories(figure: Figure): readonly Layer[] {
  let { layers } = figure;
  if (hasKind(layers, "box") || areBarsSparse(figure)) {
    const hasBoxes = hasKind(layers, "box");
    const needsLabels = (variable: Variable): boolean =>
      variable.kind !== "category" && !(variable.isImplied && hasBoxes);
    const numbered = variablesOn("x", layers).filter(needsLabels);
    const levels = distinctSorted(numbered.map(({ values }) => values));
    layers = replaceOn("x", layers, (variable) =>
      needsLabels(variable) ? asCategories(variable, levels) : variable,
    );
  }
  return shareOn("y", shareOn("x", layers));
}
