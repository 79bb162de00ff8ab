import { compare, type Datum } from "../core/datum.ts";
import { type Column, type ColumnType, NumberColumn } from "../table/column.ts";
import type { Table } from "../table/table.ts";

export interface SortKey {
  readonly column: Column;
  readonly isDescending: boolean;
}

/** As text, the `Z` of a whole second would come after the point of a fraction. */
function compareTimes(a: Datum, b: Datum): number {
  return compare((a as string).replace("Z", ""), (b as string).replace("Z", ""));
}

/** Compares the cells of a column that are not missing. */
export const orderOf = (type: ColumnType): typeof compare => (type === "datetime" ? compareTimes : compare);

/** Numbers in the order of the cells, so that each distinct value is compared as itself only once. */
function ranksOf({ column, isDescending }: SortKey): Float64Array {
  const sign = isDescending ? -1 : 1;
  if (column instanceof NumberColumn) return column.numbers.map((number) => sign * number);
  const { entries, codes } = column;
  const order = orderOf(column.type);
  const sorted = [...entries.keys()].slice(1).sort((a, b) => order(entries[a], entries[b]));
  const ranks = new Float64Array(entries.length).fill(Number.NaN);
  for (const [place, code] of sorted.entries()) {
    const previous = sorted[place - 1];
    const isTied = place > 0 && order(entries[previous], entries[code]) === 0;
    ranks[code] = isTied ? ranks[previous] : sign * place;
  }
  return new Float64Array(codes.length).map((_, row) => ranks[codes[row]]);
}

/** Stable, with missing cells last in either direction. */
export function sortRows(table: Table, keys: readonly SortKey[]): Table {
  const levels = keys.map(ranksOf);
  const rows = Array.from({ length: table.length }, (_, row) => row);
  rows.sort((a, b) => {
    for (const ranks of levels) {
      if (ranks[a] < ranks[b]) return -1;
      if (ranks[a] > ranks[b]) return 1;
      const gap = Number(Number.isNaN(ranks[a])) - Number(Number.isNaN(ranks[b]));
      if (gap !== 0) return gap;
    }
    return 0;
  });
  return table.take(rows);
}
