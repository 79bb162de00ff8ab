import { DATE_ORDERS } from "../cells/dates.ts";
import { DECIMAL_MARKS } from "../cells/numbers.ts";
import { CELL_TYPES } from "../cells/typist.ts";
import { flag, integer, listOf, type OptionsOf, oneOf, perColumn, text, texts } from "../core/options.ts";

const MOST_HEADER_ROWS = 100;

const marker: typeof text = (value, name) => (typeof value === "bigint" ? String(value) : text(value, name));

/** What every reader of tables takes. */
export const TABLE_OPTIONS = {
  columns: texts,
  limit: integer(0),
  quiet: flag,
};

/** For the formats whose cells are text to be typed. */
export const CELL_OPTIONS = {
  ...TABLE_OPTIONS,
  clean: flag,
  types: perColumn(oneOf(CELL_TYPES)),
  missing: listOf(marker),
  decimal: perColumn(oneOf(DECIMAL_MARKS)),
  date_order: oneOf(DATE_ORDERS),
};

/** For delimited text and workbooks, where a table has to be found among titles and notes. */
export const GRID_OPTIONS = {
  ...CELL_OPTIONS,
  skip: integer(0),
  footer: integer(0),
  header: flag,
  header_rows: integer(1, MOST_HEADER_ROWS),
  names: texts,
  row_names: flag,
  ragged: oneOf(["error", "skip", "extend"]),
  keep_blank: flag,
};

export type CellOptions = OptionsOf<typeof CELL_OPTIONS>;
export type GridOptions = OptionsOf<typeof GRID_OPTIONS>;
