/** The three operations that dominate dense linear algebra, and the choice of who does them. */
import { libraries } from "../libraries/libraries.ts";
import { loadKernels } from "./kernels.ts";
import { buildMatrix, entryOf, fromLibrary, type Matrix, toLibrary } from "./matrix.ts";
import { substitute } from "./triangular.ts";

export interface Factors {
  /** U on and above the diagonal, and L below it without its unit diagonal. */
  readonly packed: Matrix;
  /** Row i of L·U is row `order[i]` of the matrix. */
  readonly order: Int32Array;
}

export interface Backend {
  multiply(a: Matrix, b: Matrix): Matrix;
  factor(a: Matrix): Factors;
  /** X such that A·X = B, from the factors of a square A. */
  solve(factors: Factors, b: Matrix): Matrix;
}

/** Jobs of up to this many multiplications do not repay compiling the kernels. */
const SMALL_JOB = 16 ** 3;

export const portable: Backend = {
  multiply: (a, b) => fromLibrary(toLibrary(a).mmul(toLibrary(b))),

  factor(a) {
    const factors = new (libraries.mlMatrix().LU)(toLibrary(a));
    const { lowerTriangularMatrix: lower, upperTriangularMatrix: upper } = factors;
    return {
      packed: buildMatrix(a.rows, a.columns, (row, column) =>
        (row > column ? lower : upper).get(row, column),
      ),
      order: Int32Array.from(factors.pivotPermutationVector),
    };
  },

  solve(factors, b) {
    const solutions = Array.from({ length: b.columns }, (_, column) =>
      substitute(factors, (row) => entryOf(b, row, column)),
    );
    return buildMatrix(b.rows, b.columns, (row, column) => solutions[column][row]);
  },
};

export function backendFor(multiplications: number): Backend {
  return (multiplications > SMALL_JOB && loadKernels()) || portable;
}
