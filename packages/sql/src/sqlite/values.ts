/** SQLite stores five kinds of value. A column's declared type says what they stand for. */
import type { Datum } from "@rhaikit/data";
import {
  type Column,
  columnOf,
  DataError,
  neverDate,
  parseJson,
  quoted,
  type Report,
  typedColumn,
} from "@rhaikit/data/internal";
import { atMidnight, isoKindOf, readDated } from "@rhaikit/dates";
import { instantIn, instantText, jsonText, type StoredColumn } from "../core/cells.ts";
import type { SqliteValue } from "./server.ts";

const TYPE_NAMES: Readonly<Record<string, string | undefined>> = {
  int: "INTEGER",
  float: "REAL",
  bool: "BOOLEAN",
  string: "TEXT",
  blob: "BLOB",
  date: "DATE",
  local: "DATETIME",
  instant: "DATETIME",
};

/** Without `TEXT` in its type, JSON that is a number would be stored as one. */
export const columnTypeName = ({ type }: StoredColumn): string => TYPE_NAMES[type.kind] ?? "JSON TEXT";

export function sqliteValue(value: Datum, report: Report, isJson = false): SqliteValue {
  if (value === undefined) return null;
  if (isJson) return jsonText(value, report);
  if (typeof value === "boolean") return BigInt(value);
  if (typeof value === "string" && value.includes("\0"))
    throw new DataError(`${quoted(value)} has a NUL, where SQLite would cut it`);
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  const time = instantIn(value);
  return time === undefined ? jsonText(value, report) : instantText(time);
}

/** Undefined unless every cell is a date in ISO order, as SQLite's own functions write it. */
function timeColumn(cells: readonly Datum[], isDate: boolean): Column | undefined {
  const isoOf = (cell: Datum) =>
    typeof cell === "string" && /^\d{4}-/.test(cell) ? readDated(cell)?.dmy : undefined;
  const times = cells.map(isoOf);
  if (times.some((iso, row) => iso === undefined && cells[row] !== undefined)) return undefined;
  if (isDate && times.every((iso) => iso === undefined || isoKindOf(iso) === "date"))
    return typedColumn("date", times);
  return typedColumn(
    "datetime",
    times.map((iso) => iso && atMidnight(iso)),
  );
}

function jsonColumn(cells: readonly Datum[], report: Report): Column | undefined {
  try {
    return columnOf(
      cells.map((cell) => (typeof cell === "string" ? parseJson(cell, report) : cell)),
      neverDate,
    );
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    report.warn("json", "a cell is not JSON, so the column stays text");
    return undefined;
  }
}

function declaredColumn(cells: readonly Datum[], declared: string, report: Report): Column | undefined {
  if (/^(?:DATE|TIMESTAMP)/i.test(declared)) return timeColumn(cells, /^DATE$/i.test(declared));
  if (/^JSON/i.test(declared)) return jsonColumn(cells, report);
  if (/^BOOL/i.test(declared) && cells.every((cell) => cell === undefined || cell === 0n || cell === 1n)) {
    return typedColumn(
      "bool",
      cells.map((cell) => (cell === undefined ? cell : cell === 1n)),
    );
  }
  if (cells.some((cell) => cell !== undefined)) return undefined;
  if (/INT/i.test(declared)) return typedColumn("int", cells);
  if (/REAL|FLOA|DOUB/i.test(declared)) return typedColumn("float", cells);
  return /CHAR|TEXT|CLOB/i.test(declared) ? typedColumn("string", cells) : undefined;
}

export function sqliteColumn(values: readonly SqliteValue[], declared: string, report: Report): Column {
  const cells = values.map((value) =>
    value instanceof Uint8Array ? new Uint8Array(value) : (value ?? undefined),
  );
  const garbled = cells.find((cell) => typeof cell === "string" && cell.includes("\ufffd"));
  if (garbled)
    report.warn(
      "encoding",
      `${quoted(String(garbled))} may not be UTF-8; \`cast(… as blob)\` gives its bytes`,
    );
  return declaredColumn(cells, declared, report) ?? columnOf(cells, neverDate);
}
