/**
 * The singular value decomposition by Golub and Kahan's method: reflections make the matrix bidiagonal, and
 * rotations make that diagonal. ml-matrix has it too, but never ends on a matrix as plain as 64×64 ones,
 * whose rounding noise shrinks at each step until it underflows.
 */
import { spend } from "../core/budget.ts";
import { tabulate } from "../core/floats.ts";
import { accumulate, clearUnlessNegligible, nearerEigenvalue, rotate, untilDiagonal } from "./banded.ts";
import { type Reflection, reflect, reflectFromRight } from "./householder.ts";
import { columnsOf, type Matrix } from "./matrix.ts";

/** A = U·B·Vᵀ, where B has `diagonal`, and `upper` just above it. U and V are lists of columns, if wanted. */
export interface Bidiagonal {
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
  readonly u: Float64Array[] | undefined;
  readonly v: Float64Array[] | undefined;
}

function reduce(a: Matrix, wantsVectors: boolean): Bidiagonal {
  const size = a.columns;
  const columns = columnsOf(a);
  const upper = new Float64Array(size - 1);
  const fromLeft: Reflection[] = [];
  const fromRight: Reflection[] = [];
  for (let step = 0; step < size; step++) {
    fromLeft.push(clearUnlessNegligible(columns[step], step));
    if (step === size - 1) break;
    for (const column of columns.slice(step + 1)) reflect(fromLeft[step], column);
    const row = tabulate(size, (index) => columns[index][step]);
    fromRight.push(clearUnlessNegligible(row, step + 1));
    upper[step] = row[step + 1];
    reflectFromRight(fromRight[step], columns, step + 1);
  }
  return {
    diagonal: tabulate(size, (index) => columns[index][index]),
    upper,
    u: wantsVectors ? accumulate(fromLeft, size, a.rows) : undefined,
    v: wantsVectors ? accumulate(fromRight, size, size) : undefined,
  };
}

/** With a zero on the diagonal, its row can be rotated away; or, if it is the block's last, its column. */
function splitAtZero({ diagonal, upper, u, v }: Bidiagonal, zero: number, first: number, last: number): void {
  const [direction, end, basis] = zero < last ? [1, last, u] : [-1, first, v];
  const linkFrom = (index: number): number => (direction === 1 ? index : index - 1);
  let bulge = upper[linkFrom(zero)];
  upper[linkFrom(zero)] = 0;
  diagonal[zero] = 0;
  for (let index = zero + direction; ; index += direction) {
    const { cos, sin, length } = rotate(diagonal[index], bulge, basis, index, zero);
    diagonal[index] = length;
    if (index === end) return;
    bulge = -sin * upper[linkFrom(index)];
    upper[linkFrom(index)] *= cos;
  }
}

/** Wilkinson's shift: the eigenvalue of the last 2×2 block of Bᵀ·B that is nearer its corner. */
function shiftFor({ diagonal, upper }: Bidiagonal, first: number, last: number): number {
  const top = diagonal[last - 1] ** 2 + (last - 1 > first ? upper[last - 2] ** 2 : 0);
  const corner = diagonal[last] ** 2 + upper[last - 1] ** 2;
  return nearerEigenvalue(top, diagonal[last - 1] * upper[last - 1], corner);
}

/** Starts a bulge at the top of the block and chases it off the bottom. */
function sweep(form: Bidiagonal, first: number, last: number): void {
  const { diagonal, upper, u, v } = form;
  let head = diagonal[first] ** 2 - shiftFor(form, first, last);
  let bulge = diagonal[first] * upper[first];
  for (let index = first; index < last; index++) {
    const right = rotate(head, bulge, v, index, index + 1);
    if (index > first) upper[index - 1] = right.length;
    const pivot = right.cos * diagonal[index] + right.sin * upper[index];
    const beside = right.cos * upper[index] - right.sin * diagonal[index];
    const next = right.cos * diagonal[index + 1];

    const left = rotate(pivot, right.sin * diagonal[index + 1], u, index, index + 1);
    diagonal[index] = left.length;
    diagonal[index + 1] = left.cos * next - left.sin * beside;
    head = left.cos * beside + left.sin * next;
    if (index + 1 < last) {
      bulge = left.sin * upper[index + 1];
      upper[index + 1] *= left.cos;
    }
  }
  upper[last - 1] = head;
}

/** For a matrix that is not wide, and whose largest entry is near 1. The diagonal comes unsorted and signed. */
export function diagonalize(a: Matrix, wantsVectors: boolean): Bidiagonal {
  spend((wantsVectors ? 10 : 2) * a.rows * a.columns ** 2);
  const form = reduce(a, wantsVectors);
  const { diagonal, upper } = form;
  untilDiagonal(diagonal, upper, (first, last, vanishes) => {
    let zero = last;
    while (zero >= first && !vanishes(diagonal[zero], upper[zero - 1], upper[zero])) zero--;
    if (zero >= first) splitAtZero(form, zero, first, last);
    else sweep(form, first, last);
  });
  return form;
}
