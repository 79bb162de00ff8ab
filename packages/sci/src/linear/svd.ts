/** The singular value decomposition, and what is read from it. */
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { EPSILON, type Floats } from "../core/floats.ts";
import { signedTriplets, signedValues } from "./bidiagonal.ts";
import { qr, Reflections } from "./householder.ts";
import {
  buildMatrix,
  columnsOf,
  entryOf,
  fromRows,
  type Matrix,
  normalized,
  requireFactorable,
  rowOf,
  rowsOf,
  scaleRows,
  transpose,
} from "./matrix.ts";
import { mtimes } from "./products.ts";

/** A = u·diag(s)·v. Thin: with k = min(m, n), u is m×k and v is k×n, already transposed. */
export interface Svd {
  u: Matrix;
  s: Float64Array;
  v: Matrix;
}

/** A matrix this much taller than wide is first reduced by QR, so that the rotations act on short columns. */
const TALL = 2;

function svdOfUnit(a: Matrix): Svd {
  if (a.rows < a.columns) {
    const { u, s, v } = svdOfUnit(transpose(a));
    return { u: transpose(v), s, v: transpose(u) };
  }
  if (a.rows > TALL * a.columns) {
    const { q, r } = qr(a);
    const { u, s, v } = svdOfUnit(r);
    return { u: mtimes(q, u), s, v };
  }
  const { values, left, right } = signedTriplets(a);
  const order = Array.from(values.keys()).sort((i, j) => Math.abs(values[j]) - Math.abs(values[i]));
  const signs = order.map((index) => (values[index] < 0 ? -1 : 1));
  return {
    u: transpose(scaleRows(fromRows(order.map((index) => rowOf(left, index))), signs)),
    s: Float64Array.from(order, (index) => Math.abs(values[index])),
    v: fromRows(order.map((index) => rowOf(right, index))),
  };
}

/** The index of the first entry of largest magnitude. */
export function dominantIndex(x: Floats): number {
  let best = 0;
  for (let index = 1; index < x.length; index++) {
    if (Math.abs(x[index]) > Math.abs(x[best])) best = index;
  }
  return best;
}

/** The dominant entry of each row of v is positive, which settles the signs. */
export function svd(a: Matrix): Svd {
  requireFactorable(a);
  const { unit, scale } = normalized(a);
  const { u, s, v } = svdOfUnit(unit);
  const signs = rowsOf(v).map((row) => Math.sign(row[dominantIndex(row)]));
  return {
    u: transpose(scaleRows(transpose(u), signs)),
    s: s.map((value) => value * scale + 0),
    v: scaleRows(v, signs),
  };
}

export function singularValues(a: Matrix): Float64Array {
  requireFactorable(a);
  const { unit, scale } = normalized(a.rows < a.columns ? transpose(a) : a);
  const reduced = unit.rows > TALL * unit.columns ? new Reflections(columnsOf(unit)).r : unit;
  const sizes = signedValues(reduced).map((value) => Math.abs(value) * scale);
  return sizes.sort().reverse();
}

/** How many singular values of A stand above the tolerance, which by default is the level of rounding noise. */
export function countSignificant(
  s: Float64Array,
  a: Pick<Matrix, "rows" | "columns">,
  tolerance?: number,
): number {
  const limit = tolerance ?? Math.max(a.rows, a.columns) * EPSILON * s[0];
  if (!(limit >= 0)) refuse(`the tolerance must be zero or more, not ${tolerance}`);
  return s.filter((value) => value > limit).length;
}

export function rank(a: Matrix, tolerance?: number): number {
  return a.data.length === 0 ? 0 : countSignificant(singularValues(a), a, tolerance);
}

/** The largest singular value over the smallest. */
export function cond(a: Matrix): number {
  const s = singularValues(a);
  return s[0] === 0 ? Infinity : s[0] / s[s.length - 1];
}

export function pinv(a: Matrix, tolerance?: number): Matrix {
  const { u, s, v } = svd(a);
  const kept = countSignificant(s, a, tolerance);
  return mtimes(
    buildMatrix(a.columns, kept, (row, column) => entryOf(v, column, row) / s[column]),
    buildMatrix(kept, a.rows, (row, column) => entryOf(u, column, row)),
  );
}

/** Orthonormal columns that span the solutions of A·x = 0. */
export function nullSpace(a: Matrix): Matrix {
  const { s, v } = svd(a);
  const kept = countSignificant(s, a);
  const size = a.columns;
  // A thin v lacks the directions that a wide matrix has beyond its rows. QR completes the basis.
  const completion = new Reflections(rowsOf(v).map((row) => row.slice()));
  const complement = buildMatrix(size - kept, size, (row, column) => Number(row + kept === column));
  spend(complement.data.length * v.rows);
  const basis = rowsOf(complement).map((unit, index) =>
    kept + index < v.rows ? rowOf(v, kept + index) : completion.apply(unit),
  );
  return buildMatrix(size, basis.length, (row, column) => basis[column][row] + 0);
}
