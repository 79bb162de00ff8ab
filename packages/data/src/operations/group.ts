import type { Datum } from "../core/datum.ts";
import { DataError, quoted } from "../core/errors.ts";
import type { Job } from "../core/job.ts";
import { uniqueNames } from "../grid/names.ts";
import { type Column, concatColumns, NumberColumn } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { firstRows, KeyIndex, rowsById } from "./keys.ts";
import { REDUCERS, type Reducer } from "./reducers.ts";
import { sortRows } from "./sort.ts";

/** One column of a summary. */
export interface Measure {
  readonly name: string;
  /** Undefined to count rows. */
  readonly column: string | undefined;
  /** What an error calls the reducer. */
  readonly how: string;
  readonly reducer: () => Reducer;
}

export const ROW_COUNT: Measure = { name: "count", column: undefined, how: "count", reducer: REDUCERS.count };

/** Sums up rows by their keys, a batch at a time. It holds only what each group needs. */
export class Aggregator {
  readonly #index = new KeyIndex();
  readonly #reducers: readonly Reducer[];
  /** The keys of the groups that each batch brought. */
  readonly #keyParts: Column[][] = [];

  constructor(
    private readonly keys: readonly string[],
    private readonly measures: readonly Measure[],
    private readonly job: Job,
  ) {
    this.#reducers = measures.map(({ reducer }) => reducer());
  }

  add(batch: Table): void {
    const keyColumns = batch.pick(this.keys);
    const known = this.#index.size;
    const groups = this.#index.idsOf(keyColumns, batch.length);
    const { size } = this.#index;
    this.job.reserve({ array: size });
    if (size > known || this.#keyParts.length === 0) {
      const rows = firstRows(groups, known);
      this.#keyParts.push(keyColumns.map((column) => column.take(rows)));
    }
    for (const [index, measure] of this.measures.entries()) {
      this.job.tick(batch.length);
      const column =
        measure.column === undefined
          ? new NumberColumn("int", new Float64Array(batch.length))
          : batch.column(measure.column);
      explaining(measure, () => this.#reducers[index].add(column, groups, size));
    }
  }

  /** The keys, then the measures. One whose name is taken gets a number. */
  finish(): Table {
    const names = uniqueNames([...this.keys, ...this.measures.map(({ name }) => name)]);
    const columns = [
      ...this.keys.map((_, index) => concatColumns(this.#keyParts.map((part) => part[index]))),
      ...this.measures.map((measure, index) => explaining(measure, () => this.#reducers[index].finish())),
    ];
    return new Table(columns.map((column, index) => [this.keys[index] ?? names[index], column]));
  }
}

function explaining<T>({ how, column = "" }: Measure, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new DataError(`cannot take the ${how} of column ${quoted(column)}: ${error.message}`);
  }
}

export function aggregate(
  table: Table,
  keys: readonly string[],
  measures: readonly Measure[],
  job: Job,
): Table {
  const aggregator = new Aggregator(keys, measures, job);
  aggregator.add(table);
  return aggregator.finish();
}

export function valueCounts(table: Table, name: string, job: Job): Table {
  const counts = aggregate(table, [name], [ROW_COUNT], job);
  return sortRows(counts, [{ column: counts.column(counts.columns[1]), isDescending: true }]);
}

/** The first row with each key. */
export function uniqueRows(table: Table, keys: readonly string[]): Table {
  return table.take(firstRows(new KeyIndex().idsOf(table.pick(keys), table.length)));
}

export function* groupsOf(table: Table, keys: readonly string[]): Generator<{ key: Datum[]; table: Table }> {
  const columns = table.pick(keys);
  const index = new KeyIndex();
  const ids = index.idsOf(columns, table.length);
  const rowsOf = rowsById(ids, index.size);
  for (let id = 0; id < index.size; id++) {
    const rows = rowsOf(id);
    yield { key: columns.map((column) => column.at(rows[0])), table: table.take(rows) };
  }
}
