import type { Define, Value } from "@rhaikit/engine";
import { param, values } from "@rhaikit/engine";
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
import { complexFrom, imaginaryPart, operate, realPart } from "../../tensor/arithmetic.ts";
import type { Tensor } from "../../tensor/tensor.ts";
import { tensorOf } from "../conversion.ts";
import type { Grid } from "../grid-reader.ts";
import { gridOf } from "../grid-reader.ts";
import { asMatrix, asObservations, pairsOf } from "../grids.ts";
import type { Help } from "../kinds.ts";
import { asGiven, gives, loose, takes } from "../kinds.ts";
import { isVector } from "../nesting.ts";
import { present } from "../numbers.ts";
import type { Fields } from "../results.ts";
import { list, matrix, record } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { choiceOf, isText, numberOf, tensorIn } from "../scalars.ts";

function product(a: Grid, b: Grid): Value {
  const right = b.shape.length === 1 ? asObservations(b, b.shape[0]) : b;
  const left = a.shape.length === 1 ? { ...a, shape: [1, a.shape[0]] } : a;
  const result = mtimes(asMatrix(left), asMatrix(right));
  return left === a && right === b ? matrix(result) : list(result.data);
}

function complexProduct(a: Tensor, b: Tensor): Value {
  const times = (left: Tensor, right: Tensor): Tensor => {
    const [first, second] = [
      gridOf({ name: "A", value: values.from(left) }),
      gridOf({ name: "B", value: values.from(right) }),
    ];
    return tensorOf({ name: "the product", value: product(first, second) });
  };
  const [aRe, aIm, bRe, bIm] = [a, b].flatMap((z) => [realPart(z), imaginaryPart(z)]);
  const re = operate("-", times(aRe, bRe), times(aIm, bIm));
  return values.from(complexFrom(re, operate("+", times(aRe, bIm), times(aIm, bRe))));
}

/** A list of right-hand values gives a list. So does one row of them, where that can only be meant as a list. */
function solveBy(method: (a: Matrix, b: Matrix) => Matrix, a: Grid, b: Grid): Value {
  const coefficients = asMatrix(a.shape.length === 1 && a.shape[0] === b.shape[0] ? asObservations(a, 0) : a);
  const targets = asObservations(b, coefficients.rows);
  const solution = method(coefficients, asMatrix(targets));
  return b.shape.length === 1 || targets.shape[0] !== b.shape[0] ? list(solution.data) : matrix(solution);
}

function norm(grid: Grid, p: Argument | undefined): number {
  const word = p && isText(p) ? choiceOf(p, ["fro", "inf"]) : undefined;
  const order = word === "inf" ? Infinity : (word ?? (p && numberOf(p)));
  if (!isVector(grid.shape)) return matrixNorm(asMatrix(grid), order);
  return vectorNorm(present(grid).floats, order === "fro" ? 2 : order);
}

