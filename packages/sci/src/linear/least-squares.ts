import { spend } from "../core/budget.ts";
import { accurateDot, productError, rootOfSquares, sumError } from "../core/compensated.ts";
import { EPSILON, type Floats, largestMagnitude, mapFloats, scaleOf, tabulate } from "../core/floats.ts";
import { Reflections } from "./householder.ts";
import {
  buildMatrix,
  columnsOf,
  entryOf,
  fromRows,
  type Matrix,
  mapEntries,
  requireFactorable,
  rowsOf,
  transpose,
} from "./matrix.ts";
import { refine } from "./refine.ts";
import { requireRightHandSide } from "./solve.ts";
import { countSignificant, singularValues, svd } from "./svd.ts";
import { partialDot, solveUpper, solveUpperTransposed } from "./triangular.ts";

/** Refining the errors takes a solution for each column, so it is left out above this many multiplications. */
const MOST_WORK_FOR_REFINED_ERRORS = 1e6;

/**
 * The least-squares problems of one matrix, solved by QR. The solution and its residual are then refined
 * together (Björck, 1967), which unlike refining the solution alone also works when the fit is poor.
 */
export class LeastSquares {
  readonly rank: number;
  readonly #height: number;
  readonly #scales: number[];
  readonly #columns: Float64Array[];
  readonly #tails: Float64Array[] | undefined;
  readonly #factors: Reflections;
  readonly #lengths: number[];

  /** `tails` are what rounding cut from the entries of `columns`, where the caller knows it. */
  constructor(columns: readonly Floats[], tails?: readonly Floats[]) {
    this.#height = columns[0].length;
    this.#scales = columns.map((column) => scaleOf(largestMagnitude(column)));
    const shrink = (column: Floats, index: number): Float64Array => {
      const factor = 1 / this.#scales[index];
      return mapFloats(column, (entry) => entry * factor);
    };
    this.#columns = columns.map(shrink);
    this.#tails = tails?.map(shrink);
    this.#factors = new Reflections(this.#columns.map((column) => column.slice()));
    this.#lengths = columnsOf(this.#factors.r).map((column) => rootOfSquares(column) || 1);
    this.rank = countSignificant(singularValues(this.#unitTriangle()), {
      rows: this.#height,
      columns: columns.length,
    });
  }

  get hasFullRank(): boolean {
    return this.rank === this.#columns.length;
  }

