import {
  exactTime,
  isoKindOf,
  isoText,
  MINUTE,
  offsetText,
  Spelling,
  spellingOf,
  type Zone,
} from "@rhaikit/dates";
import { type Datum, isMissing, isNumeric, isSafe } from "../core/datum.ts";

export const COLUMN_TYPES = ["int", "float", "bool", "string", "date", "datetime", "any"] as const;

export type ColumnType = (typeof COLUMN_TYPES)[number];

/** Positions of rows. `NO_ROW` stands for a row of missing cells. */
export type Rows = Int32Array | readonly number[];

export const NO_ROW = -1;

/** A column's cells, which never change, so tables share them. */
export type Column = NumberColumn | TimeColumn | CodedColumn;

/** Floats, or integers that a double holds exactly. NaN is missing. */
export class NumberColumn {
  constructor(
    readonly type: "int" | "float",
    readonly numbers: Float64Array,
  ) {}

  get length(): number {
    return this.numbers.length;
  }

  at(row: number): Datum {
    const number = this.numbers[row];
    if (Number.isNaN(number)) return undefined;
    return this.type === "int" ? BigInt(number) : number;
  }

  isMissing(row: number): boolean {
    return Number.isNaN(this.numbers[row]);
  }

  take(rows: Rows): NumberColumn {
    return new NumberColumn(this.type, takeNumbers(this.numbers, rows));
  }
}

export function takeNumbers(numbers: Float64Array, rows: Rows): Float64Array {
  const taken = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) {
    taken[index] = rows[index] === NO_ROW ? Number.NaN : numbers[rows[index]];
  }
  return taken;
}

export type TimeType = "date" | "datetime";

/**
 * Dates and times as microseconds since 1970, in UTC unless they have no zone. NaN is missing. Scripts
 * see ISO text, which each cell's spelling gives back. A column with a finer time is coded instead.
 */
export class TimeColumn {
  constructor(
    readonly type: TimeType,
    readonly times: Float64Array,
    readonly spellings: Uint8Array,
    /** Where they are shown, and whose calendar they follow. */
    readonly zone?: Zone,
  ) {}

  /** From ISO text. Undefined if a cell would not come back as it is. */
  static of(type: TimeType, cells: readonly Datum[]): TimeColumn | undefined {
    const times = new Float64Array(cells.length).fill(Number.NaN);
    const spellings = new Uint8Array(cells.length);
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      if (isMissing(cell)) continue;
      times[row] = exactTime(cell as string);
      if (Number.isNaN(times[row])) return undefined;
      spellings[row] = spellingOf(cell as string);
    }
    return new TimeColumn(type, times, spellings);
  }

  get length(): number {
    return this.times.length;
  }

  at(row: number): string | undefined {
    const time = this.times[row];
    if (Number.isNaN(time)) return undefined;
    // ISO text has no seconds in an offset.
    const offset = this.zone ? Math.trunc(this.zone.offsetAt(time) / MINUTE) * MINUTE : 0;
    if (offset === 0) return isoText(time, this.spellings[row]);
    return isoText(time + offset, this.spellings[row] & ~Spelling.Utc) + offsetText(offset);
  }

  isMissing(row: number): boolean {
    return Number.isNaN(this.times[row]);
  }

  take(rows: Rows): TimeColumn {
    const spellings = new Uint8Array(rows.length);
    for (let index = 0; index < rows.length; index++) {
      if (rows[index] !== NO_ROW) spellings[index] = this.spellings[rows[index]];
    }
    return new TimeColumn(this.type, takeNumbers(this.times, rows), spellings, this.zone);
  }
}

/**
 * Any other cells, as positions in a list of entries, so that a repeated value is held and examined
 * once. Entry 0 is missing. Entries need not all differ, nor all be used.
 */
export class CodedColumn {
  constructor(
    readonly type: ColumnType,
    readonly codes: Uint32Array,
    readonly entries: readonly Datum[],
  ) {}

  static of(type: ColumnType, cells: readonly Datum[]): CodedColumn {
    const codes = new Uint32Array(cells.length);
    const entries: Datum[] = [undefined];
    for (let row = 0; row < cells.length; row++) {
      if (!isMissing(cells[row])) codes[row] = entries.push(cells[row]) - 1;
    }
    return new CodedColumn(type, codes, entries);
  }

