export type { Datum } from "./core/datum.ts";
export type { ColumnType } from "./table/column.ts";
export { Table } from "./table/table.ts";
