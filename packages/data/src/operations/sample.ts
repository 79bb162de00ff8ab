import { counted, DataError } from "../core/errors.ts";
import type { Table } from "../table/table.ts";
import { allRows } from "./sort.ts";

/** Fractions from 0 to before 1: a counter, with its bits mixed. */
function fractionsFrom(seed: bigint): () => number {
  const mixed = (word: number) => {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return twice ^ (twice >>> 16);
  };
  let state = mixed(Number(BigInt.asIntN(32, seed)) ^ mixed(Number(seed >> 32n)));
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (mixed(state) >>> 0) / 2 ** 32;
  };
}

/** Rows in a random order, none twice. */
export function sampleRows(table: Table, count: number, seed: bigint | undefined): Table {
  if (count > table.length) {
    throw new DataError(`cannot sample ${counted(count, "row")} from a table of ${table.length}`);
  }
  const fraction = seed === undefined ? Math.random : fractionsFrom(seed);
  const rows = allRows(table.length);
  for (let at = 0; at < count; at++) {
    const other = at + Math.floor(fraction() * (rows.length - at));
    [rows[at], rows[other]] = [rows[other], rows[at]];
  }
  return table.take(rows.subarray(0, count));
}
