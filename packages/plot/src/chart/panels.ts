import type { Layer } from "../data/layer.ts";
import { asCategories, type Variable } from "../data/variable.ts";
import { grouped, PlotError } from "../errors.ts";
import { MOST_PANELS } from "../limits.ts";
import { distinctSorted } from "../numbers.ts";

export function checkPanelCount(count: number, cause: string): void {
  if (count <= MOST_PANELS) return;
  throw new PlotError(`${cause} would give ${grouped(count)} panels, and the limit is ${MOST_PANELS}`);
}

/**
 * The headings of the panels, and the layers with a panel's number for each row. Text is in order of first
 * appearance, and numbers and dates ascend.
 */
export function panelsOf(layers: readonly Layer[]): { headings: string[]; layers: Layer[] } {
  const variables = layers.flatMap(({ panels }) => panels ?? []);
  const ordered = variables.filter(({ kind }) => kind !== "category");
  const levels = distinctSorted(ordered.map(({ values }) => values));
  const cause = `a facet by ${variables[0].subject}`;
  checkPanelCount(levels.length, cause);
  const named = new Map(variables.map((variable) => [variable, asCategories(variable, levels)]));
  const labels = [...new Set([...named.values()].flatMap((variable) => variable.labels))];
  checkPanelCount(labels.length, cause);
  const numbered = (variable: Variable): Variable => {
    const places = variable.labels.map((label) => labels.indexOf(label));
    return { ...variable, labels, values: variable.values.map((code) => places[code] ?? Number.NaN) };
  };
  // A number or a bool says little without the name of its column.
  const { name, kind } = variables[0];
  const needsName = (label: string): boolean =>
    name !== undefined && (kind === "number" || /^(true|false)$/.test(label));
  return {
    headings: labels.map((label) => (needsName(label) ? `${name} = ${label}` : label)),
    layers: layers.map((layer) =>
      layer.panels ? { ...layer, panels: numbered(named.get(layer.panels) as Variable) } : layer,
    ),
  };
}
