/** Finds the rows in JSON, YAML and TOML. */
import { type Datum, describeType, type Fields, isFields } from "../core/datum.ts";
import { listed } from "../core/errors.ts";
import { type Report, reserveTable } from "../core/job.ts";
import { describePath, type KeyPath, locate } from "../core/key-path.ts";
import { columnOf, type DateTest, neverDate } from "../table/column.ts";
import { RecordCollector } from "../table/records.ts";
import { Table } from "../table/table.ts";
import {
  gridColumns,
  isGrid,
  labelledColumns,
  type NamedCells,
  type Orientation,
  splitColumns,
} from "./layouts.ts";

export interface DocumentTableOptions {
  readonly key?: KeyPath | undefined;
  readonly columns?: readonly string[] | undefined;
  readonly limit?: number | undefined;
  readonly header?: boolean | undefined;
  readonly orient?: Orientation | undefined;
  readonly isDate?: DateTest;
}

const isRecords = (value: Datum): value is Datum[] =>
  Array.isArray(value) && value.some(isFields) && value.every((item) => isFields(item) || item === undefined);

/** The keys that lead to arrays of objects, at the shallowest level that has any. */
function pathsToRecords(root: Fields): string[] {
  let level: [string, Datum][] = [...root];
  while (level.length > 0 && !level.some(([, value]) => isRecords(value))) {
    level = level.flatMap(([path, value]) =>
      isFields(value)
        ? Array.from(value, ([key, member]): [string, Datum] => [`${path}.${key}`, member])
        : [],
    );
  }
  return level.filter(([, value]) => isRecords(value)).map(([path]) => path);
}

/** The rows that an object stands for, or undefined if its members are columns. */
function rowsIn(root: Fields, report: Report): Datum[] | undefined {
  const members = [...root.values()];
  const lists = members.filter(isRecords);
  if (lists.length === 1) return lists[0];
  const paths = pathsToRecords(root);
  if (paths.length > 0) throw report.error(`the rows could be in ${listed(paths)}; choose with \`key\``);
  const arrays = members.filter((member) => Array.isArray(member));
  if (arrays.length === 1 && arrays[0].length === 0) return [];
  if (arrays.length < members.length) return [root];
  if (arrays.every((array) => array.length === arrays[0].length)) return undefined;
  const lengths = arrays
    .map((array) => array.length)
    .slice(0, 12)
    .join(", ");
  throw report.error(
    `the arrays ${listed([...root.keys()])} cannot be columns, as their lengths are ${lengths}`,
  );
}

function memberAt(document: Datum, key: KeyPath, report: Report): Datum {
  // A key with a dot in it is meant as it stands, if the document has it.
  if (isFields(document) && document.has(key.join("."))) return document.get(key.join("."));
  const { absent, value } = report.naming(() => locate(document, key));
  if (absent.length === 0) return value;
  const known = isFields(value) ? `; there are ${listed([...value.keys()])}` : "";
  throw report.error(`the document has no ${describePath(key)}${known}`);
}

export function asRecord(row: Datum, place: () => string, report: Report): Fields {
  if (isFields(row)) return row;
  throw report.error(`a row must be an object, not ${describeType(row)}`, place());
}

export function selected(table: Table, columns: readonly string[] | undefined, report: Report): Table {
  return columns ? report.naming(() => table.select([...new Set(columns)])) : table;
}

function laidOutColumns(root: Datum, options: DocumentTableOptions, report: Report): NamedCells | undefined {
  if (isGrid(root)) return gridColumns(root, options.header, report);
  if (!isFields(root)) return undefined;
  const found = splitColumns(root, report) ?? labelledColumns(root, options.orient, report);
  if (found) return found;
  // The rows of a spreadsheet, as a service wraps them.
  const arrays = [...root.values()].filter((member) => Array.isArray(member));
  const isWrapped = arrays.length === 1 && root.size > 1;
  const rows = root.get("values") ?? root.get("rows") ?? root.get("data");
  return isWrapped && isGrid(rows) ? gridColumns(rows, options.header, report) : undefined;
}

export function documentTable(
  documents: readonly Datum[],
  options: DocumentTableOptions,
  report: Report,
): Table {
  const { key, columns, limit, isDate = neverDate } = options;
  const parts = documents
    .filter((part) => part !== undefined)
    .map((part) => (key ? memberAt(part, key, report) : part));
  const [first] = parts;
  const ofColumns = (named: NamedCells) => {
    reserveTable(report.job, named[0]?.[1].length ?? 0, named.length);
    const table = new Table(named.map(([name, cells]) => [name, columnOf(cells.slice(0, limit), isDate)]));
    return selected(table, columns, report);
  };
  const laidOut = parts.length === 1 ? laidOutColumns(first, options, report) : undefined;
  if (laidOut) return ofColumns(laidOut);
  const rows = parts.length === 1 && isFields(first) ? rowsIn(first, report) : parts.flat();
  if (!rows) return ofColumns([...(first as Map<string, Datum[]>)]);
  const collector = new RecordCollector(report.job, rows.length === 0 ? columns : []);
  for (const [index, row] of rows.slice(0, limit).entries()) {
    collector.add(asRecord(row ?? new Map(), () => `item ${index + 1}`, report));
  }
  return selected(collector.finish(isDate), columns, report);
}
