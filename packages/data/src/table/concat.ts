import { type Job, reserveTable } from "../core/job.ts";
import { missingColumn } from "./column.ts";
import { concatColumns } from "./concat-columns.ts";
import { DeferredColumn } from "./deferred.ts";
import { Table } from "./table.ts";

const LOPSIDED = 4;

type Shape = Pick<Table, "columns" | "length">;

function shapeOf(parts: readonly Table[], job: Job): Shape {
  const columns = [...new Set(parts.flatMap((part) => part.columns))];
  const length = parts.reduce((total, part) => total + part.length, 0);
  reserveTable(job, length, columns.length);
  return { columns, length };
}

function stacked(parts: readonly Table[], { columns }: Shape): Table {
  const columnIn = (part: Table, name: string) =>
    part.has(name) ? part.column(name) : missingColumn(part.length);
  return new Table(columns.map((name) => [name, concatColumns(parts.map((part) => columnIn(part, name)))]));
}

/** Matches columns by name. One that a part lacks is missing in its rows. */
export function concatTables(parts: readonly Table[], job: Job): Table {
  const shape = shapeOf(parts, job);
  job.tick(shape.length);
  return stacked(parts, shape);
}

/** The two halves of each table that has not been put together yet. */
const halves = new WeakMap<Table, readonly [Table, Table]>();

function partsOf(whole: Table): Table[] {
  const parts: Table[] = [];
  const waiting = [whole];
  for (let table = waiting.pop(); table; table = waiting.pop()) {
    const pair = halves.get(table);
    if (pair) waiting.push(pair[1], pair[0]);
    else parts.push(table);
  }
  return parts;
}

/** As `concatTables`, but no cell is copied until one is read. So a loop that appends takes linear time. */
export function appended(first: Table, second: Table, job: Job): Table {
  const shape = shapeOf([first, second], job);
  const shorter = Math.min(first.length, second.length);
  // Halves of like size are copied now, or a table that doubles itself would have countless parts.
  if (shape.length <= LOPSIDED * shorter || shape.length === 0) return concatTables([first, second], job);
  job.tick(shorter);
  let whole: Table | undefined;
  const columnOf = (name: string) => {
    whole ??= stacked(partsOf(table), shape);
    halves.delete(table);
    return whole.column(name);
  };
  const table: Table = new Table(
    shape.columns.map((name) => [name, new DeferredColumn(shape.length, () => columnOf(name))]),
  );
  halves.set(table, [first, second]);
  return table;
}
