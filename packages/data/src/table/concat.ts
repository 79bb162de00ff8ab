import { type Job, reserveTable } from "../core/job.ts";
import { concatColumns, missingColumn } from "./column.ts";
import { Table } from "./table.ts";

/** Matches columns by name. One that a part lacks is missing in its rows. */
export function concatTables(parts: readonly Table[], job: Job): Table {
  const names = [...new Set(parts.flatMap((part) => part.columns))];
  const length = parts.reduce((total, part) => total + part.length, 0);
  reserveTable(job, length, names.length);
  job.tick(length);
  const columnIn = (part: Table, name: string) =>
    part.has(name) ? part.column(name) : missingColumn(part.length);
  return new Table(names.map((name) => [name, concatColumns(parts.map((part) => columnIn(part, name)))]));
}
