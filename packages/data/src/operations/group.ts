import type { Job } from "../core/job.ts";
import { uniqueNames } from "../grid/names.ts";
import { NumberColumn } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { firstRows, type Partition, partitionBy } from "./keys.ts";
import { sortRows } from "./sort.ts";

/** Each distinct key, and then the `count` of its rows. */
export function countRows(table: Table, names: readonly string[], job: Job): Table {
  job.tick(table.length);
  const { ids, size } = partitionBy(table.pick(names), table.length);
  const counts = new Float64Array(size);
  for (let row = 0; row < ids.length; row++) counts[ids[row]]++;
  const keys = table.select(names).take(firstRows(ids));
  return keys.with(uniqueNames([...names, "count"])[names.length], new NumberColumn("int", counts));
}

export function valueCounts(table: Table, name: string, job: Job): Table {
  const counts = countRows(table, [name], job);
  return sortRows(counts, [{ column: counts.column(counts.columns[1]), isDescending: true }]);
}

/** The first row with each key. */
export function uniqueRows(table: Table, keys: readonly string[]): Table {
  return table.take(firstRows(partitionBy(table.pick(keys), table.length).ids));
}

/** The first rows of each group, in the order of the table. */
export function groupHeads(table: Table, { ids, size }: Partition, count: number): Table {
  const taken = new Int32Array(size);
  return table.where((row) => taken[ids[row]]++ < count);
}
