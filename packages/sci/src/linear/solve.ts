import { spend } from "../core/budget.ts";
import { accurateDot } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import { EPSILON, exponentOf, powerOfTwo, tabulate, timesPowerOfTwo } from "../core/floats.ts";
import { backendFor, type Factors } from "./backend.ts";
import { type Equilibrated, equilibrate } from "./equilibrate.ts";
import { factor } from "./lu.ts";
import {
  columnsOf,
  fromRows,
  identity,
  type Matrix,
  requireFactorable,
  requireFiniteEntries,
  requireSquare,
  rowsOf,
  transpose,
  zeros,
} from "./matrix.ts";
import { mtimes } from "./products.ts";
import { refine } from "./refine.ts";
import { substitute, substituteTransposed } from "./triangular.ts";

// Refining a solution costs some twenty times as much as finding it. That is negligible for a small
// system, and small beside the factorization for a few right-hand sides.
const MOST_ROWS_ALWAYS_REFINED = 32;
const MOST_COLUMNS_ALWAYS_REFINED = 4;

const sumOfMagnitudes = (x: Float64Array): number => x.reduce((total, value) => total + Math.abs(value), 0);

/** The 1-norm of the inverse, estimated from a few solutions (Hager, 1984). It is seldom low by a factor of 3. */
function inverseNorm(factors: Factors, { rowRests, columnRests }: Equilibrated): number {
  const size = rowRests.length;
  const applyInverse = (x: (row: number) => number): Float64Array =>
    substitute(factors, (row) => x(row) * rowRests[row]).map((value, row) => value * columnRests[row]);

  // Uneven weights, because a regular start is orthogonal to the null vectors of many regular matrices.
  const start = tabulate(size, (row) => Math.cos(row * row + 1));
  let image = applyInverse((row) => start[row]);
  let estimate = sumOfMagnitudes(image) / sumOfMagnitudes(start);
  for (let round = 0; round < 3; round++) {
    const slopes = substituteTransposed(factors, (row) => (image[row] < 0 ? -1 : 1) * columnRests[row]).map(
      (slope, row) => Math.abs(slope * rowRests[row]),
    );
    const steepest = slopes.indexOf(slopes.reduce((a, b) => Math.max(a, b)));
    image = applyInverse((row) => Number(row === steepest));
    estimate = Math.max(estimate, sumOfMagnitudes(image));
    // Further rounds can matter only near the threshold.
    if (estimate * size * Math.sqrt(EPSILON) < 1) break;
  }
  return estimate;
}

function solveRefined(a: Matrix, factors: Factors, b: Matrix): Matrix {
  const rows = rowsOf(a);
  const solutions = columnsOf(b).map((target) =>
    refine(
      substitute(factors, (row) => target[row]),
      (x) => substitute(factors, (row) => -accurateDot(rows[row], x, -target[row])),
    ),
  );
  return transpose(fromRows(solutions));
}

/** Multiplies each entry by 2 to the sum of its row's and its column's exponents. */
function rescale(
  { rows, columns, data }: Matrix,
  rowExponents: Float64Array,
  columnExponents: Float64Array,
): Matrix {
  const isModerate = (exponent: number): boolean => Math.abs(exponent) < 500;
  const factors = columnExponents.every(isModerate) && columnExponents.map(powerOfTwo);
  const result = zeros(rows, columns);
  for (let row = 0; row < rows; row++) {
    const rowFactor = isModerate(rowExponents[row]) && powerOfTwo(rowExponents[row]);
    for (let column = 0, at = row * columns; column < columns; column++, at++) {
      result.data[at] =
        factors && rowFactor
          ? data[at] * (rowFactor * factors[column]) + 0
          : timesPowerOfTwo(data[at], rowExponents[row] + columnExponents[column]) + 0;
    }
  }
  return result;
}

const reciprocalExponents = (scales: Float64Array): Float64Array => scales.map((scale) => -exponentOf(scale));

/** Factors A, or refuses it as singular. `solveScaled` solves the equilibrated system. */
function prepare(a: Matrix): { system: Equilibrated; solveScaled(b: Matrix): Matrix } {
  requireSquare(a);
  requireFactorable(a);
  const system = equilibrate(a);
  const factors = factor(system.scaled);
  if (!(system.norm * inverseNorm(factors, system) <= 1 / EPSILON)) {
    refuse("the matrix is singular to working precision; lstsq and pinv take such matrices");
  }
  const solveScaled = (b: Matrix): Matrix => {
    const multiplications = a.data.length * b.columns;
    spend(multiplications);
    return a.rows <= MOST_ROWS_ALWAYS_REFINED || b.columns <= MOST_COLUMNS_ALWAYS_REFINED
      ? solveRefined(system.scaled, factors, b)
      : backendFor(multiplications).solve(factors, b);
  };
  return { system, solveScaled };
}

export function requireRightHandSide(a: Matrix, b: Matrix): void {
  if (a.rows !== b.rows) refuse(`the matrix has ${a.rows} rows, but the right-hand side has ${b.rows}`);
  if (b.columns === 0) refuse("the right-hand side is empty");
  requireFiniteEntries(b, "the right-hand side");
}

/** X such that A·X = B, for a square A. */
export function solve(a: Matrix, b: Matrix): Matrix {
  requireRightHandSide(a, b);
  const { system, solveScaled } = prepare(a);
  const unchanged = new Float64Array(b.columns);
  const solution = solveScaled(rescale(b, reciprocalExponents(system.rowScales), unchanged));
  return rescale(solution, reciprocalExponents(system.columnScales), unchanged);
}

export function inv(a: Matrix): Matrix {
  const { system, solveScaled } = prepare(a);
  const inverse = solveScaled(identity(a.rows));
  return rescale(inverse, reciprocalExponents(system.columnScales), reciprocalExponents(system.rowScales));
}

/** A to a whole power. A negative one inverts. */
export function mpower(a: Matrix, power: number | bigint): Matrix {
  requireSquare(a);
  if (!Number.isInteger(Number(power))) refuse(`the power must be a whole number, not ${power}`);
  const digits = BigInt(power).toString(2).replace("-", "");
  if (digits === "0") return identity(a.rows);
  const base = power < 0 ? inv(a) : a;
  let result: Matrix = { ...base, data: base.data.slice() };
  for (const digit of digits.slice(1)) {
    result = mtimes(result, result);
    if (digit === "1") result = mtimes(result, base);
  }
  return result;
}
