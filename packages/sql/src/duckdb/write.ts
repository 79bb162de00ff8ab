/** A table's columns into DuckDB's chunks. The common types are copied as whole vectors. */
import type { DuckDBAppender, DuckDBDataChunk } from "@duckdb/node-api";
import type { Datum } from "@rhaikit/data";
import { CodedColumn, NumberColumn, type Report, type Shape, TimeColumn } from "@rhaikit/data/internal";
import { DAY, epochNanoseconds } from "@rhaikit/dates";
import type { StoredColumn } from "../core/cells.ts";
import { duckdb, duckdbVectors } from "../core/libraries.ts";
import { LONGEST_INLINE, STRING_BYTES } from "./read.ts";
import { duckValue, typeNameOf } from "./to-values.ts";

const CHUNK_ROWS = 2048;

/** A column holds times as text if one is finer than a microsecond. DuckDB has such times only with no zone. */
const hasNanoseconds = ({ column, type }: StoredColumn): boolean =>
  type.kind === "local" &&
  column instanceof CodedColumn &&
  column.entries.some((iso) => /\.\d{7}/.test(String(iso)));

export function columnTypeName(stored: StoredColumn): string {
  const { type } = stored;
  if (type.kind === "local") return hasNanoseconds(stored) ? "timestamp_ns" : "timestamp";
  if (type.kind === "instant") return "timestamptz";
  return type.kind === "date" ? "date" : typeNameOf(type as Shape);
}

/** Fills one column of a chunk, from a row of the table on. */
type Filler = (chunk: DuckDBDataChunk, index: number, first: number) => void;

/** `put` writes a present cell's bytes. */
function copying(
  { column }: StoredColumn,
  width: number,
  put: (data: DataView, at: number, row: number) => void,
): Filler {
  const native = duckdbVectors();
  const data = new DataView(new ArrayBuffer(CHUNK_ROWS * width));
  const validity = new Uint8Array(CHUNK_ROWS / 8);
  return ({ chunk, rowCount }, index, first) => {
    validity.fill(0xff);
    for (let row = 0; row < rowCount; row++) {
      if (column.isMissing(first + row)) validity[row >> 3] &= ~(1 << (row & 7));
      else put(data, row * width, first + row);
    }
    const vector = native.data_chunk_get_vector(chunk, index);
    native.copy_data_to_vector(vector, 0, data.buffer, 0, rowCount * width);
    native.vector_ensure_validity_writable(vector);
    native.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
  };
}

function putInt64(data: DataView, at: number, integer: number): void {
  const high = Math.floor(integer / 2 ** 32);
  data.setUint32(at, integer - high * 2 ** 32, true);
  data.setInt32(at + 4, high, true);
}

/** Each short entry is encoded once. A long one has to be handed over, as DuckDB must own its bytes. */
function stringFiller(stored: StoredColumn, { codes, entries }: CodedColumn): Filler {
  const native = duckdbVectors();
  const inline = Buffer.alloc(entries.length * STRING_BYTES);
  const isLong = entries.map((entry, code) => {
    const text = String(entry ?? "");
    if (text.length > LONGEST_INLINE || Buffer.byteLength(text) > LONGEST_INLINE) return true;
    inline.writeInt32LE(inline.write(text, code * STRING_BYTES + 4), code * STRING_BYTES);
    return false;
  });
  const words = new DataView(inline.buffer, inline.byteOffset, inline.length);
  const copyShort = copying(stored, STRING_BYTES, (data, at, row) => {
    const from = codes[row] * STRING_BYTES;
    for (let byte = 0; byte < STRING_BYTES; byte += 4) data.setInt32(at + byte, words.getInt32(from + byte));
  });
  return (chunk, index, first) => {
    copyShort(chunk, index, first);
    const vector = native.data_chunk_get_vector(chunk.chunk, index);
    for (let row = 0, count = chunk.rowCount; row < count; row++) {
      const code = codes[first + row];
      if (isLong[code]) native.vector_assign_string_element(vector, row, entries[code] as string);
    }
  };
}

function timeFiller(stored: StoredColumn, report: Report): Filler {
  const { name, column, type } = stored;
  const [isDate, unit] = [type.kind === "date", hasNanoseconds(stored) ? 1n : 1000n];
  if (column instanceof TimeColumn) {
    const { times } = column;
    return isDate
      ? copying(stored, 4, (data, at, row) => data.setInt32(at, Math.round(times[row] / DAY), true))
      : copying(stored, 8, (data, at, row) => putInt64(data, at, times[row]));
  }
  return copying(stored, isDate ? 4 : 8, (data, at, row) => {
    const time = epochNanoseconds(column.at(row) as string);
    if (time % unit !== 0n) report.warn(`time ${name}`, `times in column ${name} were cut to microseconds`);
    if (BigInt.asIntN(64, time / unit) !== time / unit)
      throw report.error(`${column.at(row)} is out of DuckDB's range`);
    if (isDate) data.setInt32(at, Number(time / 1000n) / DAY, true);
    else data.setBigInt64(at, time / unit, true);
  });
}

function fillerOf(stored: StoredColumn, report: Report): Filler {
  const { column, type } = stored;
  if (type.kind === "date" || type.kind === "local" || type.kind === "instant")
    return timeFiller(stored, report);
  if (column instanceof NumberColumn) {
    const { numbers } = column;
    return column.type === "int"
      ? copying(stored, 8, (data, at, row) => putInt64(data, at, numbers[row]))
      : copying(stored, 8, (data, at, row) => data.setFloat64(at, numbers[row], true));
  }
  if (type.kind === "bool")
    return copying(stored, 1, (data, at, row) => data.setUint8(at, Number(column.at(row))));
  if (column.type === "string" && column instanceof CodedColumn) return stringFiller(stored, column);
  return (chunk, index, first) => {
    const cells: Datum[] = Array.from({ length: chunk.rowCount }, (_, row) => column.at(first + row));
    chunk.setColumnValues(
      index,
      cells.map((cell) => duckValue(cell, type as Shape, report)),
    );
  };
}

export function appendColumns(
  appender: DuckDBAppender,
  columns: readonly StoredColumn[],
  report: Report,
): void {
  const types = columns.map((_, index) => appender.columnType(index));
  const fillers = columns.map((column) => fillerOf(column, report));
  const { length } = columns[0].column;
  for (let first = 0; first < length; first += CHUNK_ROWS) {
    const chunk = duckdb().DuckDBDataChunk.create(types, Math.min(CHUNK_ROWS, length - first));
    for (const [index, fill] of fillers.entries()) fill(chunk, index, first);
    appender.appendDataChunk(chunk);
    report.job.tick(chunk.rowCount);
  }
}
