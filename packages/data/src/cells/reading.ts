/** Turns collected cells into a column, once it is settled how they are to be read. */
import {
  atMidnight,
  type DateOrder,
  datePart,
  exactTime,
  readDated,
  readLooseDate,
  Spelling,
  spellingOf,
  withSeconds,
} from "@rhaikit/dates";
import { type Datum, fitsInt, isSafe } from "../core/datum.ts";
import {
  CodedColumn,
  type Column,
  missingColumn,
  NumberColumn,
  TimeColumn,
  type TimeType,
} from "../table/column.ts";
import { type Collector, Form, markOf } from "./collector.ts";
import { type DecimalMark, isWhole, readNumeral } from "./numbers.ts";
import type { MarkerTest } from "./survey.ts";
import { readBool, readLooseBool } from "./words.ts";

export type Reading =
  | { readonly type: "any" | "string" | "bool" }
  | { readonly type: "int" | "float"; readonly mark: DecimalMark }
  | { readonly type: "date" | "datetime"; readonly order: DateOrder };

export interface Conversion {
  readonly isMarker: MarkerTest;
  /** The script asked for the type, so whatever can be taken as that type is. */
  readonly isForced: boolean;
  misfit(row: number, text: string): Error;
}

/** Takes over the collector's memory. */
export function convert(cells: Collector, reading: Reading, conversion: Conversion): Column {
  switch (reading.type) {
    case "any":
      return missingColumn(cells.length);
    case "string":
      return codedColumn(cells, "string", (text) => text);
    case "int":
    case "float":
      return numberColumn(cells, reading.type, reading.mark, conversion);
    case "bool":
      return codedColumn(cells, "bool", checked(conversion.isForced ? readLooseBool : readBool, conversion));
    case "date":
    case "datetime":
      return timeColumn(cells, reading.type, checked(dateReader(reading, conversion), conversion));
  }
}

type CellReader = (text: string, row: number) => Datum;

/** Makes a marker missing, and any other cell that `read` cannot take an error. */
function checked(read: (text: string) => Datum, { isMarker, misfit }: Conversion): CellReader {
  return (text, row) => {
    if (isMarker(text)) return undefined;
    const value = read(text);
    if (value === undefined) throw misfit(row, text);
    return value;
  };
}

function dateReader({ type, order }: { type: string; order: DateOrder }, { isForced }: Conversion) {
  return (text: string): Datum => {
    const iso = (isForced ? readLooseDate(text) : readDated(text))?.[order];
    if (iso === undefined || type === "datetime") return iso && atMidnight(iso);
    return atMidnight(iso) === atMidnight(datePart(iso)) ? datePart(iso) : undefined;
  };
}

/** Reads each entry once, when the first row that has it comes up, so the first misfit is reported. */
function codedColumn(cells: Collector, type: Column["type"], read: CellReader): Column {
  const { length, forms } = cells;
  const codes = cells.codes.length >= length ? cells.codes.subarray(0, length) : new Uint32Array(length);
  const entries: Datum[] = [undefined];
  const enter = (value: Datum) => (value === undefined ? 0 : entries.push(value) - 1);
  const recoded = new Int32Array(cells.entries.length).fill(-1);
  for (let row = 0; row < length; row++) {
    if (forms[row] === Form.Text) {
      const code = cells.codes[row];
      if (recoded[code] < 0) recoded[code] = enter(read(cells.entries[code], row));
      codes[row] = recoded[code];
    } else if (forms[row] !== Form.Empty) {
      codes[row] = enter(read(cells.textAt(row), row));
    }
  }
  return new CodedColumn(type, codes, entries);
}

function timeColumn(cells: Collector, type: TimeType, read: CellReader): Column {
  const { length, forms, codes } = cells;
  const times = new Float64Array(length);
  const spellings = new Uint8Array(length);
  const firstRows = new Int32Array(cells.entries.length).fill(-1);
  for (let row = 0; row < length; row++) {
    const form = forms[row];
    if (form === Form.Empty) {
      times[row] = Number.NaN;
    } else if (form >= Form.Time && (type === "datetime" || form === Form.Time + Spelling.Date)) {
      times[row] = cells.numbers[row];
      spellings[row] = type === "date" ? Spelling.Date : withSeconds(form - Form.Time);
    } else if (form === Form.Text && firstRows[codes[row]] >= 0) {
      times[row] = times[firstRows[codes[row]]];
      spellings[row] = spellings[firstRows[codes[row]]];
    } else {
      if (form === Form.Text) firstRows[codes[row]] = row;
      const iso = read(cells.textAt(row), row) as string | undefined;
      times[row] = exactTime(iso ?? "");
      if (iso === undefined) continue;
      if (Number.isNaN(times[row])) return codedColumn(cells, type, read);
      spellings[row] = spellingOf(iso);
    }
  }
  return new TimeColumn(type, times, spellings);
}

function numberReader(type: "int" | "float", mark: DecimalMark) {
  return (text: string): bigint | number | undefined => {
    const digits = readNumeral(text)?.[mark];
    if (digits === undefined || type === "float") return digits === undefined ? undefined : Number(digits);
    const whole = digits.replace(/(?<=\d)\.0*$/, "");
    if (!isWhole(whole)) return Number.isSafeInteger(Number(digits)) ? BigInt(Number(digits)) : undefined;
    return fitsInt(BigInt(whole)) ? BigInt(whole) : undefined;
  };
}

function numberColumn(
  cells: Collector,
  type: "int" | "float",
  mark: DecimalMark,
  conversion: Conversion,
): Column {
  const { length, forms, codes } = cells;
  const read = checked(numberReader(type, mark), conversion);
  const numbers =
    cells.numbers.length >= length ? cells.numbers.subarray(0, length) : new Float64Array(length);
  const entries = new Float64Array(cells.entries.length);
  const wide = new Map<number, bigint>();
  let nextCode = 1;
  for (let row = 0; row < length; row++) {
    const form = forms[row];
    if (form === Form.Empty) {
      numbers[row] = Number.NaN;
    } else if (form === Form.Text) {
      // Codes were given out in the order of the rows.
      if (codes[row] === nextCode) {
        const value = read(cells.entries[nextCode], row);
        if (typeof value === "bigint" && !isSafe(value)) wide.set(nextCode, value);
        entries[nextCode++] = Number(value);
      }
      numbers[row] = entries[codes[row]];
    } else if (form >= Form.Time || markOf(form) === (mark === "." ? "," : ".")) {
      numbers[row] = Number(read(cells.textAt(row), row));
    } else {
      if (type === "int" && !Number.isSafeInteger(cells.numbers[row])) {
        throw conversion.misfit(row, cells.textAt(row));
      }
      numbers[row] = cells.numbers[row];
    }
  }
  const column = new NumberColumn(type, numbers);
  if (wide.size === 0) return column;
  const exact = (row: number) => (forms[row] === Form.Text && wide.get(codes[row])) || column.at(row);
  return CodedColumn.of(
    type,
    Array.from({ length }, (_, row) => exact(row)),
  );
}