  get length(): number {
    return this.codes.length;
  }

  at(row: number): Datum {
    return this.entries[this.codes[row]];
  }

  isMissing(row: number): boolean {
    return this.codes[row] === 0;
  }

  take(rows: Rows): CodedColumn {
    const codes = new Uint32Array(rows.length);
    for (let index = 0; index < rows.length; index++) {
      if (rows[index] !== NO_ROW) codes[index] = this.codes[rows[index]];
    }
    const taken = new CodedColumn(this.type, codes, this.entries);
    // Work on a column visits all its entries, so a few rows must not keep many.
    return this.entries.length > rows.length + 1 ? CodedColumn.of(this.type, cellsOf(taken)) : taken;
  }
}

export function cellsOf(column: Column): Datum[] {
  const cells: Datum[] = [];
  for (let row = 0; row < column.length; row++) cells.push(column.at(row));
  return cells;
}

export function missingColumn(length: number): Column {
  return new CodedColumn("any", new Uint32Array(length), [undefined]);
}

export function countPresent(column: Column): number {
  let count = 0;
  for (let row = 0; row < column.length; row++) if (!column.isMissing(row)) count++;
  return count;
}

export function hasValues(column: Column): boolean {
  for (let row = 0; row < column.length; row++) if (!column.isMissing(row)) return true;
  return false;
}

/** The same cells, with times that are shown in a zone shown in UTC. */
export function inUtc(column: Column): Column {
  return column instanceof TimeColumn ? new TimeColumn(column.type, column.times, column.spellings) : column;
}

export const isNumberType = (type: ColumnType): boolean => type === "int" || type === "float";

export const isTimeType = (type: ColumnType): type is TimeType => type === "date" || type === "datetime";

export const isTextType = (type: ColumnType): boolean => type === "string" || isTimeType(type);

/** The cells as doubles, with NaN for whatever is not a number. */
export function numbersOf(column: Column): Float64Array {
  if (column instanceof NumberColumn) return column.numbers;
  if (column instanceof TimeColumn) return new Float64Array(column.length).fill(Number.NaN);
  const numbers = column.entries.map((entry) => (isNumeric(entry) ? Number(entry) : Number.NaN));
  return new Float64Array(column.length).map((_, row) => numbers[column.codes[row]]);
}

/** A column of a type that every cell is known to fit. */
export function typedColumn(type: ColumnType, cells: readonly Datum[]): Column {
  if (isTimeType(type)) return TimeColumn.of(type, cells) ?? CodedColumn.of(type, cells);
  const isPacked = type === "float" || (type === "int" && !cells.some(isWideInt));
  if (!isPacked) return CodedColumn.of(type, cells);
  const numbers = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) numbers[row] = Number(cells[row]);
  return new NumberColumn(type, numbers);
}

const isWideInt = (cell: Datum): boolean => typeof cell === "bigint" && !isSafe(cell);

/** The narrowest type that holds the values of both. */
export function commonType(a: ColumnType, b: ColumnType): ColumnType {
  if (a === b) return a;
  if (isNumberType(a) && isNumberType(b)) return "float";
  if (isTimeType(a) && isTimeType(b)) return "datetime";
  return isTextType(a) && isTextType(b) ? "string" : "any";
}

/** Says whether a string that looks like an ISO date is meant as one. */
export type DateTest = (text: string) => boolean;

/** A document says what is a string, so none of its strings is taken for a date. */
export const neverDate: DateTest = () => false;

function typeOfCell(cell: Datum, isDate: DateTest): ColumnType {
  if (typeof cell === "bigint") return "int";
  if (typeof cell === "number") return "float";
  if (typeof cell === "boolean") return "bool";
  if (typeof cell !== "string") return "any";
  return (isDate(cell) && isoKindOf(cell)) || "string";
}

/** A column of the narrowest type that changes no value, except that INT beside FLOAT is FLOAT. */
export function columnOf(cells: readonly Datum[], isDate: DateTest = () => true): Column {
  let type: ColumnType | undefined;
  for (const cell of cells) {
    if (isMissing(cell) || (type === "string" && typeof cell === "string")) continue;
    const own = typeOfCell(cell, isDate);
    type = commonType(type ?? own, own);
  }
  if (type === "float" && cells.some(isWideInt)) type = "any";
  return typedColumn(type ?? "any", cells);
}
