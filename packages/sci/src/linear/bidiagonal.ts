/**
 * The singular value decomposition by Golub and Kahan's method: reflections make the matrix bidiagonal, and
 * rotations make that diagonal. ml-matrix has it too, but never ends on a matrix as plain as 64×64 ones,
 * whose rounding noise shrinks at each step until it underflows.
 */
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { EPSILON, largestMagnitude, tabulate } from "../core/floats.ts";
import { clearBelow, type Reflection, reflect, reflectFromRight } from "./householder.ts";
import { columnsOf, identity, type Matrix, rowsOf } from "./matrix.ts";

/** Beside a largest entry near 1, anything smaller counts as zero: its fourth power would underflow. */
const NEGLIGIBLE = 1e-70;

const MOST_SWEEPS_PER_VALUE = 200;
const SWEEPS_BEFORE_COARSE_TEST = 30;

/** A = U·B·Vᵀ, where B has `diagonal`, and `upper` just above it. U and V are lists of columns, if wanted. */
export interface Bidiagonal {
  readonly diagonal: Float64Array;
  readonly upper: Float64Array;
  readonly u: Float64Array[] | undefined;
  readonly v: Float64Array[] | undefined;
}

function clearUnlessNegligible(line: Float64Array, start: number): Reflection {
  if (largestMagnitude(line.subarray(start + 1)) < NEGLIGIBLE) line.fill(0, start + 1);
  return clearBelow(line, start);
}

/** The first columns of the product of the reflections. */
function accumulate(reflections: readonly Reflection[], count: number, height: number): Float64Array[] {
  const columns = rowsOf(identity(count, height));
  for (const reflection of reflections.toReversed()) {
    for (const column of columns.slice(reflection.start)) reflect(reflection, column);
  }
  return columns;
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

interface Rotation {
  readonly cos: number;
  readonly sin: number;
  /** What remains of the pair that it was made from, whose second becomes zero. */
  readonly length: number;
}

/** The rotation that clears y against x. It is applied to two columns of the basis, if there is one. */
function rotate(
  x: number,
  y: number,
  basis: Float64Array[] | undefined,
  first: number,
  second: number,
): Rotation {
  // Subnormal entries have too few digits to give an orthogonal rotation.
  if (Math.abs(y) < 1e-290) return { cos: 1, sin: 0, length: x };
  const length = Math.hypot(x, y);
  const cos = x / length;
  const sin = y / length;
  if (basis) {
    const p = basis[first];
    const q = basis[second];
    for (let row = 0; row < p.length; row++) {
      const held = p[row];
      p[row] = cos * held + sin * q[row];
      q[row] = cos * q[row] - sin * held;
    }
  }
  return { cos, sin, length };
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
  const coupling = diagonal[last - 1] * upper[last - 1];
  const half = (top - corner) / 2;
  return corner - coupling ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, coupling));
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
  for (let last = a.columns - 1, sweeps = 0; last > 0; ) {
    // An entry that will not vanish beside its neighbours may do so beside the matrix as a whole.
    const floor = sweeps > SWEEPS_BEFORE_COARSE_TEST ? EPSILON : NEGLIGIBLE;
    const vanishes = (entry: number, before = 0, after = 0): boolean =>
      Math.abs(entry) <= Math.max(floor, (EPSILON / 2) * (Math.abs(before) + Math.abs(after)));
    let first = last;
    while (first > 0 && !vanishes(upper[first - 1], diagonal[first - 1], diagonal[first])) first--;
    if (first > 0) upper[first - 1] = 0;
    if (first === last) {
      last--;
      sweeps = 0;
      continue;
    }
    let zero = last;
    while (zero >= first && !vanishes(diagonal[zero], upper[zero - 1], upper[zero])) zero--;
    if (zero >= first) splitAtZero(form, zero, first, last);
    else if (++sweeps > MOST_SWEEPS_PER_VALUE) refuse("the singular value iteration did not converge");
    else sweep(form, first, last);
  }
  return form;
}
