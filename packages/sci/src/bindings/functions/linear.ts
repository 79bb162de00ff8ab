import { type Value, values } from "@rhaikit/engine";
import { chol } from "../../linear/cholesky.ts";
import { det } from "../../linear/determinant.ts";
import { eigs } from "../../linear/eigen.ts";
import { expm } from "../../linear/exponential.ts";
import { hessenberg, qr } from "../../linear/householder.ts";
import { lstsq } from "../../linear/least-squares.ts";
import { lu } from "../../linear/lu.ts";
import type { Matrix } from "../../linear/matrix.ts";
import { matrixNorm, vectorNorm } from "../../linear/norms.ts";
import { cross, dot, kron, mtimes, trace } from "../../linear/products.ts";
import { inv, mpower, solve } from "../../linear/solve.ts";
import { cond, nullSpace, pinv, rank, svd } from "../../linear/svd.ts";
import type { Argument, Declaration } from "../declare.ts";
import { asMatrix, asObservations, gridOf, listOf, matrixOf, pairsOf } from "../grids.ts";
import { isVector } from "../nesting.ts";
import { present } from "../numbers.ts";
import { list, matrix, record } from "../results.ts";
import { choiceOf, intOf, isText, numberOf } from "../scalars.ts";

function product(args: readonly Argument[]): Value {
  const [a, b] = args.map(gridOf);
  const right = b.shape.length === 1 ? asObservations(b, b.shape[0]) : b;
  const left = a.shape.length === 1 ? { ...a, shape: [1, a.shape[0]] } : a;
  const result = mtimes(asMatrix(left), asMatrix(right));
  return left === a && right === b ? matrix(result) : list(result.data);
}

/** A list of right-hand values gives a list. So does one row of them, where that can only be meant as a list. */
function solveBy(method: (a: Matrix, b: Matrix) => Matrix, args: readonly Argument[]): Value {
  const [a, b] = args.map(gridOf);
  const coefficients = asMatrix(a.shape.length === 1 && a.shape[0] === b.shape[0] ? asObservations(a, 0) : a);
  const targets = asObservations(b, coefficients.rows);
  const solution = method(coefficients, asMatrix(targets));
  return b.shape.length === 1 || targets.shape[0] !== b.shape[0] ? list(solution.data) : matrix(solution);
}

function norm([x, p]: readonly Argument[]): Value {
  const grid = gridOf(x);
  const word = isText(p) ? choiceOf(p, ["fro", "inf"]) : undefined;
  const order = word === "inf" ? Infinity : (word ?? (p && numberOf(p)));
  if (!isVector(grid.shape)) return values.float(matrixNorm(asMatrix(grid), order));
  return values.float(vectorNorm(present(grid).floats, order === "fro" ? 2 : order));
}

