/**
 * The eigenvalues of a symmetric matrix: reflections make it tridiagonal, and rotations make that diagonal.
 * ml-matrix has this too, but on many matrices of low rank its vectors are far from orthogonal.
 */
import { spend } from "../core/budget.ts";
import { tabulate } from "../core/floats.ts";
import { accumulate, clearUnlessNegligible, nearerEigenvalue, rotate, untilDiagonal } from "./banded.ts";
import { type Reflection, reflect, reflectFromRight } from "./householder.ts";
import { type Matrix, rowsOf } from "./matrix.ts";

/** A = Q·T·Qᵀ, where T has `diagonal`, and `beside` on either side of it. Q is a list of columns. */
interface Tridiagonal {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
  readonly q: Float64Array[];
}

function reduce(a: Matrix): Tridiagonal {
  const size = a.rows;
  const columns = rowsOf({ ...a, data: a.data.slice() });
  const reflections: Reflection[] = [];
  for (let step = 1; step < size; step++) {
    const reflection = clearUnlessNegligible(columns[step - 1], step);
    for (const column of columns.slice(step)) reflect(reflection, column);
    reflectFromRight(reflection, columns, step);
    reflections.push(reflection);
  }
  return {
    diagonal: tabulate(size, (index) => columns[index][index]),
    beside: tabulate(size - 1, (index) => columns[index][index + 1]),
    q: accumulate(reflections, size, size),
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

/** Unsorted eigenvalues and orthonormal vectors, of a matrix whose largest entry is near 1. */
export function symmetricEigen(a: Matrix): { values: Float64Array; vectors: Float64Array[] } {
  spend(5 * a.rows ** 3);
  const form = reduce(a);
  untilDiagonal(form.diagonal, form.beside, (first, last) => sweep(form, first, last));
  return { values: form.diagonal, vectors: form.q };
}
