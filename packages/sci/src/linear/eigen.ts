import { rootOfSquares } from "../core/compensated.ts";
import { type ComplexList, EPSILON, largestMagnitude, tabulate } from "../core/floats.ts";
import { type Eigenpair, eigenpairs } from "./eigenpairs.ts";
import { factor } from "./lu.ts";
import {
  buildMatrix,
  entryOf,
  fromRows,
  isSymmetric,
  type Matrix,
  normalized,
  requireFactorable,
  requireSquare,
  rowOf,
  rowsOf,
  scaleRows,
  transpose,
  zeros,
} from "./matrix.ts";
import { mtimes } from "./products.ts";
import { dominantIndex } from "./svd.ts";
import { substitute, subtractMultiple } from "./triangular.ts";
import { symmetricEigen } from "./tridiagonal.ts";

export interface Eigensystem {
  realEigenvalues: Float64Array;
  imaginaryEigenvalues: Float64Array;
  /** Unit vectors, in columns. */
  eigenvectors: Matrix;
  imaginaryEigenvectors: Matrix;
  /** For each pair, the largest modulus in A·v - λ·v. */
  residuals: Float64Array;
}

/** The multiple of a vector that has length 1, and a dominant entry that is real and positive. */
function standardize({ re, im }: ComplexList): ComplexList {
  const moduli = re.map((value, index) => Math.hypot(value, im[index]));
  const dominant = dominantIndex(moduli);
  const length = rootOfSquares(moduli);
  const cos = re[dominant] / moduli[dominant];
  const sin = im[dominant] / moduli[dominant];
  return {
    re: re.map((value, index) => (value * cos + im[index] * sin) / length + 0),
    im: im.map((value, index) => (index === dominant ? 0 : (value * cos - re[index] * sin) / length + 0)),
  };
}

const vectorsOf = (pairs: readonly Eigenpair[], part: keyof ComplexList): Matrix =>
  buildMatrix(pairs[0].vector.re.length, pairs.length, (row, column) => pairs[column].vector[part][row]);

function residualsOf(a: Matrix, pairs: readonly Eigenpair[]): Float64Array {
  const realImages = mtimes(a, vectorsOf(pairs, "re"));
  const imaginaryImages = mtimes(a, vectorsOf(pairs, "im"));
  return Float64Array.from(pairs, ({ re, im, vector }, column) =>
    largestMagnitude(
      tabulate(a.rows, (row) =>
        Math.hypot(
          entryOf(realImages, row, column) - (re * vector.re[row] - im * vector.im[row]),
          entryOf(imaginaryImages, row, column) - (re * vector.im[row] + im * vector.re[row]),
        ),
      ),
    ),
  );
}

/** One step of inverse iteration, in real arithmetic. Different seeds give a repeated eigenvalue different vectors. */
function vectorByIteration(a: Matrix, { re, im }: Eigenpair, seed: number): ComplexList {
  const size = a.rows;
  const order = im === 0 ? size : 2 * size;
  const factors = factor(
    buildMatrix(order, order, (row, column) => {
      const isDiagonal = Number(row % size === column % size);
      if (row < size === column < size) return entryOf(a, row % size, column % size) - isDiagonal * re;
      return isDiagonal * (row < size ? im : -im);
    }),
  );
  const pivots = factors.packed.data;
  for (let at = 0; at < pivots.length; at += order + 1) {
    if (Math.abs(pivots[at]) < EPSILON) pivots[at] = EPSILON;
  }
  const solution = new Float64Array(2 * size);
  solution.set(
    substitute(factors, (row) => Math.cos((row + 1) * (row + 1 + seed)) * (row < size ? 1 : Math.sign(im))),
  );
  return standardize({ re: solution.subarray(0, size), im: solution.subarray(size) });
}

/** Far above rounding, for a matrix whose largest entry is near 1. */
const POOR_RESIDUAL = 1e-13;

/** Balancing serves the eigenvalues, but undoing it can magnify the errors of a vector until it is none. */
function mended(a: Matrix, pair: Eigenpair, residual: number, index: number): [Eigenpair, number] {
  if (residual <= POOR_RESIDUAL * a.rows) return [pair, residual];
  const other = { ...pair, vector: vectorByIteration(a, pair, pair.im < 0 ? index - 1 : index) };
  const [otherResidual] = residualsOf(a, [other]);
  return otherResidual < residual || Number.isNaN(residual) ? [other, otherResidual] : [pair, residual];
}

/** All is real, and no vector needs mending. */
function symmetricSystem(unit: Matrix, scale: number): Eigensystem {
  const size = unit.rows;
  const { values, vectors } = symmetricEigen(unit);
  const order = Array.from(values.keys()).sort((i, j) => values[i] - values[j]);
  const rows = order.map((index) => rowOf(vectors, index));
  const factors = rows.map((row) => Math.sign(row[dominantIndex(row)]) / rootOfSquares(row));
  const standard = scaleRows(fromRows(rows), factors);
  const residuals = rowsOf(mtimes(standard, unit)).map((image, at) => {
    subtractMultiple(image, values[order[at]], standard.data, at * size, 0, size);
    return largestMagnitude(image) * scale;
  });
  return {
    realEigenvalues: Float64Array.from(order, (index) => values[index] * scale + 0),
    imaginaryEigenvalues: new Float64Array(size),
    eigenvectors: transpose(standard),
    imaginaryEigenvectors: zeros(size, size),
    residuals: Float64Array.from(residuals),
  };
}

/** Eigenvalues in ascending order of real, then imaginary part, with their vectors. */
export function eigs(a: Matrix): Eigensystem {
  requireSquare(a);
  requireFactorable(a);
  const { unit, scale } = normalized(a);
  if (isSymmetric(unit)) return symmetricSystem(unit, scale);
  const rough = eigenpairs(unit).map((pair) => ({ ...pair, vector: standardize(pair.vector) }));
  const results = Array.from(residualsOf(unit, rough), (residual, index) =>
    mended(unit, rough[index], residual, index),
  );
  results.sort(([first], [second]) => first.re - second.re || first.im - second.im);
  const pairs = results.map(([pair]) => pair);
  return {
    realEigenvalues: Float64Array.from(pairs, ({ re }) => re * scale + 0),
    imaginaryEigenvalues: Float64Array.from(pairs, ({ im }) => im * scale + 0),
    eigenvectors: vectorsOf(pairs, "re"),
    imaginaryEigenvectors: vectorsOf(pairs, "im"),
    residuals: Float64Array.from(results, ([, residual]) => residual * scale),
  };
}
