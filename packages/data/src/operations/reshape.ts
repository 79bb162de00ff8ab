/** Between long tables, with a row for each value, and wide ones. */
import { DataError, quoted } from "../core/errors.ts";
import { type Job, reserveTable } from "../core/job.ts";
import { cellText } from "../core/json-text.ts";
import { uniqueNames } from "../grid/names.ts";
import { CodedColumn, concatColumns, missingColumn, NO_ROW } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { firstRows, KeyIndex } from "./keys.ts";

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