export const LINEAR_ALGEBRA: Declaration[] = [
  {
    signature: "mtimes(A: array, B: array) -> array",
    doc: "Multiplies matrices. A list is a row on the left and a column on the right, and gives a list.",
    example: "mtimes([[1, 2], [3, 4]], [1, 1]) // => [3.0, 7.0]",
    run: product,
  },
  {
    signature: "mpower(A: array, k: int) -> array",
    doc: "Raises a square matrix to a whole power. A negative one inverts.",
    example: "mpower([[1, 1], [0, 1]], 5) // => [[1.0, 5.0], [0.0, 1.0]]",
    run: ([a, k]) => matrix(mpower(matrixOf(a), intOf(k))),
  },
  {
    signature: "kron(A: array, B: array) -> array",
    doc: "Gives the Kronecker product.",
    example: "kron([[1, 2]], [[1, 10]]) // => [[1.0, 10.0, 2.0, 20.0]]",
    run: ([a, b]) => matrix(kron(matrixOf(a), matrixOf(b))),
  },
  {
    signature: "dot(x: array, y: array) -> float",
    doc: "Gives the inner product of two lists, summed in twice the precision.",
    example: "dot([1, 2], [3, 4]) // => 11.0",
    run: ([x, y]) => values.float(dot(...pairsOf(x, y))),
  },
  {
    signature: "cross(x: array, y: array) -> array",
    doc: "Gives the cross product of two lists of three numbers.",
    example: "cross([1, 0, 0], [0, 1, 0]) // => [0.0, 0.0, 1.0]",
    run: ([x, y]) => list(cross(listOf(x), listOf(y))),
  },
  {
    signature: "inv(A: array) -> array",
    doc: "Inverts a square matrix, and fails if it is singular to working precision.",
    example: "inv([[2, 1], [6, 4]]) // => [[2.0, -0.5], [-3.0, 1.0]]",
    run: ([a]) => matrix(inv(matrixOf(a))),
  },
  {
    signature: "solve(A: array, b: array) -> array",
    doc: "Solves A·x = b for a square A, and fails if A is singular. x is a list or a matrix, as b is.",
    example: "solve([[2, 1], [1, 3]], [4, 7]) // => [1.0, 2.0]",
    run: (args) => solveBy(solve, args),
  },
  {
    signature: "lstsq(A: array, b: array) -> array",
    doc: "Gives the x that brings A·x nearest to b, and of several such the shortest.",
    example: "lstsq([[1], [1], [1]], [1, 2, 6]) // => [3.0]",
    run: (args) => solveBy(lstsq, args),
  },
  {
    signature: "det(A: array) -> float",
    doc: "Gives the determinant.",
    example: "det([[2, 1], [6, 4]]) // => 2.0",
    run: ([a]) => values.float(det(matrixOf(a))),
  },
  {
    signature: "trace(A: array) -> float",
    doc: "Adds the diagonal of a square matrix.",
    example: "trace([[2, 1], [6, 4]]) // => 6.0",
    run: ([a]) => values.float(trace(matrixOf(a))),
  },
  {
    signature: "cond(A: array) -> float",
    doc: "Gives the condition number: the largest singular value over the smallest.",
    example: "cond([[8, 0], [0, 2]]) // => 4.0",
    run: ([a]) => values.float(cond(matrixOf(a))),
  },
  {
    signature: "rank(A: array, tol?) -> int",
    doc: "Counts the singular values above tol, which by default is max(m, n)·eps times the largest.",
    example: "rank([[1, 2], [2, 4]]) // => 1",
    run: ([a, tol]) => values.int(rank(matrixOf(a), tol && numberOf(tol))),
  },
  {
    signature: "pinv(A: array, tol?) -> array",
    doc: "Gives the pseudo-inverse, leaving out the singular values that `rank` does not count.",
    example: "pinv([[2, 0], [0, 0]]) // => [[0.5, 0.0], [0.0, 0.0]]",
    run: ([a, tol]) => matrix(pinv(matrixOf(a), tol && numberOf(tol))),
  },
  {
    signature: "null_space(A: array) -> array",
    doc: "Gives orthonormal columns that span the solutions of A·x = 0.",
    example: "null_space([[1, 0], [2, 0]]) // => [[0.0], [1.0]]",
    run: ([a]) => matrix(nullSpace(matrixOf(a))),
  },
  {
    signature: "expm(A: array) -> array",
    doc: "Gives the matrix exponential.",
    example: "expm([[0, 3], [0, 0]]) // => [[1.0, 3.0], [0.0, 1.0]]",
    run: ([a]) => matrix(expm(matrixOf(a))),
  },
  {
    signature: "norm(x: array, p?) -> float",
    doc: 'Gives the p-norm, by default the 2-norm. For a list p is at least 1 or inf; for a matrix it is 1, 2, inf or "fro".',
    example: "norm([3, -4]) // => 5.0",
    run: norm,
  },
  {
    signature: "chol(A: array) -> array",
    doc: "Gives the upper triangular R with Rᵀ·R = A, and fails unless A is symmetric and positive definite.",
    example: "chol([[4, 2], [2, 10]]) // => [[2.0, 1.0], [0.0, 3.0]]",
    run: ([a]) => matrix(chol(matrixOf(a))),
  },
  {
    signature: "lu(A: array) -> map",
    doc: "Gives l, u and p with p·A = l·u, by partial pivoting.",
    example: "lu([[1, 3], [2, 4]]).u // => [[2.0, 4.0], [0.0, 1.0]]",
    run: ([a]) => record(lu(matrixOf(a))),
  },
  {
    signature: "qr(A: array) -> map",
    doc: "Gives the thin q and r with A = q·r, where no diagonal entry of r is negative.",
    example: "qr([[3], [4]]).r // => [[5.0]]",
    run: ([a]) => record(qr(matrixOf(a))),
  },
  {
    signature: "svd(A: array) -> map",
    doc: "Gives the thin u, the descending list s, and v, already transposed, with A = u·diag(s)·v.",
    example: "svd([[0, 2], [-5, 0]]).s // => [5.0, 2.0]",
    run: ([a]) => record(svd(matrixOf(a))),
  },
  {
    signature: "hessenberg(A: array) -> map",
    doc: "Gives h and q with A = q·h·qᵀ, where h is zero below its subdiagonal.",
    example: "hessenberg([[1, 0, 0], [3, 1, 0], [4, 0, 1]]).h.column(0) // => [1.0, 5.0, 0.0]",
    run: ([a]) => record(hessenberg(matrixOf(a))),
  },
  {
    signature: "eigs(A: array) -> map",
    doc: "Gives real_eigenvalues and imaginary_eigenvalues in ascending order, the unit columns eigenvectors and imaginary_eigenvectors, and residuals.",
    example: "eigs([[0, -2], [2, 0]]).imaginary_eigenvalues // => [-2.0, 2.0]",
    run: ([a]) => record(eigs(matrixOf(a))),
  },
];