  /** Needs full rank. */
  fit(b: Floats): { coefficients: Float64Array; residuals: Float64Array } {
    const width = this.#columns.length;
    const scale = scaleOf(largestMagnitude(b));
    const solution = this.#solveRefined(
      mapFloats(b, (value) => value / scale),
      new Float64Array(width),
    );
    return {
      coefficients: tabulate(width, (index) => solution[index] * (scale / this.#scales[index]) + 0),
      residuals: solution.subarray(width).map((value) => value * scale + 0),
    };
  }

  /** The square roots of the diagonal of (AᵀA)⁻¹: standard errors for noise of size 1. Needs full rank. */
  unitErrors(): Float64Array {
    const width = this.#columns.length;
    return tabulate(width, (index) => {
      const unit = tabulate(width, (other) => -Number(other === index));
      const error =
        this.#height * width ** 2 <= MOST_WORK_FOR_REFINED_ERRORS
          ? Math.sqrt(this.#solveRefined(new Float64Array(this.#height), unit)[index])
          : rootOfSquares(solveUpperTransposed(this.#factors.r, unit));
      return error / this.#scales[index];
    });
  }

  /** F with F·Fᵀ = (AᵀA)⁻¹. Needs full rank. */
  unitCovarianceRoot(): Matrix {
    const width = this.#columns.length;
    spend(width ** 3);
    const rowFor = (scale: number, index: number): Float64Array =>
      solveUpperTransposed(
        this.#factors.r,
        tabulate(width, (other) => Number(other === index) / scale),
      );
    return fromRows(this.#scales.map(rowFor));
  }

  /** The first column that is, as nearly as any, a combination of those before it. */
  dependentColumn(): number {
    const triangle = this.#unitTriangle();
    const sizes = tabulate(triangle.rows, (index) => Math.abs(entryOf(triangle, index, index)));
    const least = sizes.reduce((a, b) => Math.min(a, b));
    return sizes.findIndex((size) => size <= Math.max(least, this.#height * EPSILON));
  }

  /** For each right-hand side, the shortest of the many solutions of a problem that lacks full rank. */
  shortestSolutions(targets: readonly Float64Array[]): Float64Array[] {
    const width = this.#columns.length;
    if (this.rank === 0) return targets.map(() => new Float64Array(width));
    const { u, s, v } = svd(this.#unitTriangle());
    const directions = columnsOf(u).slice(0, this.rank);
    // What remains is v·diag(weights)·x = u'·b / s. Its QR is accurate only with the heavy unknowns first.
    const weights = this.#lengths.map((length, index) => length * this.#scales[index]);
    const order = Array.from(weights.keys()).sort((a, b) => weights[b] - weights[a]);
    const constraints = buildMatrix(
      this.rank,
      width,
      (row, at) => entryOf(v, row, order[at]) * weights[order[at]],
    );
    const factors = new Reflections(rowsOf(constraints));
    return targets.map((b) => {
      spend(4 * (this.#height + width) * u.rows);
      const reduced = this.#factors.applyTransposed(b.slice());
      const padded = new Float64Array(width);
      padded.set(directions.map((direction, index) => accurateDot(direction, reduced) / s[index]));
      const x = new Float64Array(width);
      for (const [at, value] of factors.apply(solveUpperTransposed(factors.r, padded)).entries()) {
        x[order[at]] = value + 0;
      }
      return x;
    });
  }

  /** R with columns of length 1, so that rank does not depend on the units of the unknowns. */
  #unitTriangle(): Matrix {
    const { r } = this.#factors;
    return mapEntries(r, (entry, index) => entry / this.#lengths[index % r.columns]);
  }

  /** x followed by r, such that r + A·x = b and Aᵀ·r = c. Overwrites both arguments. */
  #solveAugmented(b: Float64Array, c: Float64Array): Float64Array {
    const width = c.length;
    const factors = this.#factors;
    const along = solveUpperTransposed(factors.r, c);
    const rotated = factors.applyTransposed(b);
    const solution = new Float64Array(width + b.length);
    const projection = along.map((value, index) => rotated[index] - value);
    solution.set(solveUpper(factors.r, projection));
    rotated.set(along);
    solution.set(factors.apply(rotated), width);
    return solution;
  }

  #solveRefined(b: Float64Array, c: Float64Array): Float64Array {
    return refine(this.#solveAugmented(b.slice(), c.slice()), (solution) => {
      spend(40 * b.length * c.length);
      const r = solution.subarray(c.length);
      const imbalance = c.map((target, index) => {
        const tail = this.#tails ? partialDot(this.#tails[index], 0, r, 0, r.length) : 0;
        return -accurateDot(this.#columns[index], r, -target) - tail;
      });
      return this.#solveAugmented(this.#misfit(b, r, solution), imbalance);
    });
  }

  /** b - r - A·x, computed in twice the precision. */
  #misfit(b: Float64Array, r: Float64Array, x: Float64Array): Float64Array {
    const totals = mapFloats(b, (value, row) => value - r[row]);
    const errors = mapFloats(b, (value, row) => sumError(value, -r[row], totals[row]));
    for (const [index, column] of this.#columns.entries()) {
      const factor = -x[index];
      const tail = this.#tails?.[index];
      for (let row = 0; row < totals.length; row++) {
        const product = factor * column[row];
        const next = totals[row] + product;
        errors[row] += sumError(totals[row], product, next) + productError(factor, column[row], product);
        if (tail) errors[row] += factor * tail[row];
        totals[row] = next;
      }
    }
    return mapFloats(totals, (total, row) => total + errors[row]);
  }
}

/** The X that brings A·X nearest to B. Of several such, the shortest. */
export function lstsq(a: Matrix, b: Matrix): Matrix {
  requireFactorable(a);
  requireRightHandSide(a, b);
  const problem = new LeastSquares(columnsOf(a));
  const targets = columnsOf(b);
  const solutions = problem.hasFullRank
    ? targets.map((target) => problem.fit(target).coefficients)
    : problem.shortestSolutions(targets);
  return transpose(fromRows(solutions));
}
