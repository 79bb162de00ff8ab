import type { Facet, Figure } from "../chart/figure.ts";
import { panelsOf } from "../chart/panels.ts";
import { type Layer, rowsOf } from "../data/layer.ts";
import { columnVariable, requireSameLength, type Variable } from "../data/variable.ts";

/** A layer for which `panelsFor` gives nothing is drawn in every panel. */
function faceted(figure: Figure, facet: Facet, panelsFor: (layer: Layer) => Variable | undefined): Figure {
  const layers = figure.layers.map((layer) => ({ ...layer, panels: panelsFor(layer) }));
  // Too many panels are refused here, at the call.
  panelsOf(layers);
  return { ...figure, layers, facet };
}

/** Splits every layer whose table has the facet's column. */
export function withFacetColumn(figure: Figure, facet: Facet): Figure {
  const name = facet.column as string;
  return faceted(figure, facet, ({ table }) => (table?.has(name) ? columnVariable(table, name) : undefined));
}

/** Splits every layer that has a row for each of the groups. */
export function withFacetGroups(figure: Figure, groups: Variable, facet: Facet): Figure {
  const fits = (layer: Layer): boolean =>
    rowsOf(layer).every(({ values }) => values.length === groups.values.length);
  if (!figure.layers.some(fits)) {
    for (const rows of rowsOf(figure.layers[0])) requireSameLength(rows, groups);
  }
  return faceted(figure, facet, (layer) => (fits(layer) ? groups : undefined));
}
