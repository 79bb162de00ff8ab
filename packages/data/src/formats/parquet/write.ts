import type { ParquetWriteOptions } from "hyparquet-writer";
import { epochMilliseconds, epochNanoseconds, fractionOf, MS_PER_DAY } from "../../core/calendar.ts";
import { type Datum, fitsInt } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { parquetWriter } from "../../core/libraries.ts";
import type { ColumnType } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { toJson, warningOfNonFinite } from "../json/write.ts";

type SchemaElement = NonNullable<ParquetWriteOptions["schema"]>[number];

/** How a column is declared, and what the library is given for each cell. */
interface Storage {
  readonly element: Omit<SchemaElement, "name">;
  store?(cell: Datum): unknown;
}

const STRING: Storage = {
  element: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
};

/** A column has one zone and one unit. Times that do not share them are written as text. */
function timestampStorage(times: readonly string[]): Storage {
  const isAdjustedToUTC = times.some((time) => time.endsWith("Z"));
  const digits = times.reduce((most, time) => Math.max(most, fractionOf(time).length), 0);
  const unit = digits > 6 ? "NANOS" : "MICROS";
  const count = (time: Datum) => epochNanoseconds(time as string) / (unit === "NANOS" ? 1n : 1000n);
  if (digits > 9 || times.some((time) => time.endsWith("Z") !== isAdjustedToUTC || !fitsInt(count(time)))) {
    return STRING;
  }
  return {
    element: { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC, unit } },
    store: count,
  };
}

function storageFor(type: ColumnType, cells: readonly Datum[], report: Report): Storage {
  switch (type) {
    case "int":
      return { element: { type: "INT64" } };
    case "float":
      return { element: { type: "DOUBLE" } };
    case "bool":
      return { element: { type: "BOOLEAN" } };
    case "string":
      return STRING;
    case "date":
      return {
        element: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
        store: (date) => epochMilliseconds(date as string) / MS_PER_DAY,
      };
    case "datetime":
      return timestampStorage(cells.filter((cell) => typeof cell === "string"));
    case "any":
      if (cells.every((cell) => cell === undefined || cell instanceof Uint8Array)) {
        return { element: { type: "BYTE_ARRAY" } };
      }
      return {
        element: { type: "BYTE_ARRAY", logical_type: { type: "JSON" } },
        store: (cell) => Buffer.from(toJson(cell, { onNonFinite: warningOfNonFinite(report) })),
      };
  }
}

export function toParquet(table: Table, report: Report): Uint8Array {
  if (table.columns.length === 0) throw report.error("a Parquet file needs at least one column");
  const schema: SchemaElement[] = [{ name: "schema", num_children: table.columns.length }];
  const columnData = table.columns.map((name) => {
    const cells = table.values(name);
    const { element, store = (cell: Datum) => cell } = storageFor(table.typeOf(name), cells, report);
    report.job.tick(cells.length);
    schema.push({ name, repetition_type: "OPTIONAL", ...element });
    return { name, data: cells.map((cell) => (cell === undefined ? null : store(cell))) };
  });
  return new Uint8Array(parquetWriter().parquetWriteBuffer({ columnData, schema }));
}
