import { reserve, spend } from "../core/budget.ts";
import { accurateDot, accurateSum } from "../core/compensated.ts";
import { refuse, requireSameLength } from "../core/error.ts";
import { type Floats, tabulate } from "../core/floats.ts";
import { backendFor } from "./backend.ts";
import { buildMatrix, entryOf, type Matrix, requireSquare, rowsOf, sizeText, zeros } from "./matrix.ts";
import { partialDot } from "./triangular.ts";

export function mtimes(a: Matrix, b: Matrix): Matrix {
  if (a.columns !== b.rows)
    refuse(`cannot multiply ${sizeText(a)} by ${sizeText(b)}: the inner sizes differ`);
  const multiplications = a.rows * a.columns * b.columns;
  if (multiplications === 0) return zeros(a.rows, b.columns);
  reserve(a.rows * b.columns);
  spend(multiplications);
  return backendFor(multiplications).multiply(a, b);
}

export function kron(a: Matrix, b: Matrix): Matrix {
  return buildMatrix(
    a.rows * b.rows,
    a.columns * b.columns,
    (row, column) =>
      entryOf(a, Math.floor(row / b.rows), Math.floor(column / b.columns)) *
      entryOf(b, row % b.rows, column % b.columns),
  );
}

export function dot(x: Floats, y: Floats): number {
  requireSameLength(x, y, "x and y");
  return accurateDot(x, y);
}

export function cross(x: Floats, y: Floats): Float64Array {
  if (x.length !== 3 || y.length !== 3) refuse(`x and y must have 3 items, not ${x.length} and ${y.length}`);
  return tabulate(3, (axis) => {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    return accurateDot([x[next], -x[last]], [y[last], y[next]]);
  });
}

export function trace(a: Matrix): number {
  requireSquare(a);
  return accurateSum(tabulate(a.rows, (index) => entryOf(a, index, index)));
}

/** A·Aᵀ. For a few rows, it needs neither the kernels nor a library. */
export function gram(a: Matrix): Matrix {
  const rows = rowsOf(a);
  spend(a.rows * a.data.length);
  return buildMatrix(a.rows, a.rows, (row, other) => partialDot(rows[row], 0, rows[other], 0, a.columns));
}
