import { compare, type Datum } from "../core/datum.ts";
import { CodedColumn, type Column, type ColumnType, NumberColumn } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { sortedByNumbers } from "./radix.ts";

export interface SortKey {
  readonly column: Column;
  readonly isDescending: boolean;
}

/** As text, the `Z` of a whole second would come after the point of a fraction. */
function compareTimes(a: Datum, b: Datum): number {
  return compare((a as string).replace("Z", ""), (b as string).replace("Z", ""));
}

/** Compares the cells of a column that are not missing. */
const orderOf = (type: ColumnType): typeof compare => (type === "datetime" ? compareTimes : compare);

/** Numbers in the order of the cells, with NaN for missing. Each distinct value is compared as itself only once. */
export function ranksOf(column: Column): Float64Array {
  if (column instanceof NumberColumn) return column.numbers;
  if (!(column instanceof CodedColumn)) return column.times;
  const { entries, codes } = column;
  const order = orderOf(column.type);
  const sorted = [...entries.keys()].slice(1).sort((a, b) => order(entries[a], entries[b]));
  const ranks = new Float64Array(entries.length).fill(Number.NaN);
  for (const [place, code] of sorted.entries()) {
    const previous = sorted[place - 1];
    const isTied = place > 0 && order(entries[previous], entries[code]) === 0;
    ranks[code] = isTied ? ranks[previous] : place;
  }
  const ofRows = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) ofRows[row] = ranks[codes[row]];
  return ofRows;
}

export function allRows(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

/** Stable, with missing cells last in either direction. */
export function sortedRows(length: number, keys: readonly SortKey[]): Int32Array {
  return keys.reduceRight(
    (rows, { column, isDescending }) => sortedByNumbers(rows, ranksOf(column), isDescending),
    allRows(length),
  );
}

export const sortRows = (table: Table, keys: readonly SortKey[]): Table =>
  table.take(sortedRows(table.length, keys));

/** How many of the first `length` ascending numbers are below this one. */
export function countBelow(sorted: ArrayLike<number>, number: number, length = sorted.length): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < number) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Compares two rows of a column, neither of them missing. */
export function rowOrder(column: Column): (a: number, b: number) => number {
  if (column instanceof CodedColumn) {
    const order = orderOf(column.type);
    return (a, b) => order(column.at(a), column.at(b));
  }
  const ranks = ranksOf(column);
  return (a, b) => (ranks[a] < ranks[b] ? -1 : Number(ranks[a] > ranks[b]));
}
