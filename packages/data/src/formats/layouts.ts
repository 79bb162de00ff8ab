/** The ways to lay a table out in JSON, other than a list of records: rows as arrays, and labelled cells. */
import { readDated } from "@rhaikit/dates";
import { type Datum, type Fields, isFields } from "../core/datum.ts";
import { counted, quoted } from "../core/errors.ts";
import { type Report, reserveTable } from "../core/job.ts";
import { cellText } from "../core/json-text.ts";
import { uniqueNames } from "../grid/names.ts";

/** What the outer keys of a map of maps are, in pandas' words. */
export const ORIENTATIONS = ["columns", "index"] as const;

export type Orientation = (typeof ORIENTATIONS)[number];

export type NamedCells = readonly (readonly [name: string, cells: readonly Datum[]])[];

export const isGrid = (value: Datum): value is Datum[][] =>
  Array.isArray(value) && value.length > 0 && value.every((row) => Array.isArray(row));

function columnsOf(names: readonly string[], rows: readonly Datum[][], report: Report): NamedCells {
  report.checkColumns(names.length);
  const long = rows.findIndex((row) => row.length > names.length);
  if (long >= 0) {
    const counts = `${counted(rows[long].length, "cell")} where the table has ${names.length}`;
    throw report.error(`the row has ${counts}`, `row ${long + 1}`);
  }
  const short = rows.findIndex((row) => row.length < names.length);
  if (short >= 0) report.warn("short", "a short row got missing values at its end", `row ${short + 1}`);
  return uniqueNames(names).map((name, at) => {
    report.job.tick(rows.length);
    return [name, rows.map((row) => row[at])];
  });
}

/** The first row is the header if it is all strings. */
export function gridColumns(
  rows: readonly Datum[][],
  header: boolean | undefined,
  report: Report,
): NamedCells {
  const [first] = rows;
  if (header ?? first.every((cell) => typeof cell === "string")) {
    return columnsOf(first.map(cellText), rows.slice(1), report);
  }
  if (header === undefined) {
    const message = "the first row is data, so the columns are named column_1 and so on";
    report.warn("header", `${message}; give \`header: true\` if it is the header`);
  }
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return columnsOf(Array<string>(width).fill(""), rows, report);
}

/** Labels that only count the rows from 0 say nothing. Any others become the first column. */
function withIndex(labels: readonly Datum[], columns: NamedCells): NamedCells {
  if (labels.every((label, row) => cellText(label) === String(row))) return columns;
  const areIntegers = labels.every((label) => /^(?:0|-?[1-9]\d{0,17})$/.test(cellText(label)));
  const name = uniqueNames([...columns.map(([each]) => each), "index"]).at(-1) as string;
  return [[name, areIntegers ? labels.map((label) => BigInt(cellText(label))) : labels], ...columns];
}

/** `{columns: [...], data: [[...]]}`, as pandas' "split" and many services have it. */
export function splitColumns(root: Fields, report: Report): NamedCells | undefined {
  const names = root.get("columns");
  const rows = root.get("data") ?? root.get("rows") ?? root.get("values");
  if (!Array.isArray(names) || !Array.isArray(rows) || !rows.every((row) => Array.isArray(row)))
    return undefined;
  const nameOf = (column: Datum) => cellText(isFields(column) ? column.get("name") : column);
  const columns = columnsOf(names.map(nameOf), rows, report);
  const index = root.get("index");
  return Array.isArray(index) && index.length === rows.length ? withIndex(index, columns) : columns;
}

const areRowLabels = (keys: readonly string[]): boolean =>
  keys.length > 0 && keys.every((key) => /^\d+$/.test(key) || readDated(key));

function guessOrientation(
  root: Map<string, Fields>,
  inner: string[],
  report: Report,
): Orientation | undefined {
  const areAlike = [...root.values()].every((member) => member.size === inner.length);
  if (areAlike && areRowLabels(inner)) return "columns";
  if (areRowLabels([...root.keys()])) return "index";
  if (areAlike && root.size > 1 && inner.length > 0) {
    const [key] = root.keys();
    const advice = `give \`orient: "index"\` if ${quoted(key)} is a row, or \`"columns"\` if it is a column`;
    report.warn("orient", `the object of objects was read as one row; ${advice}`);
  }
  return undefined;
}

/** A map of maps: a column for each outer key, as pandas writes by default, or a row for each. */
export function labelledColumns(
  root: Fields,
  asked: Orientation | undefined,
  report: Report,
): NamedCells | undefined {
  if (root.size === 0 || ![...root.values()].every(isFields)) {
    if (asked) throw report.error("`orient` is for an object whose members are all objects");
    return undefined;
  }
  const members = root as Map<string, Fields>;
  const outer = [...members.keys()];
  const inner = [...new Set([...members.values()].flatMap((member) => [...member.keys()]))];
  const orientation = asked ?? guessOrientation(members, inner, report);
  if (!orientation) return undefined;
  const [names, labels] = orientation === "columns" ? [outer, inner] : [inner, outer];
  report.naming(() => reserveTable(report.job, labels.length, names.length));
  const cellAt = (name: string, label: string) =>
    orientation === "columns" ? members.get(name)?.get(label) : members.get(label)?.get(name);
  return withIndex(
    labels,
    names.map((name) => [name, labels.map((label) => cellAt(name, label))]),
  );
}
