/** Changes to which columns a table has, and to their gaps. */
import { type Datum, type Fields, isFields } from "../core/datum.ts";
import { type Job, reserveTable } from "../core/job.ts";
import { uniqueNames } from "../grid/names.ts";
import {
  CodedColumn,
  type Column,
  cellsOf,
  columnOf,
  countPresent,
  type DateTest,
  NumberColumn,
  neverDate,
} from "../table/column.ts";
import { concatColumns } from "../table/concat-columns.ts";
import { RecordCollector } from "../table/records.ts";
import { type NamedColumn, Table } from "../table/table.ts";

export function dropColumns(table: Table, names: readonly string[]): Table {
  table.select(names);
  const dropped = new Set(names);
  return table.select(table.columns.filter((name) => !dropped.has(name)));
}

export function renameColumns(table: Table, renamed: ReadonlyMap<string, string>): Table {
  table.pick([...renamed.keys()]);
  return new Table(table.entries().map(([name, column]) => [renamed.get(name) ?? name, column]));
}

/** A column of maps as a column for each key, at any depth. Cells that are not maps stay where they are. */
function spread([name, column]: NamedColumn, job: Job): NamedColumn[] {
  const cells = column.type === "any" ? cellsOf(column) : [];
  if (!cells.some((cell) => isFields(cell) && cell.size > 0)) return [[name, column]];
  const members = new RecordCollector(job);
  const none: Fields = new Map();
  for (const cell of cells) members.add(isFields(cell) ? cell : none);
  const rest = columnOf(
    cells.map((cell) => (isFields(cell) ? undefined : cell)),
    neverDate,
  );
  const inner = members.finish(neverDate).entries();
  const spreadOut = inner.flatMap(([key, each]) => spread([`${name}.${key}`, each], job));
  return countPresent(rest) > 0 ? [[name, rest], ...spreadOut] : spreadOut;
}

export function flatten(table: Table, job: Job): Table {
  const columns = table.entries().flatMap((entry) => spread(entry, job));
  reserveTable(job, table.length, columns.length);
  const names = uniqueNames(columns.map(([name]) => name));
  return new Table(columns.map(([, column], index) => [names[index], column]));
}

export function constantColumn(value: Datum, length: number, isDate?: DateTest): Column {
  const one = columnOf([value], isDate);
  if (one instanceof NumberColumn)
    return new NumberColumn(one.type, new Float64Array(length).fill(one.numbers[0]));
  if (one instanceof CodedColumn)
    return new CodedColumn(one.type, new Uint32Array(length).fill(one.codes[0]), one.entries);
  return one.take(new Int32Array(length));
}

export function dropMissing(table: Table, names: readonly string[]): Table {
  const columns = table.pick(names);
  return table.where((row) => !columns.some((column) => column.isMissing(row)));
}

export function fillMissing(table: Table, names: readonly string[], value: Datum): Table {
  table.pick(names);
  const filled = (column: Column): Column => {
    if (countPresent(column) === column.length) return column;
    const rows = new Int32Array(column.length).map((_, row) => (column.isMissing(row) ? column.length : row));
    return concatColumns([column, columnOf([value])]).take(rows);
  };
  const wanted = new Set(names);
  return new Table(
    table.entries().map(([name, column]) => [name, wanted.has(name) ? filled(column) : column]),
  );
}
