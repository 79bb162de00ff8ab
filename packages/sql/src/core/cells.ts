/** What the drivers share in turning cells into a database's values, and back. */
import type { ColumnType, Datum, Table } from "@rhaikit/data";
import {
  type Column,
  cellsOf,
  columnOf,
  columnsOf,
  DataError,
  inUtc,
  neverDate,
  quoted,
  type Report,
  type Shape,
  shapeOf,
  TimeColumn,
  tableOf,
  toJson,
  typedColumn,
  uniqueNames,
} from "@rhaikit/data/internal";
import { isoKindOf, isoText, Spelling, shortestSpelling, withSeconds } from "@rhaikit/dates";
import { qualified, type TableName } from "./driver.ts";
import { quotedName } from "./tokens.ts";

/** A column's shape, or one of the kinds of time, which only a whole column can have. */
export type StoredType = Shape | { readonly kind: "date" | "local" | "instant" };

export interface StoredColumn {
  readonly name: string;
  readonly column: Column;
  readonly type: StoredType;
}

/** A column has one zone. Times that do not share it are stored as text. */
function timeTypeOf(column: Column): StoredType {
  const zones = new Set<boolean>();
  for (let row = 0; row < column.length; row++) {
    if (column.isMissing(row)) continue;
    const isTime = column instanceof TimeColumn;
    zones.add(isTime ? (column.spellings[row] & Spelling.Utc) !== 0 : String(column.at(row)).endsWith("Z"));
  }
  if (zones.size > 1) return { kind: "string" };
  return { kind: zones.has(true) ? "instant" : "local" };
}

function storedTypeOf(column: Column): StoredType {
  if (column.type === "any") return shapeOf(cellsOf(column));
  return column.type === "datetime" ? timeTypeOf(column) : { kind: column.type };
}

export function storedColumns(table: Table): StoredColumn[] {
  if (table.columns.length === 0) throw new DataError("a table with no columns cannot be stored");
  return columnsOf(table).map(([name, zoned]) => {
    if (name === "" || name.includes("\0"))
      throw new DataError(`${quoted(name)} cannot be the name of a column`);
    const column = inUtc(zoned);
    return { name, column, type: storedTypeOf(column) };
  });
}

export function createTable(
  target: TableName,
  columns: readonly StoredColumn[],
  typeName: (column: StoredColumn) => string,
): string {
  const declared = columns.map((column) => `${quotedName(column.name)} ${typeName(column)}`);
  return `create ${target.isTemporary ? "temp " : ""}table ${qualified(target)} (${declared.join(", ")})`;
}

export const insertInto = (target: TableName, columns: readonly StoredColumn[]): string =>
  `insert into ${qualified(target)} (${columns.map(({ name }) => quotedName(name)).join(", ")})`;

/** A script's DateTime, in microseconds. */
export const instantIn = (value: Datum): number | undefined =>
  typeof value === "object" && "typeName" in value ? value.moment?.time : undefined;

export const timeSpelling = (time: number, isUtc: boolean): number =>
  withSeconds(shortestSpelling(time)) | (isUtc ? Spelling.Utc : 0);

export const instantText = (time: number): string => isoText(time, timeSpelling(time, true));

export function jsonText(value: Datum, report: Report): string {
  return toJson(value, {
    onNonFinite: () => report.warn("float", "JSON has no NaN or infinity, so it was stored as null"),
  });
}

/** Of the type that the database declares, unless a cell has had to become text, as an endless date does. */
export function resultColumn(type: ColumnType, cells: readonly Datum[]): Column {
  if (type === "any") return columnOf(cells, neverDate);
  const isTime = type === "date" || type === "datetime";
  const isOdd = (cell: Datum) =>
    typeof cell === "string" && (isTime ? isoKindOf(cell) !== type : type !== "string");
  return cells.some(isOdd) ? columnOf(cells, neverDate) : typedColumn(type, cells);
}

/** A query may give two columns one name, and a table may not. */
export function resultTable(names: readonly string[], columns: readonly Column[]): Table {
  return tableOf(uniqueNames(names).map((name, index) => [name, columns[index]]));
}
