import type { Matrix as LibraryMatrix } from "ml-matrix";
import { refuse } from "../core/error.ts";
import { allocate, type Floats, largestMagnitude, scaleOf, tabulate } from "../core/floats.ts";
import { libraries } from "../libraries/libraries.ts";

/** A dense matrix, stored row by row. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: allocate(rows * columns) };
}

export function identity(rows: number, columns: number = rows): Matrix {
  const result = zeros(rows, columns);
  for (let index = 0; index < Math.min(rows, columns); index++) result.data[index * (columns + 1)] = 1;
  return result;
}

export function buildMatrix(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix {
  const result = zeros(rows, columns);
  for (let row = 0; row < rows && columns > 0; row++) {
    for (let column = 0; column < columns; column++) result.data[row * columns + column] = entry(row, column);
  }
  return result;
}

export function fromRows(rows: readonly Floats[]): Matrix {
  const columns = rows[0]?.length ?? 0;
  const ragged = rows.findIndex((row) => row.length !== columns);
  if (ragged >= 0) refuse(`row ${ragged} has ${rows[ragged].length} items, but row 0 has ${columns}`);
  const result = zeros(rows.length, columns);
  for (const [index, row] of rows.entries()) result.data.set(row, index * columns);
  return result;
}

export function toRows(a: Matrix): number[][] {
  return rowsOf(a).map((row) => Array.from(row));
}

export function asColumn(values: Floats): Matrix {
  return { rows: values.length, columns: 1, data: new Float64Array(values) };
}

export function entryOf(a: Matrix, row: number, column: number): number {
  return a.data[row * a.columns + column];
}

/** A view, through which the row can be changed. */
export function rowOf(a: Matrix, row: number): Float64Array {
  return a.data.subarray(row * a.columns, (row + 1) * a.columns);
}

export function rowsOf(a: Matrix): Float64Array[] {
  return Array.from({ length: a.rows }, (_, row) => rowOf(a, row));
}

export function columnOf(a: Matrix, column: number): Float64Array {
  return tabulate(a.rows, (row) => a.data[row * a.columns + column]);
}

export function columnsOf(a: Matrix): Float64Array[] {
  return rowsOf(transpose(a));
}

export function transpose(a: Matrix): Matrix {
  const { rows, columns, data } = a;
  const result = zeros(columns, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      result.data[column * rows + row] = data[row * columns + column];
  }
  return result;
}

export function mapEntries(a: Matrix, transform: (entry: number, index: number) => number): Matrix {
  return { rows: a.rows, columns: a.columns, data: a.data.map(transform) };
}

/** Multiplies each row by its factor, in place, and leaves no negative zero. */
export function scaleRows(a: Matrix, factors: Floats): Matrix {
  const { rows, columns, data } = a;
  for (let row = 0; row < rows; row++) {
    const factor = factors[row];
    for (let at = row * columns; at < (row + 1) * columns; at++) data[at] = data[at] * factor + 0;
  }
  return a;
}

/** The matrix divided by a power of two, so that its largest entry is near 1. */
export function normalized(a: Matrix): { unit: Matrix; scale: number } {
  const scale = scaleOf(largestMagnitude(a.data));
  const data = a.data.slice();
  for (let at = 0; at < data.length; at++) data[at] /= scale;
  return { unit: { rows: a.rows, columns: a.columns, data }, scale };
}

export function isSymmetric(a: Matrix, tolerance = 0): boolean {
  for (let row = 0; row < a.rows; row++) {
    for (let column = 0; column < row; column++) {
      if (Math.abs(entryOf(a, row, column) - entryOf(a, column, row)) > tolerance) return false;
    }
  }
  return true;
}

export function sizeText(a: Matrix): string {
  return `${a.rows}×${a.columns}`;
}

export function requireSquare(a: Matrix): void {
  if (a.rows !== a.columns) refuse(`the matrix must be square, not ${sizeText(a)}`);
}

export function requireFiniteEntries(a: Matrix, name = "the matrix"): void {
  const { data, columns } = a;
  for (let index = 0; index < data.length; index++) {
    if (!Number.isFinite(data[index])) {
      const place = `row ${Math.floor(index / columns)}, column ${index % columns}`;
      refuse(`${name} must be finite, but has ${data[index]} at ${place}`);
    }
  }
}

/** What every factorization needs. ml-matrix hangs on NaN or infinity, or returns nonsense. */
export function requireFactorable(a: Matrix): void {
  if (a.data.length === 0) refuse("the matrix is empty");
  requireFiniteEntries(a);
}

export function toLibrary(a: Matrix): LibraryMatrix {
  return libraries.mlMatrix().Matrix.from1DArray(a.rows, a.columns, a.data);
}

export function fromLibrary(a: LibraryMatrix): Matrix {
  return buildMatrix(a.rows, a.columns, (row, column) => a.get(row, column));
}
