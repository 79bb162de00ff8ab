/** Numbers the distinct keys of rows, from 0, in the order in which they first appear. */
import { type Key, keyOf } from "../core/datum.ts";
import { detached } from "../core/text.ts";
import { type Column, NumberColumn } from "../table/column.ts";

/** More than a Map can hold, so two ids fit in one number. */
const ID_SPAN = 2 ** 26;

class Numbering {
  readonly #ids = new Map<Key, number>();

  get size(): number {
    return this.#ids.size;
  }

  idOf(key: Key): number {
    let id = this.#ids.get(key);
    if (id === undefined) {
      id = this.#ids.size;
      this.#ids.set(typeof key === "string" ? detached(key) : key, id);
    }
    return id;
  }

  idsOf(column: Column): Int32Array {
    const ids = new Int32Array(column.length);
    if (column instanceof NumberColumn) {
      const { numbers } = column;
      for (let row = 0; row < ids.length; row++) {
        ids[row] = this.idOf(Number.isNaN(numbers[row]) ? undefined : numbers[row]);
      }
      return ids;
    }
    const { codes, entries } = column;
    const known = new Int32Array(entries.length).fill(-1);
    for (let row = 0; row < ids.length; row++) {
      const code = codes[row];
      if (known[code] < 0) known[code] = this.idOf(keyOf(entries[code]));
      ids[row] = known[code];
    }
    return ids;
  }
}

/** A key keeps its number from one call to the next, so batches and the sides of a join agree. */
export class KeyIndex {
  /** How many distinct keys there have been. */
  size = 0;
  readonly #levels: { cells: Numbering; prefixes: Numbering }[] = [];

  /** With no columns, all `length` rows have the same key. */
  idsOf(columns: readonly Column[], length: number): Int32Array {
    let ids: Int32Array = new Int32Array(columns.length === 0 ? length : 0);
    this.size = Math.max(this.size, Math.min(length, 1));
    for (const [depth, column] of columns.entries()) {
      this.#levels[depth] ??= { cells: new Numbering(), prefixes: new Numbering() };
      const { cells, prefixes } = this.#levels[depth];
      const own = cells.idsOf(column);
      ids = depth === 0 ? own : ids.map((prefix, row) => prefixes.idOf(prefix * ID_SPAN + own[row]));
      this.size = (depth === 0 ? cells : prefixes).size;
    }
    return ids;
  }
}

/** The row where each id from `firstId` on appears first. */
export function firstRows(ids: Int32Array, firstId = 0): number[] {
  const rows: number[] = [];
  for (let row = 0; row < ids.length; row++) if (ids[row] === firstId + rows.length) rows.push(row);
  return rows;
}

/** Gives a function from an id to its rows, in order. */
export function rowsById(ids: Int32Array, size: number): (id: number) => Int32Array {
  const starts = new Int32Array(size + 1);
  for (const id of ids) starts[id + 1]++;
  for (let id = 0; id < size; id++) starts[id + 1] += starts[id];
  const next = starts.slice();
  const rows = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) rows[next[ids[row]]++] = row;
  return (id) => rows.subarray(starts[id], starts[id + 1]);
}
