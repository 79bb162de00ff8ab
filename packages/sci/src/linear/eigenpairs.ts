/** Unsorted eigenvalues, and eigenvectors of any length, of a matrix whose largest entry is near 1. */

import { spend } from "../core/budget.ts";
import type { ComplexList } from "../core/floats.ts";
import { libraries } from "../libraries/libraries.ts";
import { balance } from "./balance.ts";
import {
  columnsOf,
  fromLibrary,
  isSymmetric,
  type Matrix,
  mapEntries,
  normalized,
  rowsOf,
  toLibrary,
} from "./matrix.ts";
import { mtimes } from "./products.ts";
import { schur } from "./schur.ts";
import { symmetricEigen } from "./tridiagonal.ts";

export interface Eigenpair {
  readonly re: number;
  readonly im: number;
  readonly vector: ComplexList;
}

/** As ml-matrix gives them: a complex pair has the real and imaginary parts of one vector in adjacent columns. */
interface PackedPairs {
  readonly re: number[];
  readonly im: number[];
  readonly vectors: Matrix;
}

/** ml-matrix hangs or throws once its tests of convergence underflow, so it never sees entries this small. */
const NEGLIGIBLE = 1e-100;

function libraryPairs(a: Matrix): PackedPairs {
  spend(4 * a.rows ** 3);
  const flushed = mapEntries(a, (entry) => (Math.abs(entry) < NEGLIGIBLE ? 0 : entry));
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new (libraries.mlMatrix().EVD)(
    toLibrary(flushed),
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

export function eigenpairs(a: Matrix): Eigenpair[] {
  if (isSymmetric(a)) {
    const { values, vectors } = symmetricEigen(a);
    return rowsOf(vectors).map((re, index) => ({
      re: values[index],
      im: 0,
      vector: { re, im: new Float64Array(a.rows) },
    }));
  }
  const { re, im, vectors } = generalPairs(a);
  const columns = columnsOf(vectors);
  const vectorAt = (index: number): ComplexList => {
    if (im[index] > 0) return { re: columns[index], im: columns[index + 1] };
    if (im[index] < 0) return { re: columns[index - 1], im: columns[index].map((value) => -value) };
    return { re: columns[index], im: new Float64Array(columns.length) };
  };
  return re.map((value, index) => ({ re: value, im: im[index], vector: vectorAt(index) }));
}
