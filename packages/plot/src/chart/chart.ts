// A chart is a plot with all its arithmetic done, in the data's own units. Pictures and terminal
// text are both drawn from it.
import type { Color, Ramp } from "../colors.ts";
import type { Style } from "../data/style.ts";
import type { Extent } from "../numbers.ts";
import type { Axis } from "../scale/axis.ts";
import type { Guide, LegendPlace, Note, Side } from "./figure.ts";

export interface Series {
  /** Without one it is not in the legend. */
  readonly name: string | undefined;
  readonly color: Color;
  /** How many earlier series look the same, so that this one needs another dash, shape or tint. */
  readonly variant: number;
}

export interface LineMark {
  readonly kind: "line";
  readonly series: Series;
  readonly style?: Style;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface PointsMark {
  readonly kind: "points";
  readonly series: Series;
  readonly style?: Style;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly shades: Float64Array | undefined;
}

export interface AreaMark {
  readonly kind: "area";
  readonly series: Series;
  /** Ascending. */
  readonly x: Float64Array;
  readonly base: Float64Array;
  readonly tip: Float64Array;
}

/** It has a gap where `base` and `tip` are missing. */
export interface BandMark extends Omit<AreaMark, "kind"> {
  readonly kind: "band";
}

/** Each error bar stands `at` a place on one axis, and reaches from `low` to `high` on the other. */
export interface ErrorsMark {
  readonly kind: "errors";
  readonly series: Series;
  readonly at: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly isHorizontal: boolean;
  /** There they would not show in the series' own colour. */
  readonly areOnBars: boolean;
}

/** Each bar is `start` to `end` wide, and reaches from `base` to `tip`. */
export interface BarsMark {
  readonly kind: "bars";
  readonly series: Series;
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly base: Float64Array;
  readonly tip: Float64Array;
  readonly isHorizontal: boolean;
  /** A histogram's bars touch. */
  readonly areBins: boolean;
  /** It shares its place with other series, which must show through. */
  readonly isOverlaid: boolean;
}

export interface Box {
  readonly start: number;
  readonly end: number;
  readonly lowWhisker: number;
  readonly lowQuartile: number;
  readonly median: number;
  readonly highQuartile: number;
  readonly highWhisker: number;
  readonly outliers: Float64Array;
}

export interface BoxesMark {
  readonly kind: "boxes";
  readonly series: Series;
  readonly boxes: readonly Box[];
}

/** A heatmap's columns or rows, between their outer edges. */
export interface Strips extends Extent {
  readonly count: number;
}

export interface CellsMark {
  readonly kind: "cells";
  readonly columns: Strips;
  readonly rows: Strips;
  /** Row by row. */
  readonly values: Float64Array;
}

export interface ContoursMark {
  readonly kind: "contours";
  /** Of the grid's columns and rows. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly levels: readonly { readonly label: string; readonly line: LineMark }[];
}

export type SeriesMark = LineMark | PointsMark | AreaMark | BandMark | ErrorsMark | BarsMark | BoxesMark;
export type Mark = SeriesMark | CellsMark | ContoursMark;

export interface Legend {
  readonly title: string | undefined;
  /** The marks of each named series. */
  readonly entries: readonly (readonly SeriesMark[])[];
  readonly place: LegendPlace | undefined;
}

export interface ColorBar {
  readonly axis: Axis;
  readonly ramp: Ramp;
}

export interface Facets {
  /** Row by row. Each has its heading for a title. */
  readonly panels: readonly Chart[];
  readonly columns: number;
  readonly isFree: Readonly<Record<Side, boolean>>;
}

export interface Chart {
  readonly title: string | undefined;
  readonly x: Axis;
  readonly y: Axis;
  /** From the back to the front. */
  readonly marks: readonly Mark[];
  readonly guides: readonly Guide<number>[];
  readonly notes: readonly Note<number>[];
  readonly legend: Legend;
  readonly colorBar: ColorBar | undefined;
  readonly isEmpty: boolean;
  /** With these, the chart itself has the marks of all panels, and only they are drawn. */
  readonly facets?: Facets;
}

export function marksOfKind<K extends Mark["kind"]>(
  marks: readonly Mark[],
  kind: K,
): Extract<Mark, { kind: K }>[] {
  return marks.filter((mark): mark is Extract<Mark, { kind: K }> => mark.kind === kind);
}
