import type { Datum, Fields } from "../core/datum.ts";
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
