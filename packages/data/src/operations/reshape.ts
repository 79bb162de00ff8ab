/** Between long tables, with a row for each value, and wide ones. */
import type { Datum } from "../core/datum.ts";
import { DataError, quoted } from "../core/errors.ts";
import { type Job, reserveTable } from "../core/job.ts";
import { cellText } from "../core/json-text.ts";
import { uniqueNames } from "../grid/names.ts";
import { CodedColumn, columnOf, missingColumn, NO_ROW } from "../table/column.ts";
import { concatColumns } from "../table/concat-columns.ts";
import { Table } from "../table/table.ts";
import { fillMissing } from "./columns.ts";
import { countRows } from "./group.ts";
import { firstRows, KeyIndex } from "./keys.ts";
import { sortRows } from "./sort.ts";

export interface Pivot {
  readonly index: readonly string[];
  /** Its values become the names of columns. */
  readonly columns: string;
  readonly values: string;
}

export function pivot(table: Table, { index, columns, values }: Pivot, job: Job): Table {
  const keys = table.pick(index);
  const [labels, cells] = table.pick([columns, values]);
  const rowIds = new KeyIndex().idsOf(keys, table.length);
  const columnIds = new KeyIndex().idsOf([labels], table.length);
  const keyRows = firstRows(rowIds);
  const names = firstRows(columnIds).map((row) =>
    labels.isMissing(row) ? "missing" : cellText(labels.at(row)),
  );
  reserveTable(job, keyRows.length, index.length + names.length);
  job.tick(keyRows.length * names.length);

  const sources = names.map(() => new Int32Array(keyRows.length).fill(NO_ROW));
  for (let row = 0; row < table.length; row++) {
    const source = sources[columnIds[row]];
    if (source[rowIds[row]] !== NO_ROW) {
      const cell = [...keys, labels].map((key) => quoted(cellText(key.at(row)))).join(", ");
      throw new DataError(
        `rows ${source[rowIds[row]]} and ${row} (from 0) both have a value for ${cell}; ` +
          'say `how` to combine them, such as "sum"',
      );
    }
    source[rowIds[row]] = row;
  }
  const all = [...keys.map((key) => key.take(keyRows)), ...sources.map((rows) => cells.take(rows))];
  return new Table(uniqueNames([...index, ...names]).map((name, at) => [name, all[at]]));
}

/** All the rows of the first of the other columns, then those of the second, and so on. */
export function unpivot(table: Table, ids: readonly string[], job: Job): Table {
  const keys = table.pick(ids);
  const others = table.columns.filter((name) => !ids.includes(name));
  const length = table.length * others.length;
  reserveTable(job, length, ids.length + 2);
  job.tick(length);
  const rows = new Int32Array(length).map((_, at) => at % table.length);
  const codes = new Uint32Array(length).map((_, at) => 1 + Math.floor(at / table.length));
  const columns = [
    ...keys.map((key) => key.take(rows)),
    new CodedColumn("string", codes, [undefined, ...others]),
    others.length > 0 ? concatColumns(table.pick(others)) : missingColumn(0),
  ];
  return new Table(uniqueNames([...ids, "name", "value"]).map((name, at) => [name, columns[at]]));
}

/** How many rows have each pair of values, with both in order. */
export function crosstab(table: Table, down: string, across: string, job: Job): Table {
  if (down === across)
    throw new DataError("a crosstab needs two different columns; `value_counts` counts one");
  const byColumn = (source: Table, name: string) =>
    sortRows(source, [{ column: source.column(name), isDescending: false }]);
  const counts = byColumn(countRows(table, [down, across], job), across);
  const wide = pivot(counts, { index: [down], columns: across, values: counts.columns[2] }, job);
  return byColumn(fillMissing(wide, wide.columns.slice(1), 0n), wide.columns[0]);
}

/** A row for each item of a column's arrays. An empty array is one missing cell, and other cells stay. */
export function explode(table: Table, name: string, job: Job): Table {
  const column = table.column(name);
  if (column.type !== "any") return table;
  const items: Datum[] = [];
  const rows: number[] = [];
  for (let row = 0; row < table.length; row++) {
    const cell = column.at(row);
    const list = Array.isArray(cell) ? cell : [cell];
    reserveTable(job, items.length + list.length, table.columns.length);
    job.tick(list.length + 1);
    for (const item of list.length > 0 ? list : [undefined]) {
      items.push(item);
      rows.push(row);
    }
  }
  return table.take(rows).with(name, columnOf(items));
}
