/** How kernels read their inputs and make their results. An input of the wrong type is an error. */
import { Zone } from "@rhaikit/dates";
import { type Datum, describeType, isOpaque } from "../core/datum.ts";
import { DataError, messageOf } from "../core/errors.ts";
import {
  CodedColumn,
  type Column,
  type ColumnType,
  cellsOf,
  columnOf,
  hasValues,
  isNumberType,
  NO_ROW,
  NumberColumn,
  neverDate,
  numbersOf,
  typedColumn,
} from "../table/column.ts";
import { computedTimes } from "../table/times.ts";

/** A column of any type, as the type that its cells turn out to have. DateTimes keep a zone that they share. */
export function narrowed(column: Column): Column {
  if (column.type !== "any") return column;
  const cells = cellsOf(column);
  const moments = cells.map((cell) => (isOpaque(cell) ? cell.moment : undefined));
  if (!hasValues(column) || cells.some((cell, row) => cell !== undefined && !moments[row])) {
    return columnOf(cells, neverDate);
  }
  const zones = new Set(moments.flatMap((moment) => moment?.zone ?? []));
  const times = Float64Array.from(moments, (moment) => moment?.time ?? Number.NaN);
  return computedTimes("datetime", times, Zone.named(zones.size === 1 ? [...zones][0] : "UTC"));
}

/** It has no cell to show its type, and so fits any. */
export const isBlank = (column: Column): boolean => column.type === "any" && !hasValues(column);

const CAST_ADVICE = "`cast` changes a column's type";

function contentOf(column: Column): string {
  if (column.type !== "any") return column.type;
  const kinds = new Set(cellsOf(column).flatMap((cell) => (cell === undefined ? [] : describeType(cell))));
  return [...kinds].join(" or ");
}

export function wrongType(column: Column, wanted: string, advice = CAST_ADVICE): DataError {
  return new DataError(`it needs ${wanted}, not ${contentOf(column)}; ${advice}`);
}

export function unlikeTypes(a: Column, b: Column): DataError {
  return new DataError(`${a.type} does not go with ${b.type}; ${CAST_ADVICE}`);
}

/** A bool, or the lack of one, as the code of its cell. */
export const Flag = { Missing: 0, False: 1, True: 2 } as const;

const BOOLS = [undefined, false, true];

export const boolColumn = (flags: Uint32Array): Column => new CodedColumn("bool", flags, BOOLS);

export function flagsIn(column: Column): Uint32Array {
  if (isBlank(column)) return new Uint32Array(column.length);
  if (column.type !== "bool") throw wrongType(column, "true or false", "compare it with something");
  const { codes, entries } = column as CodedColumn;
  if (entries === BOOLS) return codes;
  const flags = new Uint32Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] !== 0) flags[row] = entries[codes[row]] ? Flag.True : Flag.False;
  }
  return flags;
}

/** A column of numbers, in which a bool is 1 or 0. It is coded if it has integers that a double would round. */
export function numeric(column: Column): Column {
  if (isNumberType(column.type)) return column;
  if (column.type !== "bool" && !isBlank(column)) throw wrongType(column, "numbers");
  const flags = flagsIn(column);
  const numbers = new Float64Array(flags.length);
  for (let row = 0; row < flags.length; row++)
    numbers[row] = flags[row] ? flags[row] - Flag.False : Number.NaN;
  return new NumberColumn("int", numbers);
}

export const floatsIn = (column: Column): Float64Array => numbersOf(numeric(column));

export function mapNumbers(
  numbers: Float64Array,
  compute: (number: number, row: number) => number,
): Float64Array {
  const results = new Float64Array(numbers.length);
  for (let row = 0; row < numbers.length; row++) {
    results[row] = Number.isNaN(numbers[row]) ? Number.NaN : compute(numbers[row], row);
  }
  return results;
}

export const areSafe = (integers: Float64Array): boolean =>
  !integers.some((integer) => Math.abs(integer) > Number.MAX_SAFE_INTEGER);

export const atRow = (row: number, message: string): DataError =>
  new DataError(`row ${row} (from 0): ${message}`);

/** Runs code that knows nothing of rows, such as a date's reader, and names the row in its errors. */
export function forRow<T>(row: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw atRow(row, messageOf(error));
  }
}

const isConstant = (column: Column): boolean => column instanceof CodedColumn && column.entries.length <= 2;

/** What `compute` gives for the rows with no missing cell, and for each row which of those results is its own. */
export function distinctResults<Cell extends Datum, Result>(
  columns: readonly Column[],
  compute: (cells: Cell[], row: number) => Result,
): { results: Result[]; sources: Int32Array } {
  const varying = columns.filter((column) => !isConstant(column));
  const lead = varying[0] ?? columns[0];
  // Where one column varies, and repeats its cells, each is computed once.
  const coded = varying.length <= 1 && lead instanceof CodedColumn ? lead : undefined;
  const known = new Int32Array(coded?.entries.length ?? 0).fill(NO_ROW);
  const sources = new Int32Array(lead.length);
  for (const column of columns) {
    for (let row = 0; row < sources.length; row++) if (column.isMissing(row)) sources[row] = NO_ROW;
  }
  const results: Result[] = [];
  const add = (row: number) =>
    results.push(
      compute(
        columns.map((column) => column.at(row) as Cell),
        row,
      ),
    ) - 1;
  for (let row = 0; row < sources.length; row++) {
    if (sources[row] === NO_ROW) continue;
    if (coded && known[coded.codes[row]] === NO_ROW) known[coded.codes[row]] = add(row);
    sources[row] = coded ? known[coded.codes[row]] : add(row);
  }
  return { results, sources };
}

/** Computes cell by cell. A missing cell gives a missing result. */
export function mapCells<Cell extends Datum>(
  type: ColumnType,
  columns: readonly Column[],
  compute: (cells: Cell[], row: number) => Datum,
): Column {
  const { results, sources } = distinctResults(columns, compute);
  return typedColumn(type, results).take(sources);
}
