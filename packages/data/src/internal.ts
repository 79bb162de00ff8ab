/** What the SQL package builds tables from. It is no part of the public API. */
import { type NamedColumn, Table } from "./table/table.ts";

export { type Call, callOf, toDatum } from "./bindings/convert.ts";
export { tableParam } from "./bindings/table-param.ts";
export { type Fields, fitsInt, floatText, isFields } from "./core/datum.ts";
export { counted, DataError, messageOf, quoted, unknownName } from "./core/errors.ts";
export { decimalAsFloat, isoDuration } from "./core/foreign.ts";
export { Report, reserveTable } from "./core/job.ts";
export { cellText, toJson } from "./core/json-text.ts";
export { type Shape, shapeOf } from "./core/shape.ts";
export { integerOrDigits, parseJson } from "./formats/json/parse.ts";
export { uniqueNames } from "./grid/names.ts";
export {
  CodedColumn,
  type Column,
  cellsOf,
  columnOf,
  inUtc,
  NumberColumn,
  neverDate,
  TimeColumn,
  typedColumn,
} from "./table/column.ts";
export { concatTables } from "./table/concat.ts";
export { BATCH_ROWS, Stream } from "./table/stream.ts";
export type { NamedColumn };

export const tableOf = (columns: Iterable<NamedColumn>): Table => new Table(columns);

export const columnsOf = (table: Table): NamedColumn[] => table.entries();
