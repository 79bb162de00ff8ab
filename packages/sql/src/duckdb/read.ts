/** DuckDB's chunks as columns. The common types are copied from its vectors with no object for each cell. */
import type { DuckDBDataChunk, DuckDBType } from "@duckdb/node-api";
import type { Datum } from "@rhaikit/data";
import { CodedColumn, type Column, NumberColumn, type Report, TimeColumn } from "@rhaikit/data/internal";
import { DAY, Spelling } from "@rhaikit/dates";
import { resultColumn, timeSpelling } from "../core/cells.ts";
import { duckdb, duckdbVectors } from "../core/libraries.ts";
import { readerOf } from "./from-values.ts";

/** A string takes this many bytes in a vector. One of up to twelve is held in them, after its length. */
export const STRING_BYTES = 16;
export const LONGEST_INLINE = 12;
const CACHE_SLOTS = 1 << 14;
/** The years 1 to 9999, in days from 1970. */
const DAYS = { least: -719_162, most: 2_932_896 };

const rowsIn = (chunks: readonly DuckDBDataChunk[]): number =>
  chunks.reduce((total, { rowCount }) => total + rowCount, 0);

/** A vector's bytes, and a bit for each row that has a value. */
function vectorOf({ chunk, rowCount }: DuckDBDataChunk, index: number, width: number) {
  const native = duckdbVectors();
  const vector = native.data_chunk_get_vector(chunk, index);
  const { buffer, byteOffset, byteLength } = native.vector_get_data(vector, rowCount * width);
  const validity: Uint8Array | null = native.vector_get_validity(vector, Math.ceil(rowCount / 64) * 8);
  return { data: new DataView(buffer, byteOffset, byteLength), validity };
}

const isValid = (validity: Uint8Array | null, row: number): boolean =>
  !validity || (validity[row >> 3] & (1 << (row & 7))) !== 0;

type NumberAt = (data: DataView, row: number) => number;

/** Inexact past 2^53, which its callers check for. */
const int64At: NumberAt = (data, row) =>
  data.getInt32(row * 8 + 4, true) * 2 ** 32 + data.getUint32(row * 8, true);
const int32At: NumberAt = (data, row) => data.getInt32(row * 4, true);
const doubleAt: NumberAt = (data, row) => data.getFloat64(row * 8, true);

function numbersOf(chunks: readonly DuckDBDataChunk[], index: number, numberAt: NumberAt): Float64Array {
  const numbers = new Float64Array(rowsIn(chunks));
  let next = 0;
  for (const chunk of chunks) {
    const { data, validity } = vectorOf(chunk, index, numberAt === int32At ? 4 : 8);
    for (let row = 0, count = chunk.rowCount; row < count; row++) {
      numbers[next++] = isValid(validity, row) ? numberAt(data, row) : Number.NaN;
    }
  }
  return numbers;
}

function areWithin(numbers: Float64Array, least: number, most: number): boolean {
  for (const number of numbers) if (number < least || number > most) return false;
  return true;
}

const areSafe = (numbers: Float64Array): boolean =>
  areWithin(numbers, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

/** A short string that comes again is found by its bytes, and is neither decoded nor held twice. */
function stringColumn(chunks: readonly DuckDBDataChunk[], index: number): Column {
  const codes = new Uint32Array(rowsIn(chunks));
  const entries: Datum[] = [undefined];
  const cached = new Int32Array(CACHE_SLOTS * 5);
  let next = 0;
  for (const chunk of chunks) {
    const { data, validity } = vectorOf(chunk, index, STRING_BYTES);
    const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
    for (let row = 0, count = chunk.rowCount; row < count; row++, next++) {
      if (!isValid(validity, row)) continue;
      const at = row * STRING_BYTES;
      const length = data.getInt32(at, true);
      if (length > LONGEST_INLINE) {
        codes[next] = entries.push(chunk.getColumnVector(index).getItem(row) as string) - 1;
        continue;
      }
      const [a, b, c] = [
        data.getInt32(at + 4, true),
        data.getInt32(at + 8, true),
        data.getInt32(at + 12, true),
      ];
      const slot = (Math.imul(a ^ Math.imul(b ^ Math.imul(c, 31), 0x85ebca6b), 0x9e3779b1) >>> 18) * 5;
      const isKnown =
        cached[slot] === length && cached[slot + 1] === a && cached[slot + 2] === b && cached[slot + 3] === c;
      if (!isKnown || cached[slot + 4] === 0) {
        cached.set(
          [length, a, b, c, entries.push(bytes.toString("utf8", at + 4, at + 4 + length)) - 1],
          slot,
        );
      }
      codes[next] = cached[slot + 4];
    }
  }
  return new CodedColumn("string", codes, entries);
}

function boolColumn(chunks: readonly DuckDBDataChunk[], index: number): Column {
  const codes = new Uint32Array(rowsIn(chunks));
  let next = 0;
  for (const chunk of chunks) {
    const { data, validity } = vectorOf(chunk, index, 1);
    for (let row = 0, count = chunk.rowCount; row < count; row++) {
      codes[next++] = isValid(validity, row) ? (data.getUint8(row) ? 2 : 1) : 0;
    }
  }
  return new CodedColumn("bool", codes, [undefined, false, true]);
}

function timeColumn(times: Float64Array, isUtc: boolean): Column {
  const spellings = new Uint8Array(times.length);
  for (let row = 0; row < times.length; row++) {
    if (!Number.isNaN(times[row])) spellings[row] = timeSpelling(times[row], isUtc);
  }
  return new TimeColumn("datetime", times, spellings);
}

/** Undefined if the type, or one of the values, needs more care. */
function copiedColumn(
  chunks: readonly DuckDBDataChunk[],
  index: number,
  type: DuckDBType,
): Column | undefined {
  const Id = duckdb().DuckDBTypeId;
  switch (type.typeId) {
    case Id.BOOLEAN:
      return boolColumn(chunks, index);
    case Id.VARCHAR:
      return type.alias === "JSON" ? undefined : stringColumn(chunks, index);
    case Id.DOUBLE:
      return new NumberColumn("float", numbersOf(chunks, index, doubleAt));
    case Id.INTEGER:
    case Id.BIGINT: {
      const numbers = numbersOf(chunks, index, type.typeId === Id.INTEGER ? int32At : int64At);
      return areSafe(numbers) ? new NumberColumn("int", numbers) : undefined;
    }
    case Id.DATE: {
      const days = numbersOf(chunks, index, int32At);
      if (!areWithin(days, DAYS.least, DAYS.most)) return undefined;
      return new TimeColumn(
        "date",
        days.map((day) => day * DAY),
        new Uint8Array(days.length).fill(Spelling.Date),
      );
    }
    case Id.TIMESTAMP:
    case Id.TIMESTAMP_TZ: {
      const times = numbersOf(chunks, index, int64At);
      return areSafe(times) ? timeColumn(times, type.typeId === Id.TIMESTAMP_TZ) : undefined;
    }
    default:
      return undefined;
  }
}

export function readColumn(
  chunks: readonly DuckDBDataChunk[],
  index: number,
  type: DuckDBType,
  report: Report,
): Column {
  const copied = copiedColumn(chunks, index, type);
  if (copied) return copied;
  const reader = readerOf(type, report);
  const cells = chunks.flatMap((chunk) => chunk.getColumnValues(index).map(reader.read));
  return resultColumn(reader.type, cells);
}
