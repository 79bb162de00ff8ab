import type { Layer } from "../data/layer.ts";
import { isEmpty, type Variable } from "../data/variable.ts";

export type Side = "x" | "y";

export interface Range {
  readonly kind: "number" | "time";
  /** At the left or the bottom. It may be the larger. */
  readonly from: number;
  readonly to: number;
}

export interface AxisSettings {
  readonly label?: string;
  readonly range?: Range;
  readonly isLog?: boolean;
}

/** All that a script has said about a plot. */
export interface Figure {
  readonly layers: readonly Layer[];
  readonly x: AxisSettings;
  readonly y: AxisSettings;
  readonly title?: string;
  readonly size?: { readonly width: number; readonly height: number };
  readonly isStacked?: boolean;
}

export function variablesOn(side: Side, layers: readonly Layer[]): Variable[] {
  const variables = new Set<Variable>();
  for (const { pairs } of layers) for (const pair of pairs) variables.add(pair[side]);
  return [...variables];
}

/** Those that decide an axis's kind. Indexes also suit categories, and no values suit anything. */
export function tellingVariables(side: Side, layers: readonly Layer[]): Variable[] {
  const all = variablesOn(side, layers);
  const hasCategories = all.some(({ kind }) => kind === "category");
  const counts = new Set(layers.filter(({ kind }) => kind === "histogram").map(({ pairs }) => pairs[0].y));
  return all.filter(
    (variable) =>
      variable.kind !== "number" ||
      ((counts.has(variable) || !isEmpty(variable)) && !(variable.isImplied && hasCategories)),
  );
}

export const hasKind = (layers: readonly Layer[], ...kinds: Layer["kind"][]): boolean =>
  layers.some(({ kind }) => kinds.includes(kind));
