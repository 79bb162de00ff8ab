import { areEqual, type Datum, type Fields } from "../core/datum.ts";
import { counted, DataError, quoted, unknownName } from "../core/errors.ts";
import { type Column, type ColumnType, cellsOf, columnOf, numbersOf, type Rows } from "./column.ts";
import { type HeldColumn, resolved, rowTaker, shareable } from "./deferred.ts";

export type NamedColumn = readonly [name: string, column: Column];

/** Columns of equal length, with ordered, unique names. A table never changes. */
export class Table {
  readonly columns: readonly string[];
  /** The number of rows. */
  readonly length: number;
  /** @internal What reading a file detected, as options that would read it again. */
  readonly dialect: Fields | undefined;
  readonly #held = new Map<string, HeldColumn>();

  /** @internal */
  constructor(columns: Iterable<readonly [string, HeldColumn]>, dialect?: Fields) {
    let length: number | undefined;
    for (const [name, column] of columns) {
      if (this.#held.has(name)) throw new DataError(`two columns are named ${quoted(name)}`);
      length ??= column.length;
      if (column.length !== length) throw wrongLength(name, column, length);
      this.#held.set(name, column);
    }
    this.columns = [...this.#held.keys()];
    this.length = length ?? 0;
    this.dialect = dialect;
  }

  /** From each column's name and cells. A bigint is an INT, and a number is a FLOAT. */
  static from(columns: Iterable<readonly [string, readonly Datum[]]>): Table {
    return new Table(Array.from(columns, ([name, cells]) => [name, columnOf(cells)]));
  }

  has(name: string): boolean {
    return this.#held.has(name);
  }

  typeOf(name: string): ColumnType {
    return this.column(name).type;
  }

  /** An INT is a bigint, a FLOAT a number, a date an ISO string, and a missing cell `undefined`. */
  values(name: string): Datum[] {
    return cellsOf(this.column(name));
  }

  /** A copy of the column as doubles, with NaN for a cell that is missing or not a number. */
  numbers(name: string): Float64Array {
    return numbersOf(this.column(name)).slice();
  }

  /** The same names in the same order, over equal cells. */
  equals(other: Table): boolean {
    if (other.length !== this.length || other.columns.length !== this.columns.length) return false;
    return this.entries().every(([name, mine], index) => {
      if (other.columns[index] !== name) return false;
      const theirs = other.column(name);
      for (let row = 0; row < this.length; row++) {
        if (!areEqual(mine.at(row), theirs.at(row))) return false;
      }
      return true;
    });
  }

  /** @internal */
  column(name: string): Column {
    return resolved(this.#shared(name));
  }

  #shared(name: string): HeldColumn {
    const held = this.#held.get(name);
    if (!held) throw unknownName("column", name, this.columns);
    return shareable(held);
  }

  /** @internal Also serves to check that the names are known. */
  pick(names: readonly string[]): Column[] {
    return names.map((name) => this.column(name));
  }

  /** @internal */
  entries(): NamedColumn[] {
    return this.columns.map((name) => [name, this.column(name)]);
  }

  /** @internal */
  *records(): Generator<Fields> {
    const entries = this.entries();
    for (let row = 0; row < this.length; row++) {
      yield new Map(entries.map(([name, column]) => [name, column.at(row)]));
    }
  }

  /** @internal */
  select(names: readonly string[]): Table {
    return new Table(names.map((name) => [name, this.#shared(name)]));
  }

  /** @internal Replaces a column where it stands, or appends one. */
  with(name: string, column: Column): Table {
    if (this.columns.length > 0 && column.length !== this.length) {
      throw wrongLength(name, column, this.length);
    }
    const kept = new Map(this.columns.map((each) => [each, this.#shared(each)]));
    return new Table(kept.set(name, column));
  }

  /** @internal Its columns, and then those of the other. */
  beside(other: Table): Table {
    return new Table(
      [this, other].flatMap((table) => table.columns.map((name) => [name, table.#shared(name)] as const)),
    );
  }

  /** @internal */
  take(rows: Rows): Table {
    const take = rowTaker(rows);
    return new Table(this.columns.map((name) => [name, take(this.#shared(name))]));
  }

  /** @internal The rows from `start` to before `end`, as far as there are any. */
  slice(start: number, end: number): Table {
    const first = Math.max(start, 0);
    const count = Math.max(Math.min(end, this.length) - first, 0);
    return this.take(new Int32Array(count).map((_, index) => first + index));
  }

  /** @internal */
  where(isKept: (row: number) => boolean): Table {
    const rows: number[] = [];
    for (let row = 0; row < this.length; row++) if (isKept(row)) rows.push(row);
    return this.take(rows);
  }
}

function wrongLength(name: string, column: HeldColumn, rows: number): DataError {
  return new DataError(
    `column ${quoted(name)} has ${counted(column.length, "value")}, but the table has ${counted(rows, "row")}`,
  );
}