export function defineLinearAlgebra(define: Define): void {
  const params = { A: takes.matrix };
  const measure = (name: string, f: (a: Matrix) => number, help: Help): void =>
    define(name, { ...help, params, returns: "float", run: ({ A }) => f(A) });
  const ofMatrix = (name: string, f: (a: Matrix) => Matrix, help: Help): void =>
    define(name, { ...help, params, returns: gives.array, run: ({ A }) => matrix(f(A)) });
  const factorization = <T extends Fields<T>>(name: string, f: (a: Matrix) => T, help: Help): void =>
    define(name, { ...help, params, returns: gives.map, run: ({ A }) => record(f(A)) });

  define("mtimes", {
    params: { A: takes.array, B: takes.array },
    returns: gives.array,
    doc: "Multiplies matrices. A list is a row on the left and a column on the right, and gives a list.",
    example: "mtimes([[1, 2], [3, 4]], [1, 1]) // => [3.0, 7.0]",
    run: ({ A, B }) =>
      [A, B].some(({ value }) => tensorIn(value)?.type === "complex")
        ? complexProduct(tensorOf(A), tensorOf(B))
        : product(gridOf(A), gridOf(B)),
  });
  define("mpower", {
    params: { A: takes.matrix, k: "bigint" },
    returns: gives.array,
    doc: "Raises a square matrix to a whole power. A negative one inverts.",
    example: "mpower([[1, 1], [0, 1]], 5) // => [[1.0, 5.0], [0.0, 1.0]]",
    run: ({ A, k }) => matrix(mpower(A, k)),
  });
  define("kron", {
    params: { A: takes.matrix, B: takes.matrix },
    returns: gives.array,
    doc: "Gives the Kronecker product.",
    example: "kron([[1, 2]], [[1, 10]]) // => [[1.0, 10.0, 2.0, 20.0]]",
    run: ({ A, B }) => matrix(kron(A, B)),
  });
  define("dot", {
    params: { x: takes.vector, y: takes.vector },
    returns: "float",
    doc: "Gives the inner product of two lists, summed in twice the precision.",
    example: "dot([1, 2], [3, 4]) // => 11.0",
    run: ({ x, y }) => dot(...pairsOf(x, y)),
  });
  define("cross", {
    params: { x: takes.list, y: takes.list },
    returns: gives.array,
    doc: "Gives the cross product of two lists of three numbers.",
    example: "cross([1, 0, 0], [0, 1, 0]) // => [0.0, 0.0, 1.0]",
    run: ({ x, y }) => list(cross(x, y)),
  });
  ofMatrix("inv", inv, {
    doc: "Inverts a square matrix, and fails if it is singular to working precision.",
    example: "inv([[2, 1], [6, 4]]) // => [[2.0, -0.5], [-3.0, 1.0]]",
  });
  define("solve", {
    params: { A: takes.grid, b: takes.grid },
    returns: gives.array,
    doc: "Solves A·x = b for a square A, and fails if A is singular. x is a list or a matrix, as b is.",
    example: "solve([[2, 1], [1, 3]], [4, 7]) // => [1.0, 2.0]",
    run: ({ A, b }) => solveBy(solve, A, b),
  });
  define("lstsq", {
    params: { A: takes.grid, b: takes.grid },
    returns: gives.array,
    doc: "Gives the x that brings A·x nearest to b, and of several such the shortest.",
    example: "lstsq([[1], [1], [1]], [1, 2, 6]) // => [3.0]",
    run: ({ A, b }) => solveBy(lstsq, A, b),
  });
  measure("det", det, {
    doc: "Gives the determinant.",
    example: "det([[2, 1], [6, 4]]) // => 2.0",
  });
  measure("trace", trace, {
    doc: "Adds the diagonal of a square matrix.",
    example: "trace([[2, 1], [6, 4]]) // => 6.0",
  });
  measure("cond", cond, {
    doc: "Gives the condition number: the largest singular value over the smallest.",
    example: "cond([[8, 0], [0, 2]]) // => 4.0",
  });
  define("rank", {
    params: { A: takes.matrix, tol: param.optional(takes.number) },
    returns: "int",
    doc: "Counts the singular values above tol, which by default is max(m, n)·eps times the largest.",
    example: "rank([[1, 2], [2, 4]]) // => 1",
    run: ({ A, tol }) => rank(A, tol),
  });
  define("pinv", {
    params: { A: takes.matrix, tol: param.optional(takes.number) },
    returns: gives.array,
    doc: "Gives the pseudo-inverse, leaving out the singular values that `rank` does not count.",
    example: "pinv([[2, 0], [0, 0]]) // => [[0.5, 0.0], [0.0, 0.0]]",
    run: ({ A, tol }) => matrix(pinv(A, tol)),
  });
  ofMatrix("null_space", nullSpace, {
    doc: "Gives orthonormal columns that span the solutions of A·x = 0.",
    example: "null_space([[1, 0], [2, 0]]) // => [[0.0], [1.0]]",
  });
  ofMatrix("expm", expm, {
    doc: "Gives the matrix exponential.",
    example: "expm([[0, 3], [0, 0]]) // => [[1.0, 3.0], [0.0, 1.0]]",
  });
  define("norm", {
    params: { x: takes.grid, p: param.optional(loose(["number", param.oneOf("fro", "inf")], asGiven)) },
    returns: "float",
    doc: 'Gives the p-norm, by default the 2-norm. For a list p is at least 1 or inf; for a matrix it is 1, 2, inf or "fro".',
    example: "norm([3, -4]) // => 5.0",
    run: ({ x, p }) => norm(x, p),
  });
  ofMatrix("chol", chol, {
    doc: "Gives the upper triangular R with Rᵀ·R = A, and fails unless A is symmetric and positive definite.",
    example: "chol([[4, 2], [2, 10]]) // => [[2.0, 1.0], [0.0, 3.0]]",
  });
  factorization("lu", lu, {
    doc: "Gives l, u and p with p·A = l·u, by partial pivoting.",
    example: "lu([[1, 3], [2, 4]]).u // => [[2.0, 4.0], [0.0, 1.0]]",
  });
  factorization("qr", qr, {
    doc: "Gives the thin q and r with A = q·r, where no diagonal entry of r is negative.",
    example: "qr([[3], [4]]).r // => [[5.0]]",
  });
  factorization("svd", svd, {
    doc: "Gives the thin u, the descending list s, and v, already transposed, with A = u·diag(s)·v.",
    example: "svd([[0, 2], [-5, 0]]).s // => [5.0, 2.0]",
  });
  factorization("hessenberg", hessenberg, {
    doc: "Gives h and q with A = q·h·qᵀ, where h is zero below its subdiagonal.",
    example: "hessenberg([[1, 0, 0], [3, 1, 0], [4, 0, 1]]).h.column(0) // => [1.0, 5.0, 0.0]",
  });
  factorization("eigs", eigs, {
    doc: "Gives real_eigenvalues and imaginary_eigenvalues in ascending order, the unit columns eigenvectors and imaginary_eigenvectors, and residuals.",
    example: "eigs([[0, -2], [2, 0]]).imaginary_eigenvalues // => [-2.0, 2.0]",
  });
}
