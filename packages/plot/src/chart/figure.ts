import type { Color } from "../colors.ts";
import type { Layer } from "../data/layer.ts";
import type { Dash } from "../data/style.ts";
import { isEmpty, type Variable } from "../data/variable.ts";
import type { Extent } from "../numbers.ts";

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

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** On an axis: a number, an ISO date or a category. */
export type Place = number | string;

/** A line right across the frame, at one value on `side`. */
export interface Guide<P = Place> {
  readonly side: Side;
  readonly at: P;
  readonly label?: string;
  readonly color?: Color;
  readonly dash: Dash;
}

export interface Note<P = Place> {
  readonly x: P;
  readonly y: P;
  readonly text: string;
}

export const LEGEND_PLACES = [
  "top",
  "right",
  "bottom",
  "top_left",
  "top_right",
  "bottom_left",
  "bottom_right",
  "none",
] as const;

export type LegendPlace = (typeof LEGEND_PLACES)[number];

export interface Facet {
  /** Layers that are added later are split by it too. */
  readonly column?: string;
  readonly columns?: number;
  /** The axes that each panel has for itself. */
  readonly free?: Side | "both";
}

/** All that a script has said about a plot. */
export interface Figure {
  readonly layers: readonly Layer[];
  readonly x: AxisSettings;
  readonly y: AxisSettings;
  readonly title?: string;
  readonly size?: Size;
  readonly isStacked?: boolean;
  readonly guides?: readonly Guide[];
  readonly notes?: readonly Note[];
  readonly legend?: LegendPlace;
  readonly colorRange?: Extent;
  readonly facet?: Facet;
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
