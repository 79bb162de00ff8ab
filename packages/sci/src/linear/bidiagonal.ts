/**
 * The singular value decomposition by Golub and Kahan's method: reflections make the matrix bidiagonal, and
 * rotations make that diagonal. ml-matrix has it too, but never ends on a matrix as plain as 64×64 ones,
 * whose rounding noise shrinks at each step until it underflows.
 */
import { foresee } from "../core/budget.ts";
import { tabulate } from "../core/floats.ts";
import { clearUnlessNegligible, nearerEigenvalue, rotate, untilDiagonal } from "./banded.ts";
import type { Reflection } from "./householder.ts";
import { type Lines, withLines } from "./lines.ts";
import { type Matrix, transpose } from "./matrix.ts";

/** A = U·B·Vᵀ, where B has `diagonal`, and `upper` just above it. U and V are kept only if wanted. */
interface Bidiagonal {
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
  readonly u: Lines | undefined;
  readonly v: Lines | undefined;
}

function reduce(columns: Lines, u?: Lines, v?: Lines): Bidiagonal {
  const size = columns.count;
  const upper = new Float64Array(size - 1);
  const fromLeft: Reflection[] = [];
  const fromRight: Reflection[] = [];
  for (let step = 0; step < size; step++) {
    fromLeft.push(clearUnlessNegligible(columns.line(step), step));
    if (step === size - 1) break;
    columns.reflectEach(fromLeft[step], step + 1);
    const row = tabulate(size, (index) => columns.entry(index, step));
    fromRight.push(clearUnlessNegligible(row, step + 1));
    upper[step] = row[step + 1];
    columns.reflectAcross(fromRight[step], step + 1);
  }
  u?.accumulate(fromLeft);
  v?.accumulate(fromRight);
  return { diagonal: tabulate(size, (index) => columns.entry(index, index)), upper, u, v };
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

/** The singular values, unsorted and signed. */
function diagonalize(a: Matrix, [columns, u, v]: Lines[]): Float64Array {
  columns.load(transpose(a));
  const form = reduce(columns, u, v);
  const { diagonal, upper } = form;
  untilDiagonal(diagonal, upper, (first, last, vanishes) => {
    let zero = last;
    while (zero >= first && !vanishes(diagonal[zero], upper[zero - 1], upper[zero])) zero--;
    if (zero >= first) splitAtZero(form, zero, first, last);
    else sweep(form, first, last);
  });
  return diagonal;
}

/** For a matrix that is not wide, and whose largest entry is near 1. They come unsorted and signed. */
export function signedValues(a: Matrix): Float64Array {
  foresee(2 * a.rows * a.columns ** 2);
  return withLines([[a.columns, a.rows]], (lines) => diagonalize(a, lines));
}

/** As `signedValues`, with the left and right vectors in rows. */
export function signedTriplets(a: Matrix): { values: Float64Array; left: Matrix; right: Matrix } {
  foresee(10 * a.rows * a.columns ** 2);
  const tall = [a.columns, a.rows] as const;
  return withLines([tall, tall, [a.columns, a.columns]], (lines) => ({
    values: diagonalize(a, lines),
    left: lines[1].toMatrix(),
    right: lines[2].toMatrix(),
  }));
}
