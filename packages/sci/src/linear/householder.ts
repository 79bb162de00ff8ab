/** Factorizations by Householder reflections. They work on columns, each held as one contiguous array. */
import { checkpoint, spend } from "../core/budget.ts";
import { rootOfSquares } from "../core/compensated.ts";
import { largestMagnitude, scaleOf } from "../core/floats.ts";
import {
  buildMatrix,
  columnsOf,
  identity,
  type Matrix,
  normalized,
  requireFactorable,
  requireSquare,
  rowsOf,
} from "./matrix.ts";
import { partialDot, subtractMultiple } from "./triangular.ts";

/** I - weight·v·vᵀ, acting on the entries from `start` on. */
export interface Reflection {
  readonly v: Float64Array;
  readonly weight: number;
  readonly start: number;
}

/** Zeroes `column` below `start`, and returns the reflection that does so. */
export function clearBelow(column: Float64Array, start: number): Reflection {
  if (largestMagnitude(column.subarray(start + 1)) === 0) return { v: column, weight: 0, start };
  const v = column.slice().fill(0, 0, start);
  // Subnormal entries have too few digits to give an orthogonal reflection unless they are scaled up.
  const scale = scaleOf(largestMagnitude(v));
  for (let index = start; index < v.length; index++) v[index] /= scale;
  const head = v[start];
  const image = (head < 0 ? 1 : -1) * rootOfSquares(v);
  for (let index = start + 1; index < v.length; index++) v[index] /= head - image;
  v[start] = 1;
  column.fill(0, start)[start] = image * scale;
  return { v, weight: (image - head) / image, start };
}

function reflect({ v, weight, start }: Reflection, x: Float64Array): void {
  if (weight !== 0) subtractMultiple(x, weight * partialDot(v, 0, x, start, x.length), v, 0, start, x.length);
}

/** A = Q·R, with Q kept as its reflections. */
export class Reflections {
  readonly r: Matrix;
  readonly #steps: Reflection[] = [];

  /** Overwrites `columns`. */
  constructor(columns: readonly Float64Array[]) {
    const height = columns[0].length;
    const size = Math.min(height, columns.length);
    spend(2 * height * columns.length * size);
    for (const [index, column] of columns.entries()) {
      checkpoint();
      this.applyTransposed(column);
      if (index < size) this.#steps.push(clearBelow(column, index));
    }
    this.r = buildMatrix(size, columns.length, (row, column) => columns[column][row]);
  }

  /** Replaces x by Q·x. */
  apply(x: Float64Array): Float64Array {
    for (let index = this.#steps.length - 1; index >= 0; index--) reflect(this.#steps[index], x);
    return x;
  }

  /** Replaces x by Qᵀ·x. */
  applyTransposed(x: Float64Array): Float64Array {
    for (const step of this.#steps) reflect(step, x);
    return x;
  }
}

/** The thin factorization A = q·r, in which no diagonal entry of r is negative. */
export function qr(a: Matrix): { q: Matrix; r: Matrix } {
  requireFactorable(a);
  const factors = new Reflections(columnsOf(a));
  const { rows: size, columns, data } = factors.r;
  const basis = rowsOf(identity(size, a.rows)).map((unit) => factors.apply(unit));
  const sign = (index: number): number => (data[index * (columns + 1)] < 0 ? -1 : 1);
  return {
    q: buildMatrix(a.rows, size, (row, column) => sign(column) * basis[column][row] + 0),
    r: buildMatrix(size, columns, (row, column) => sign(row) * data[row * columns + column] + 0),
  };
}

/** Replaces the matrix with these columns by its product with the reflection. */
function reflectFromRight({ v, weight, start }: Reflection, columns: readonly Float64Array[]): void {
  if (weight === 0) return;
  const height = columns[0].length;
  const image = new Float64Array(height);
  for (let index = start; index < columns.length; index++) {
    subtractMultiple(image, -v[index], columns[index], 0, 0, height);
  }
  for (let index = start; index < columns.length; index++) {
    subtractMultiple(columns[index], weight * v[index], image, 0, 0, height);
  }
}

/** A = q·h·qᵀ, where h is zero below its subdiagonal and not negative on it. */
export function hessenberg(a: Matrix): { h: Matrix; q: Matrix } {
  requireSquare(a);
  requireFactorable(a);
  const size = a.rows;
  spend(3 * size ** 3);
  const { unit, scale } = normalized(a);
  const h = columnsOf(unit);
  const q = rowsOf(identity(size));
  const signs = [1];
  for (let step = 1; step < size; step++) {
    checkpoint();
    const reflection = clearBelow(h[step - 1], step);
    for (const column of h.slice(step)) reflect(reflection, column);
    reflectFromRight(reflection, h);
    reflectFromRight(reflection, q);
    signs.push(h[step - 1][step] < 0 ? -signs[step - 1] : signs[step - 1]);
  }
  return {
    h: buildMatrix(size, size, (row, column) => signs[row] * signs[column] * h[column][row] * scale + 0),
    q: buildMatrix(size, size, (row, column) => signs[column] * q[column][row] + 0),
  };
}
