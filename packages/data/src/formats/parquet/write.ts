import { epochMilliseconds, epochNanoseconds, fractionOf, MS_PER_DAY } from "@rhaikit/dates";
import type { ParquetWriteOptions } from "hyparquet-writer";
import { type Datum, type Fields, fitsInt } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { toJson, warningOfNonFinite } from "../../core/json-text.ts";
import { parquetWriter } from "../../core/libraries.ts";
import { type Shape, shapeOf } from "../../core/shape.ts";
import { type ColumnType, cellsOf, inUtc } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";

type SchemaElement = NonNullable<ParquetWriteOptions["schema"]>[number];

/** How a column is declared, and what the library is given for each cell. */
interface Storage {
  readonly element: Omit<SchemaElement, "name">;
  /** The elements below it, depth first. */
  readonly children?: readonly SchemaElement[];
  store?(cell: Datum): unknown;
}

const STRING: Storage = {
  element: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
};

const BYTES: Storage = { element: { type: "BYTE_ARRAY" } };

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
      return cells.every((cell) => cell === undefined) ? BYTES : nestedStorage(shapeOf(cells), report);
  }
}

const stored = ({ store }: Storage, cell: Datum): unknown =>
  cell === undefined ? null : store ? store(cell) : cell;

function declared(name: string, { element, children = [] }: Storage): SchemaElement[] {
  return [{ name, repetition_type: "OPTIONAL", ...element }, ...children];
}

function nestedStorage(shape: Shape, report: Report): Storage {
  switch (shape.kind) {
    case "blob":
      return BYTES;
    case "mixed":
      return {
        element: { type: "BYTE_ARRAY", logical_type: { type: "JSON" } },
        store: (cell) => Buffer.from(toJson(cell, { onNonFinite: warningOfNonFinite(report) })),
      };
    case "list": {
      const item = nestedStorage(shape.item, report);
      return {
        element: { converted_type: "LIST", num_children: 1 },
        children: [
          { name: "list", repetition_type: "REPEATED", num_children: 1 },
          ...declared("element", item),
        ],
        store: (cell) => (cell as Datum[]).map((each) => stored(item, each)),
      };
    }
    case "map": {
      const item = nestedStorage(shape.item, report);
      return {
        element: { converted_type: "MAP", num_children: 1 },
        children: [
          { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
          { name: "key", repetition_type: "REQUIRED", ...STRING.element },
          ...declared("value", item),
        ],
        store: (cell) => Array.from(cell as Fields, ([key, value]) => ({ key, value: stored(item, value) })),
      };
    }
    case "struct": {
      const members = Array.from(
        shape.members,
        ([key, member]) => [key, nestedStorage(member, report)] as const,
      );
      return {
        element: { num_children: members.length },
        children: members.flatMap(([key, member]) => declared(key, member)),
        store: (cell) =>
          Object.fromEntries(
            members.map(([key, member]) => [key, stored(member, (cell as Fields).get(key))]),
          ),
      };
    }
    default:
      return storageFor(shape.kind, [], report);
  }
}

export function toParquet(table: Table, report: Report): Uint8Array {
  if (table.columns.length === 0) throw report.error("a Parquet file needs at least one column");
  const schema: SchemaElement[] = [{ name: "schema", num_children: table.columns.length }];
  const columnData = table.columns.map((name) => {
    const cells = cellsOf(inUtc(table.column(name)));
    const storage = storageFor(table.typeOf(name), cells, report);
    report.job.tick(cells.length);
    for (const element of declared(name, storage)) schema.push(element);
    return { name, data: cells.map((cell) => stored(storage, cell)) };
  });
  const { ByteWriter, ParquetWriter } = parquetWriter();
  const writer = new ByteWriter();
  const file = new ParquetWriter({ writer, schema });
  file.write({ columnData });
  // DuckDB knows JSON only by this older mark, but given it sooner the library would encode the text again.
  for (const element of schema) if (element.logical_type?.type === "JSON") element.converted_type = "JSON";
  file.finish();
  return new Uint8Array(writer.getBuffer());
}
