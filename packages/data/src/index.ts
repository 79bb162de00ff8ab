export type { Datum } from "./core/datum.ts";
export { readData, readTable, type TableOptions, writeTable } from "./files.ts";
/** @internal One bundle serves both entries, so that there is one of each class. */
export * from "./internal.ts";
export { DataPackage } from "./package.ts";
export type { ColumnType } from "./table/column.ts";
export { Table } from "./table/table.ts";
