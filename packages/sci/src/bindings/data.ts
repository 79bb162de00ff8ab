/** Reads named columns from a table, an array of maps, or a map of lists. */

import { nearNames, type Value, values } from "@rhaikit/engine";
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import type { Cell, Data } from "../models/design.ts";
import { unpacked } from "./conversion.ts";
import type { Argument } from "./scalars.ts";
import { isArray, isArrayLike, mismatch } from "./scalars.ts";

/** What is used of the data package's table, on which this package cannot depend. */
interface TableLike {
  readonly length: number;
  readonly columns: readonly string[];
  values(name: string): readonly unknown[];
}

function tableIn(value: Value): TableLike | undefined {
  const object = values.objectOf(value) as Partial<TableLike> | undefined;
  return Array.isArray(object?.columns) && typeof object.values === "function"
    ? (object as TableLike)
    : undefined;
}

function cellOf(given: unknown, column: string, row: number): Cell {
  if (given === undefined || given === null) return undefined;
  if (typeof given === "bigint") return Number(given);
  if (typeof given === "number" || typeof given === "string" || typeof given === "boolean") return given;
  return refuse(`\`${column}\` must hold numbers, bools or text, but row ${row} is none of these`);
}

function dataFrom(
  length: number,
  names: readonly string[],
  read: (name: string) => readonly unknown[],
): Data {
  const columns = new Map<string, Cell[]>();
  function column(name: string): Cell[] {
    if (!names.includes(name) && length > 0) {
      const [near] = nearNames(name, names);
      refuse(
        `there is no column \`${name}\`; ${near ? `did you mean \`${near}\`?` : `there are ${names.join(", ")}`}`,
      );
    }
    spend(length);
    const cells = length === 0 ? [] : read(name).map((given, row) => cellOf(given, name, row));
    columns.set(name, cells);
    return cells;
  }
  return { length, column: (name) => columns.get(name) ?? column(name) };
}

/** Nested values are not converted, since they will be refused. */
const plain = (value: Value): unknown =>
  isArray(value) || values.kindOf(value) === "map" ? value : values.toJs(value);

function dataOfRows(name: string, rows: readonly Value[]): Data {
  const names = new Set<string>();
  spend(64 * rows.length);
  for (const [at, row] of rows.entries()) {
    if (values.kindOf(row) !== "map") mismatch({ name: `${name}[${at}]`, value: row }, "a map");
    for (const [key] of values.entriesOf(row)) names.add(key);
  }
  return dataFrom(rows.length, [...names], (key) => rows.map((row) => plain(values.member(row, key))));
}

export function dataOf(argument: Argument): Data {
  const { name, value } = argument;
  const table = tableIn(value);
  if (table) return dataFrom(table.length, table.columns, (column) => table.values(column));
  if (isArray(value)) return dataOfRows(name, values.itemsOf(value));
  if (values.kindOf(value) !== "map") mismatch(argument, "a table, an array of maps or a map of columns");

  const entries = values.entriesOf(value);
  if (!entries.some(([, member]) => isArrayLike(member))) return dataOfRows(name, [value]);
  const lists = new Map(entries.map(([key, member]) => [key, unpacked(member)]));
  const [[firstKey, first]] = lists;
  for (const [key, member] of lists) {
    if (!isArray(member)) mismatch({ name: `${name}.${key}`, value: member }, "a list");
    const [wanted, length] = [first, member].map(values.lengthOf);
    if (length !== wanted) refuse(`\`${firstKey}\` has ${wanted} values, but \`${key}\` has ${length}`);
  }
  return dataFrom(values.lengthOf(first), [...lists.keys()], (key) =>
    values.itemsOf(lists.get(key)).map(plain),
  );
}
