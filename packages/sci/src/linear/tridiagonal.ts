/**
 * The eigenvalues of a symmetric matrix: reflections make it tridiagonal, and rotations make that diagonal.
 * ml-matrix has this too, but on many matrices of low rank its vectors are far from orthogonal.
 */

import { foresee } from "../core/budget.ts";
import { tabulate } from "../core/floats.ts";
import { clearUnlessNegligible, nearerEigenvalue, rotate, untilDiagonal } from "./banded.ts";
import type { Reflection } from "./householder.ts";
import { type Lines, withLines } from "./lines.ts";
import type { Matrix } from "./matrix.ts";
import { findVectors } from "./twisted.ts";

/** A = Q·T·Qᵀ, where T has `diagonal`, and `beside` on either side of it. Q is kept only if wanted. */
interface Tridiagonal {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
  readonly q?: Lines;
}

function reduce(columns: Lines): Tridiagonal & { reflections: Reflection[] } {
  const size = columns.count;
  const reflections: Reflection[] = [];
  for (let step = 1; step < size; step++) {
    const reflection = clearUnlessNegligible(columns.line(step - 1), step);
    columns.reflectSymmetric(reflection);
    reflections.push(reflection);
  }
  return {
    diagonal: tabulate(size, (index) => columns.entry(index, index)),
    beside: tabulate(size - 1, (index) => columns.entry(index, index + 1)),
    reflections,
  };
}

/** Starts a bulge at the top of the block and chases it off the bottom. */
function sweep({ diagonal, beside, q }: Tridiagonal, first: number, last: number): void {
  const shift = nearerEigenvalue(diagonal[last - 1], beside[last - 1], diagonal[last]);
  if (last === first + 1) {
    // The shift is an eigenvalue of the block itself, and more exact than rotating would leave it.
    const other = diagonal[first] + (diagonal[last] - shift);
    rotate(diagonal[first] - shift, beside[first], q, first, last);
    [diagonal[first], diagonal[last], beside[first]] = [other, shift, 0];
    return;
  }
  let head = diagonal[first] - shift;
  let bulge = beside[first];
  for (let index = first; index < last; index++) {
    const { cos, sin, length } = rotate(head, bulge, q, index, index + 1);
    if (index > first) beside[index - 1] = length;
    const turn = sin * (diagonal[index + 1] - diagonal[index]) + 2 * cos * beside[index];
    diagonal[index] += sin * turn;
    diagonal[index + 1] -= sin * turn;
    head = cos * turn - beside[index];
    if (index + 1 < last) {
      bulge = sin * beside[index + 1];
      beside[index + 1] *= cos;
    }
  }
  beside[last - 1] = head;
}

function diagonalize(form: Tridiagonal): Float64Array {
  untilDiagonal(form.diagonal, form.beside, (first, last) => sweep(form, first, last));
  return form.diagonal;
}

/** From this size on, rotating the vectors is most of the work, and they are found directly where that is safe. */
const SMALLEST_DIRECT = 64;

/** Unsorted eigenvalues, and orthonormal vectors in rows, of a matrix whose largest entry is near 1. */
export function symmetricEigen(a: Matrix): { values: Float64Array; vectors: Matrix } {
  foresee(5 * a.rows ** 3);
  const square = [a.rows, a.rows] as const;
  return withLines([square, square], ([columns, q]) => {
    columns.load(a);
    const { diagonal, beside, reflections } = reduce(columns);
    if (a.rows >= SMALLEST_DIRECT) {
      const values = diagonalize({ diagonal: diagonal.slice(), beside: beside.slice() }).sort();
      if (findVectors(diagonal, beside, values, q)) {
        q.multiplyBy(reflections);
        return { values, vectors: q.toMatrix() };
      }
    }
    q.accumulate(reflections);
    return { values: diagonalize({ diagonal, beside, q }), vectors: q.toMatrix() };
  });
}
