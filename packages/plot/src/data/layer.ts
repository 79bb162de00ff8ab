import type { Table } from "@rhaikit/data";
import type { Color } from "../colors.ts";
import { counted, grouped, PlotError } from "../errors.ts";
import { MOST_BOX_GROUPS, MOST_SERIES } from "../limits.ts";
import { distinctSorted } from "../numbers.ts";
import type { Interval } from "./intervals.ts";
import type { Style } from "./style.ts";
import {
  asCategories,
  categoryVariable,
  holdsNames,
  indexVariable,
  numberVariable,
  refuseText,
  requireNumbers,
  requireSameLength,
  type Variable,
} from "./variable.ts";

export type LayerKind = "line" | "scatter" | "bar" | "histogram" | "box" | "heatmap" | "contour";

/** What one series shows on each axis, before `color_by` splits it. */
export interface Pair {
  readonly x: Variable;
  readonly y: Variable;
  readonly name: string | undefined;
  readonly xErrors?: Interval;
  readonly yErrors?: Interval;
  readonly band?: Interval;
}

/** What one call of a `plot_…` function draws. */
export interface Layer {
  readonly kind: LayerKind;
  readonly pairs: readonly Pair[];
  /** Where `color_by` finds its column. */
  readonly table?: Table;
  /** Categories that split each pair into series. */
  readonly groups?: Variable;
  /** Whether the groups were numbers or dates, and so have an order that colours can follow. */
  readonly areGroupsOrdered?: boolean;
  /** Numbers shown as colours: one for each point, or a surface's values row by row. */
  readonly shades?: Variable;
  readonly color?: Color;
  readonly label?: string;
  readonly style?: Style;
  /** Which panel of a facet each row is in. */
  readonly panels?: Variable;
  /** How many, or their edges. */
  readonly bins?: number | Variable;
  /** Of contours: how many, or their values. */
  readonly levels?: number | readonly number[];
  /** A heatmap whose y grows upward, where a matrix has its first row at the top. */
  readonly risesUpward?: boolean;
}

/** With more distinct numbers than this, a colour bar reads better than a legend. */
const MOST_NUMBERED_GROUPS = 8;

export const isHorizontal = ({ kind, pairs }: Layer): boolean =>
  kind === "bar" && pairs[0].y.kind === "category";

/** Values on a grid, where other layers have rows. */
export const isSurface = ({ kind }: Layer): boolean => kind === "heatmap" || kind === "contour";

/** For each series, the variable that has a value for every row. */
export const rowsOf = ({ kind, pairs }: Layer): Variable[] =>
  pairs.map(({ x, y }) => (kind === "histogram" ? x : y));

export const countSeries = ({ pairs, groups }: Layer): number => pairs.length * (groups?.labels.length ?? 1);

export function checkSeriesCount(count: number, cause: string): void {
  if (count <= MOST_SERIES) return;
  throw new PlotError(
    `${cause} would give ${grouped(count)} series, and the limit is ${grouped(MOST_SERIES)}`,
  );
}

function layerOf(kind: LayerKind, series: readonly Variable[], pairOf: (variable: Variable) => Pair): Layer {
  if (series.length === 0) throw new PlotError("there is no column to plot");
  checkSeriesCount(series.length, "these values");
  return { kind, pairs: series.map(pairOf) };
}

/** Points may have names for y, and so may bars, which then lie on their side. */
export function seriesLayer(
  kind: "line" | "scatter" | "bar",
  given: Variable | undefined,
  ys: Variable[],
): Layer {
  const x = given ?? indexVariable(ys[0]?.values.length ?? 0);
  const mayNameY = kind === "scatter" || (kind === "bar" && given?.kind === "number" && ys.length === 1);
  return layerOf(kind, ys, (y) => {
    requireSameLength(given ?? ys[0], y);
    if (mayNameY && holdsNames(y)) return { x, y, name: kind === "bar" ? x.name : y.name };
    if (kind === "bar") requireNumbers(y);
    else refuseText(y);
    return { x, y, name: y.name };
  });
}

export function histogramLayer(samples: readonly Variable[]): Layer {
  const y = numberVariable(new Float64Array(0), { subject: "the counts", name: "count" });
  return layerOf("histogram", samples, (x) => {
    refuseText(x);
    return { x, y, name: x.name };
  });
}

function soleGroup(sample: Variable, label: string): Variable {
  const zeros = new Float64Array(sample.values.length);
  return { ...categoryVariable(zeros, [label], { subject: "the groups" }), isImplied: true };
}

/** Without groups, each sample is a box that stands over its own name. */
export function boxLayer(groups: Variable | undefined, samples: readonly Variable[]): Layer {
  const count = groups ? distinctSorted([groups.values]).length : 0;
  if (groups && count > MOST_BOX_GROUPS) {
    throw new PlotError(
      `${groups.subject} has ${grouped(count)} different values, and the limit for a box plot is ${grouped(MOST_BOX_GROUPS)}`,
    );
  }
  return layerOf("box", samples, (y) => {
    requireNumbers(y);
    if (!groups) return { x: soleGroup(y, y.name ?? ""), y, name: undefined };
    requireSameLength(groups, y);
    return { x: groups, y, name: y.name };
  });
}

export function withLabel(layer: Layer, label: string): Layer {
  const [pair] = layer.pairs;
  const isLoneBox = layer.kind === "box" && layer.pairs.length === 1 && pair.x.isImplied;
  return isLoneBox ? { ...layer, pairs: [{ ...pair, x: soleGroup(pair.y, label) }] } : { ...layer, label };
}

export function withColorBy(layer: Layer, by: Variable): Layer {
  if (isSurface(layer))
    throw new PlotError(`a ${layer.kind} is coloured by its values, so it has no color_by`);
  for (const rows of rowsOf(layer)) requireSameLength(rows, by);
  const levels = distinctSorted([by.values]);
  const isContinuous = by.kind !== "category" && levels.length > MOST_NUMBERED_GROUPS;
  const plain = { ...layer, color: undefined, groups: undefined, shades: undefined };
  if (isContinuous && layer.kind === "scatter") return { ...plain, shades: by };
  const cause = `colouring by ${by.subject}, with ${counted(levels.length, "different value")},`;
  checkSeriesCount(levels.length * layer.pairs.length, cause);
  return { ...plain, groups: asCategories(by, levels), areGroupsOrdered: isContinuous };
}
