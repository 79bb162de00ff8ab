import { DATE_ORDERS } from "@rhaikit/dates";
import { type OptionsOf, param } from "@rhaikit/engine";
import { dateFormatOption } from "../cells/date-formats.ts";
import { DECIMAL_MARKS } from "../cells/numbers.ts";
import { CELL_TYPES } from "../cells/typist.ts";
import { oneOrMore, perColumn, texts } from "../core/kinds.ts";

const MOST_HEADER_ROWS = 100;

const marker = param.kind(["string", "bigint"], { read: (given) => String(given) });

/** What every reader of tables takes. */
export const TABLE_OPTIONS = {
  columns: texts,
  limit: param.integer(0),
  quiet: "bool",
} as const;

/** For the formats whose cells are text to be typed. */
export const CELL_OPTIONS = {
  ...TABLE_OPTIONS,
  clean: "bool",
  types: perColumn(param.oneOf(...CELL_TYPES)),
  missing: oneOrMore(marker),
  decimal: perColumn(param.oneOf(...DECIMAL_MARKS)),
  date_format: dateFormatOption,
  date_order: param.oneOf(...DATE_ORDERS),
} as const;

/** For delimited text and workbooks, where a table has to be found among titles and notes. */
export const GRID_OPTIONS = {
  ...CELL_OPTIONS,
  skip: param.integer(0),
  footer: param.integer(0),
  header: "bool",
  header_rows: param.integer(1, MOST_HEADER_ROWS),
  names: texts,
  row_names: "bool",
  ragged: param.oneOf("error", "skip", "extend"),
  keep_blank: "bool",
} as const;

export type CellOptions = OptionsOf<typeof CELL_OPTIONS>;
export type GridOptions = OptionsOf<typeof GRID_OPTIONS>;
