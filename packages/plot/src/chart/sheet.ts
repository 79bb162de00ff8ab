// What a picture or a block of terminal text is made of: one chart, or a grid of them.
import { PICTURE_SIZE } from "../limits.ts";
import { largest } from "../numbers.ts";
import type { Chart } from "./chart.ts";
import type { Size } from "./figure.ts";

export interface ChartSheet {
  readonly chart: Chart;
  readonly size: Size | undefined;
}

export interface GridSheet {
  readonly title: string | undefined;
  /** A place may be empty. */
  readonly rows: readonly (readonly (Sheet | undefined)[])[];
  readonly size: Size | undefined;
}

export type Sheet = ChartSheet | GridSheet;

const ALONE: Size = { width: 640, height: 400 };
const IN_GRID: Size = { width: 400, height: 290 };
const PANEL: Size = { width: 220, height: 180 };
/** What the labels and titles around panels take. */
const AROUND_PANELS = 110;

/** The size that it asks for, of which it gets its share in a grid. */
export function sizeInGrid(sheet: Sheet | undefined): Size {
  if (!sheet) return IN_GRID;
  if (sheet.size) return sheet.size;
  if ("rows" in sheet) {
    const sizes = sheet.rows.map((row) => row.map(sizeInGrid));
    return {
      width: largest(sizes.map((row) => row.reduce((total, { width }) => total + width, 0))),
      height: sizes.reduce((total, row) => total + largest(row.map(({ height }) => height)), 0),
    };
  }
  const { facets } = sheet.chart;
  if (!facets) return IN_GRID;
  return {
    width: AROUND_PANELS + PANEL.width * facets.columns,
    height: AROUND_PANELS + PANEL.height * Math.ceil(facets.panels.length / facets.columns),
  };
}

export function sizeOf(sheet: Sheet): Size {
  if (sheet.size) return sheet.size;
  if ("chart" in sheet && !sheet.chart.facets) return ALONE;
  const { width, height } = sizeInGrid(sheet);
  return {
    width: Math.min(Math.max(width, ALONE.width), PICTURE_SIZE.most),
    height: Math.min(Math.max(height, IN_GRID.height + 30), PICTURE_SIZE.most),
  };
}
