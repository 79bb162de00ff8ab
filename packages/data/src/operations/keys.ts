/** Numbers the distinct keys of rows, from 0, in the order in which they first appear. */
import { exactTime, readDated } from "@rhaikit/dates";
import { type Datum, type Key, keyOf, timeOf } from "../core/datum.ts";
import { LimitError } from "../core/errors.ts";
import { detached } from "../core/text.ts";
import { CodedColumn, type Column, isTimeType, NumberColumn } from "../table/column.ts";
import { NumberIds } from "./number-ids.ts";

/** The most ids, such that two fit in one number. */
const ID_SPAN = 2 ** 26;

/** NaN unless it is a date whose day and month cannot be swapped. */
function timeOfKey(key: Key): number {
  const { dmy, mdy } = (typeof key === "string" && readDated(key)) || {};
  return dmy && mdy && dmy !== mdy ? Number.NaN : exactTime(dmy ?? mdy ?? "");
}

const holdsTimes = (column: Column): boolean =>
  isTimeType(column.type) ||
  (column.type === "any" &&
    column instanceof CodedColumn &&
    column.entries.some((entry) => timeOf(entry) !== undefined));

/** Gives equal cells the same id. Once it has met dates, any spelling of a moment is that moment. */
class Numbering {
  size = 0;
  readonly #others = new Map<Key, number>();
  readonly #numbers = new NumberIds();
  #times: NumberIds | undefined;

  /** Text that came before the first dates keeps its id, which is now also that of its moment. */
  expect(column: Column): void {
    if (this.#times || !holdsTimes(column)) return;
    this.#times = new NumberIds();
    for (const [key, id] of this.#others) {
      const time = timeOfKey(key);
      if (!Number.isNaN(time)) this.#times.claim(time, id);
    }
  }

  idsOf(column: Column): Int32Array {
    this.expect(column);
    if (column instanceof NumberColumn) return this.#idsIn(this.#numbers, column.numbers);
    if (!(column instanceof CodedColumn)) return this.#idsIn(this.#times as NumberIds, column.times);
    const { codes, entries } = column;
    const ids = new Int32Array(codes.length);
    const known = new Int32Array(entries.length).fill(-1);
    for (let row = 0; row < ids.length; row++) {
      const code = codes[row];
      if (known[code] < 0) known[code] = this.#idOfCell(entries[code]);
      ids[row] = known[code];
    }
    return ids;
  }

  /** Numbers pairs of ids, in the memory of the second. */
  idsOfPairs(first: Int32Array, second: Int32Array): Int32Array {
    for (let row = 0; row < second.length; row++) {
      second[row] = this.#claim(this.#numbers, first[row] * ID_SPAN + second[row]);
    }
    return second;
  }

  #idsIn(table: NumberIds, numbers: Float64Array): Int32Array {
    const ids = new Int32Array(numbers.length);
    for (let row = 0; row < ids.length; row++) {
      ids[row] = Number.isNaN(numbers[row]) ? this.#idOfOther(undefined) : this.#claim(table, numbers[row]);
    }
    return ids;
  }

  #claim(table: NumberIds, number: number): number {
    const id = table.claim(number, this.size);
    if (id === this.size && ++this.size > ID_SPAN) {
      throw new LimitError(`there are more different keys than the limit of ${ID_SPAN}`);
    }
    return id;
  }

  #idOfCell(cell: Datum): number {
    const key = keyOf(cell);
    if (typeof key === "number" && !Number.isNaN(key)) return this.#claim(this.#numbers, key);
    if (!this.#times || this.#others.has(key)) return this.#idOfOther(key);
    const time = timeOf(cell) ?? timeOfKey(key);
    return Number.isNaN(time) ? this.#idOfOther(key) : this.#claim(this.#times, time);
  }

  #idOfOther(key: Key): number {
    let id = this.#others.get(key);
    if (id === undefined) {
      id = this.size++;
      this.#others.set(typeof key === "string" ? detached(key) : key, id);
    }
    return id;
  }
}

/** A key keeps its number from one call to the next, so batches and the sides of a join agree. */
export class KeyIndex {
  /** How many distinct keys there have been. */
  size = 0;
  readonly #levels: { cells: Numbering; prefixes: Numbering }[] = [];

  /** `expected` are key columns that will come later. */
  constructor(expected: readonly Column[] = []) {
    for (const [depth, column] of expected.entries()) this.#level(depth).cells.expect(column);
  }

  /** With no columns, all `length` rows have the same key. */
  idsOf(columns: readonly Column[], length: number): Int32Array {
    let ids: Int32Array = new Int32Array(columns.length === 0 ? length : 0);
    this.size = Math.max(this.size, Math.min(length, 1));
    for (const [depth, column] of columns.entries()) {
      const { cells, prefixes } = this.#level(depth);
      const own = cells.idsOf(column);
      ids = depth === 0 ? own : prefixes.idsOfPairs(ids, own);
      this.size = (depth === 0 ? cells : prefixes).size;
    }
    return ids;
  }

  #level(depth: number): { cells: Numbering; prefixes: Numbering } {
    this.#levels[depth] ??= { cells: new Numbering(), prefixes: new Numbering() };
    return this.#levels[depth];
  }
}

/** The row where each id from `firstId` on appears first. */
export function firstRows(ids: Int32Array, firstId = 0): number[] {
  const rows: number[] = [];
  for (let row = 0; row < ids.length; row++) if (ids[row] === firstId + rows.length) rows.push(row);
  return rows;
}

/** The group of each row, and how many groups there are. */
export interface Partition {
  readonly ids: Int32Array;
  readonly size: number;
}

export function partitionBy(keys: readonly Column[], length: number): Partition {
  const index = new KeyIndex();
  return { ids: index.idsOf(keys, length), size: index.size };
}

export const wholePartition = (length: number): Partition => partitionBy([], length);

/** The groups that keys make within others. */
export function subdivided(outer: Partition | undefined, keys: readonly Column[], length: number): Partition {
  return partitionBy(outer ? [new NumberColumn("int", Float64Array.from(outer.ids)), ...keys] : keys, length);
}

/** The rows by their ids, and where those of each id start. */
export function groupedRows(ids: Int32Array, size: number): { rows: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(size + 1);
  for (let row = 0; row < ids.length; row++) starts[ids[row] + 1]++;
  for (let id = 0; id < size; id++) starts[id + 1] += starts[id];
  const next = starts.slice();
  const rows = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) rows[next[ids[row]]++] = row;
  return { rows, starts };
}

/** Gives a function from an id to its rows, in order. */
export function rowsById(ids: Int32Array, size: number): (id: number) => Int32Array {
  const { rows, starts } = groupedRows(ids, size);
  return (id) => rows.subarray(starts[id], starts[id + 1]);
}
