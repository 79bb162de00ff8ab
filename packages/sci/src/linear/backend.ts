/** The operations that dominate dense linear algebra, and the choice of who does them. */
import { libraries } from "../libraries/libraries.ts";
import { loadKernels } from "./kernels.ts";
import { buildMatrix, entryOf, fromLibrary, type Matrix, toLibrary } from "./matrix.ts";
import { partialDot, substitute, subtractMultiple } from "./triangular.ts";

export interface Factors {
  /** U on and above the diagonal, and L below it without its unit diagonal. */
  readonly packed: Matrix;
  /** Row i of L·U is row `order[i]` of the matrix. */
  readonly order: Int32Array;
}

/** Memory, and operations on runs of its cells, each of which is named by the index of its first. */
export interface Workspace {
  readonly cells: Float64Array;
  /** The first cell that may be used. */
  readonly origin: number;
  dot(first: number, second: number, count: number): number;
  subtractMultiple(target: number, factor: number, source: number, count: number): void;
  /** The count must be a multiple of four. */
  rotate(first: number, second: number, cos: number, sin: number, count: number): void;
}

function plainWorkspace(length: number): Workspace {
  const cells = new Float64Array(length);
  return {
    cells,
    origin: 0,
    dot: (first, second, count) => partialDot(cells, first - second, cells, second, second + count),
    subtractMultiple: (target, factor, source, count) =>
      subtractMultiple(cells, factor, cells, source - target, target, target + count),
    rotate(first, second, cos, sin, count) {
      for (let at = 0; at < count; at++) {
        const held = cells[first + at];
        cells[first + at] = cos * held + sin * cells[second + at];
        cells[second + at] = cos * cells[second + at] - sin * held;
      }
    },
  };
}

export interface Backend {
  /** Lends this many cells, all zero. */
  withWorkspace<Result>(length: number, work: (space: Workspace) => Result): Result;
  multiply(a: Matrix, b: Matrix): Matrix;
  factor(a: Matrix): Factors;
  /** X such that A·X = B, from the factors of a square A. */
  solve(factors: Factors, b: Matrix): Matrix;
}

/** Jobs of up to this many multiplications do not repay compiling the kernels. */
const SMALL_JOB = 16 ** 3;

export const portable: Backend = {
  withWorkspace: (length, work) => work(plainWorkspace(length)),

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
