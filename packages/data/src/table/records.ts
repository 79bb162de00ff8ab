import { compareText, type Datum, describeType, type Fields, isFields } from "../core/datum.ts";
import { counted, DataError, unknownName } from "../core/errors.ts";
import { type Job, reserveTable } from "../core/job.ts";
import { type Column, columnOf, type DateTest, NO_ROW } from "./column.ts";
import { Table } from "./table.ts";

/** A key's values, and their rows once some row has lacked it. */
interface Gathered {
  readonly cells: Datum[];
  rows?: number[];
}

/** Gathers maps into columns, in the order in which their keys are first seen. */
export class RecordCollector {
  length = 0;
  readonly #columns = new Map<string, Gathered>();

  constructor(
    private readonly job: Job,
    names: readonly string[] = [],
  ) {
    for (const name of names) this.#columns.set(name, { cells: [] });
  }

  add(record: Fields): void {
    for (const [name, value] of record) {
      let column = this.#columns.get(name);
      if (!column) {
        column = { cells: [] };
        this.#columns.set(name, column);
      }
      if (column.cells.length < this.length) column.rows ??= [...column.cells.keys()];
      column.rows?.push(this.length);
      column.cells.push(value);
    }
    this.job.tick(record.size + 1);
    reserveTable(this.job, ++this.length, this.#columns.size);
  }

  finish(isDate?: DateTest): Table {
    return new Table(Array.from(this.#columns, ([name, column]) => [name, this.#withGaps(column, isDate)]));
  }

  #withGaps({ cells, rows }: Gathered, isDate: DateTest | undefined): Column {
    this.job.tick(this.length);
    const column = columnOf(cells, isDate);
    if (cells.length === this.length) return column;
    const sources = new Int32Array(this.length).fill(NO_ROW);
    for (let at = 0; at < cells.length; at++) sources[rows?.[at] ?? at] = at;
    return column.take(sources);
  }
}

/** From a script's maps, whose keys have no order but that of the alphabet. */
export function tableOfRecords(records: readonly Datum[], job: Job): Table {
  const collector = new RecordCollector(job);
  for (const [index, record] of records.entries()) {
    if (!isFields(record)) {
      throw new DataError(`a row must be a map, but item ${index} is ${describeType(record)}`);
    }
    collector.add(record);
  }
  const table = collector.finish();
  return table.select(table.columns.toSorted(compareText));
}

/** Each row is an array with a cell for each name, or a map with some of the names. */
export function tableOfRows(names: readonly string[], rows: readonly Datum[], job: Job): Table {
  reserveTable(job, rows.length, names.length);
  const known = new Set(names);
  const cells = rows.map((row, index) => {
    if (Array.isArray(row) && row.length === names.length) return row;
    if (!isFields(row)) {
      const found = Array.isArray(row) ? `has ${counted(row.length, "cell")}` : `is ${describeType(row)}`;
      throw new DataError(`row ${index} (from 0) ${found}, where there are ${counted(names.length, "name")}`);
    }
    for (const key of row.keys()) if (!known.has(key)) throw unknownName("column", key, names);
    return names.map((name) => row.get(name));
  });
  return Table.from(names.map((name, column) => [name, cells.map((row) => row[column])]));
}
