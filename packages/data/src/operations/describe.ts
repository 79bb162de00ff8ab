import type { Datum } from "../core/datum.ts";
import type { Job } from "../core/job.ts";
import {
  type Column,
  columnOf,
  countPresent,
  isNumberType,
  NumberColumn,
  neverDate,
} from "../table/column.ts";
import { Table } from "../table/table.ts";
import { REDUCERS, type ReducerName } from "./reducers.ts";

const FACTS = [
  "column",
  "type",
  "count",
  "missing",
  "n_unique",
  "mean",
  "std",
  "min",
  "median",
  "max",
] as const;

/** Sorting counts any number of floats, where a Map stops at 16 million. */
function countDistinctNumbers({ numbers }: NumberColumn): bigint {
  const sorted = numbers.toSorted();
  let count = 0;
  for (let at = 0; at < sorted.length && !Number.isNaN(sorted[at]); at++) {
    if (at === 0 || sorted[at] !== sorted[at - 1]) count++;
  }
  return BigInt(count);
}

function factsOf(name: string, column: Column): Record<(typeof FACTS)[number], Datum> {
  const oneGroup = new Int32Array(column.length);
  const reduced = (how: ReducerName, applies = true): Datum => {
    if (!applies) return undefined;
    const reducer = REDUCERS[how]();
    reducer.add(column, oneGroup, 1);
    return reducer.finish().at(0);
  };
  const count = countPresent(column);
  const isNumber = isNumberType(column.type);
  const isOrdered = column.type !== "any" && column.type !== "bool";
  return {
    column: name,
    type: column.type,
    count: BigInt(count),
    missing: BigInt(column.length - count),
    n_unique: column instanceof NumberColumn ? countDistinctNumbers(column) : reduced("n_unique"),
    mean: reduced("mean", isNumber),
    std: reduced("std", isNumber),
    min: reduced("min", isOrdered),
    median: reduced("median", isNumber),
    max: reduced("max", isOrdered),
  };
}

export function describe(table: Table, job: Job): Table {
  const rows = table.entries().map(([name, column]) => {
    job.tick(column.length);
    return factsOf(name, column);
  });
  return new Table(
    FACTS.map((fact) => [
      fact,
      columnOf(
        rows.map((row) => row[fact]),
        neverDate,
      ),
    ]),
  );
}
