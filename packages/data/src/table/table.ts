import { areEqual, type Datum, type Fields } from "../core/datum.ts";
import { counted, DataError, quoted, unknownName } from "../core/errors.ts";
import { type Column, type ColumnType, cellsOf, columnOf, numbersOf, type Rows } from "./column.ts";

export type NamedColumn = readonly [name: string, column: Column];

/** Columns of equal length, with ordered, unique names. A table never changes. */
export class Table {
  readonly columns: readonly string[];
  /** The number of rows. */
  readonly length: number;
  /** @internal What reading a file detected, as options that would read it again. */
  readonly dialect: Fields | undefined;
  readonly #held = new Map<string, Column>();
  #make: (() => Table) | undefined;

  /** @internal */
  constructor(columns: Iterable<NamedColumn>, dialect?: Fields) {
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

  /** @internal A table of this shape, whose cells are made when one is first needed. */
  static deferred(shape: Pick<Table, "columns" | "length">, make: () => Table): Table {
    const table = Object.assign(new Table([]), shape);
    table.#make = make;
    return table;
  }

  get #byName(): Map<string, Column> {
    if (this.#make) for (const [name, column] of this.#make().entries()) this.#held.set(name, column);
    this.#make = undefined;
    return this.#held;
  }

  has(name: string): boolean {
    return this.#make ? this.columns.includes(name) : this.#held.has(name);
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
    const column = this.#byName.get(name);
    if (!column) throw unknownName("column", name, this.columns);
    return column;
  }

  /** @internal Also serves to check that the names are known. */
  pick(names: readonly string[]): Column[] {
    return names.map((name) => this.column(name));
  }

  /** @internal */
  entries(): NamedColumn[] {
    return [...this.#byName];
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
    return new Table(names.map((name) => [name, this.column(name)]));
  }

  /** @internal Replaces a column where it stands, or appends one. */
  with(name: string, column: Column): Table {
    if (this.columns.length > 0 && column.length !== this.length) {
      throw wrongLength(name, column, this.length);
    }
    return new Table(new Map(this.#byName).set(name, column));
  }

  /** @internal */
  take(rows: Rows): Table {
    return new Table(this.entries().map(([name, column]) => [name, column.take(rows)]));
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

function wrongLength(name: string, column: Column, rows: number): DataError {
  return new DataError(
    `column ${quoted(name)} has ${counted(column.length, "value")}, but the table has ${counted(rows, "row")}`,
  );
}
