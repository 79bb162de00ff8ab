import { compareText, type Datum, describeType, type Fields, isFields } from "../core/datum.ts";
import { counted, DataError, unknownName } from "../core/errors.ts";
import { type Job, reserveTable } from "../core/job.ts";
import { columnOf, type DateTest } from "./column.ts";
import { Table } from "./table.ts";

/** Gathers maps into columns, in the order in which their keys are first seen. */
export class RecordCollector {
  length = 0;
  readonly #columns = new Map<string, Datum[]>();

  constructor(
    private readonly job: Job,
    names: readonly string[] = [],
  ) {
    for (const name of names) this.#columns.set(name, []);
  }

  add(record: Fields): void {
    for (const [name, value] of record) {
      let cells = this.#columns.get(name);
      if (!cells) {
        cells = [];
        this.#columns.set(name, cells);
      }
      // A rare key leaves holes, which read as missing and take no room.
      cells[this.length] = value;
    }
    this.job.tick(record.size + 1);
    reserveTable(this.job, ++this.length, this.#columns.size);
  }

  finish(isDate?: DateTest): Table {
    return new Table(
      Array.from(this.#columns, ([name, cells]) => {
        cells.length = this.length;
        this.job.tick(this.length);
        return [name, columnOf(cells, isDate)];
      }),
    );
  }
}

/** From a script's maps, whose keys have no order but that of the alphabet. */
export function tableOfRecords(records: readonly Datum[], job: Job): Table {
  const collector = new RecordCollector(job);
  for (const [index, record] of records.entries()) {
    if (!isFields(record))
      throw new DataError(`a row must be a map, but item ${index} is ${describeType(record)}`);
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
