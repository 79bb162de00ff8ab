import { libraries } from "#libraries";
import { spend } from "../core/budget.ts";
import { rootOfSquares } from "../core/compensated.ts";
import { type ComplexList, largestMagnitude, tabulate } from "../core/floats.ts";
import { balance } from "./balance.ts";
import {
  buildMatrix,
  columnsOf,
  entryOf,
  fromLibrary,
  isSymmetric,
  type Matrix,
  mapEntries,
  normalized,
  requireFactorable,
  requireSquare,
  toLibrary,
} from "./matrix.ts";
import { mtimes } from "./products.ts";
import { schur } from "./schur.ts";
import { dominantIndex } from "./svd.ts";

export interface Eigensystem {
  realEigenvalues: Float64Array;
  imaginaryEigenvalues: Float64Array;
  /** Unit vectors, in columns. */
  eigenvectors: Matrix;
  imaginaryEigenvectors: Matrix;
  /** For each pair, the largest modulus in A·v - λ·v. */
  residuals: Float64Array;
}

interface Eigenpair {
  re: number;
  im: number;
  vector: ComplexList;
}

/** As ml-matrix gives them: a complex pair has the real and imaginary parts of one vector in adjacent columns. */
interface PackedPairs {
  re: number[];
  im: number[];
  vectors: Matrix;
}

function libraryPairs(a: Matrix): PackedPairs {
  spend(4 * a.rows ** 3);
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new (libraries.mlMatrix().EVD)(
    toLibrary(a),
  );
  return { re: realEigenvalues, im: imaginaryEigenvalues, vectors: fromLibrary(eigenvectorMatrix) };
}

function generalPairs(a: Matrix): PackedPairs {
  const { balanced, scales } = balance(a);
  const { unit, scale } = normalized(balanced);
  const { t, z } = schur(unit);
  const { re, im, vectors } = libraryPairs(t);
  return {
    re: re.map((value) => value * scale),
    im: im.map((value) => value * scale),
    vectors: mapEntries(mtimes(z, vectors), (entry, index) => entry * scales[Math.floor(index / a.rows)]),
  };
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

function unpack({ re, im, vectors }: PackedPairs): Eigenpair[] {
  const columns = columnsOf(vectors);
  const vectorAt = (index: number): ComplexList => {
    if (im[index] > 0) return { re: columns[index], im: columns[index + 1] };
    if (im[index] < 0) return { re: columns[index - 1], im: columns[index].map((value) => -value) };
    return { re: columns[index], im: new Float64Array(columns.length) };
  };
  return re.map((value, index) => ({ re: value, im: im[index], vector: standardize(vectorAt(index)) }));
}

/** Eigenvalues in ascending order of real, then imaginary part, with their vectors. */
export function eigs(a: Matrix): Eigensystem {
  requireSquare(a);
  requireFactorable(a);
  const size = a.rows;
  const { unit, scale } = normalized(a);
  const pairs = unpack(isSymmetric(unit) ? libraryPairs(unit) : generalPairs(unit));
  pairs.sort((first, second) => first.re - second.re || first.im - second.im);

  const eigenvectors = buildMatrix(size, size, (row, column) => pairs[column].vector.re[row]);
  const imaginaryEigenvectors = buildMatrix(size, size, (row, column) => pairs[column].vector.im[row]);
  const realImages = mtimes(unit, eigenvectors);
  const imaginaryImages = mtimes(unit, imaginaryEigenvectors);
  const residualOf = ({ re, im, vector }: Eigenpair, column: number): number =>
    largestMagnitude(
      tabulate(size, (row) =>
        Math.hypot(
          entryOf(realImages, row, column) - (re * vector.re[row] - im * vector.im[row]),
          entryOf(imaginaryImages, row, column) - (re * vector.im[row] + im * vector.re[row]),
        ),
      ),
    );
  return {
    realEigenvalues: Float64Array.from(pairs, ({ re }) => re * scale + 0),
    imaginaryEigenvalues: Float64Array.from(pairs, ({ im }) => im * scale + 0),
    eigenvectors,
    imaginaryEigenvectors,
    residuals: Float64Array.from(pairs, (pair, column) => residualOf(pair, column) * scale),
  };
}
