/**
 * The matrix exponential, by scaling and squaring. The scaling is ours, since mathjs gives up on large
 * norms, and so is the approximant for large matrices, where mathjs's products take seconds.
 */

import { refuse } from "../core/error.ts";
import { exponentOf, timesPowerOfTwo } from "../core/floats.ts";
import { libraries } from "../libraries/libraries.ts";
import { balance } from "./balance.ts";
import {
  buildMatrix,
  entryOf,
  fromRows,
  identity,
  type Matrix,
  mapEntries,
  requireFactorable,
  requireSquare,
  toRows,
} from "./matrix.ts";
import { matrixNorm } from "./norms.ts";
import { mtimes } from "./products.ts";
import { solve } from "./solve.ts";

const MOST_ROWS_FOR_MATHJS = 16;

/** Enough for full precision at norms below 2 (Higham, 2005). */
const PADE_DEGREE = 9;

function byMathjs(a: Matrix): Matrix {
  const math = libraries.mathjs();
  return fromRows(math.expm(math.matrix(toRows(a))).toArray() as number[][]);
}

function byPade(a: Matrix): Matrix {
  const numerator = identity(a.rows);
  const denominator = identity(a.rows);
  let power = a;
  let coefficient = 1;
  for (let degree = 1; degree <= PADE_DEGREE; degree++) {
    if (degree > 1) power = mtimes(power, a);
    coefficient *= (PADE_DEGREE - degree + 1) / ((2 * PADE_DEGREE - degree + 1) * degree);
    const sign = degree % 2 === 0 ? 1 : -1;
    for (let index = 0; index < power.data.length; index++) {
      numerator.data[index] += coefficient * power.data[index];
      denominator.data[index] += sign * coefficient * power.data[index];
    }
  }
  return solve(denominator, numerator);
}

function isTriangular({ columns, data }: Matrix): boolean {
  const isEmptySide = (side: number): boolean =>
    data.every(
      (entry, index) => entry === 0 || Math.sign((index % columns) - Math.floor(index / columns)) !== side,
    );
  return isEmptySide(1) || isEmptySide(-1);
}

export function expm(a: Matrix): Matrix {
  requireSquare(a);
  requireFactorable(a);
  const size = a.rows;
  const { balanced, scales } = balance(a);
  const norm = matrixNorm(balanced, Infinity);
  if (norm === Infinity) refuse("the matrix is too large: its norm overflows");
  const halvings = Math.max(0, exponentOf(norm));
  const small = mapEntries(balanced, (entry) => timesPowerOfTwo(entry, -halvings));
  const hasKnownDiagonal = isTriangular(a);

  let result = size <= MOST_ROWS_FOR_MATHJS ? byMathjs(small) : byPade(small);
  for (let remaining = halvings; remaining >= 0; remaining--) {
    // Each squaring doubles the error of the diagonal, unless that can be put right.
    for (let index = 0; hasKnownDiagonal && index < size; index++) {
      result.data[index * (size + 1)] = Math.exp(timesPowerOfTwo(entryOf(a, index, index), -remaining));
    }
    if (remaining > 0) result = mtimes(result, result);
  }
  return buildMatrix(
    size,
    size,
    (row, column) => entryOf(result, row, column) * (scales[row] / scales[column]) + 0,
  );
}
