import type { Bounds } from "./errors.ts";

/** A PNG has twice the size, and takes four bytes a pixel while it is drawn. */
export const PICTURE_SIZE: Bounds = { least: 100, most: 4000 };
export const TEXT_WIDTH: Bounds = { least: 20, most: 1000 };
export const TEXT_HEIGHT: Bounds = { least: 5, most: 1000 };
export const BINS: Bounds = { least: 1, most: 10_000 };

/** More is nearly always a column of identifiers given to `color_by`. */
export const MOST_SERIES = 1000;

/** Of a heatmap or of stacked lines, whose grids can be far larger than the table that they come from. */
export const MOST_CELLS = 25_000_000;

/** A longer series is thinned to what the pixels can show. */
export const MOST_POINTS_DRAWN = 10_000;

/** A heatmap with no more cells shows their values, where those fit. */
export const MOST_NUMBERED_CELLS = 200;

/** Far more than a picture has room for. */
export const MOST_BOX_GROUPS = 10_000;

/** Of a facet or a grid. More would each be too small to read. */
export const MOST_PANELS = 100;

export const CONTOUR_LEVELS: Bounds = { least: 1, most: 100 };

/** Of guides and of notes, each of which is fitted among the others. */
export const MOST_NOTES = 1000;

/** In pixels, for the width of a line or the size of a marker. */
export const LARGEST_STROKE = 50;
