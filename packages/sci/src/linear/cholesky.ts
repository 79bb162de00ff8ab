import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { EPSILON, largestMagnitude } from "../core/floats.ts";
import { libraries } from "../libraries/libraries.ts";
import {
  buildMatrix,
  entryOf,
  fromLibrary,
  isSymmetric,
  type Matrix,
  requireFactorable,
  requireSquare,
  toLibrary,
  transpose,
} from "./matrix.ts";

/** The upper triangular R with Rᵀ·R = A. */
export function chol(a: Matrix): Matrix {
  requireSquare(a);
  requireFactorable(a);
  const size = a.rows;
  // A product such as X·D·Xᵀ is symmetric only up to rounding.
  if (!isSymmetric(a, 8 * size * EPSILON * largestMagnitude(a.data))) refuse("the matrix is not symmetric");
  spend(size ** 3 / 6);
  const mirrored = buildMatrix(size, size, (row, column) =>
    entryOf(a, Math.min(row, column), Math.max(row, column)),
  );
  const factors = new (libraries.mlMatrix().CHO)(toLibrary(mirrored));
  if (!factors.isPositiveDefinite()) refuse("the matrix is not positive definite");
  return transpose(fromLibrary(factors.lowerTriangularMatrix));
}
