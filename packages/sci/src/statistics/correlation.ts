import { spend } from "../core/budget.ts";
import { accurateDot } from "../core/compensated.ts";
import { requireSameLength } from "../core/error.ts";
import { clamp, type Floats } from "../core/floats.ts";
import { type Matrix, zeros } from "../linear/matrix.ts";
import { unitDeviations } from "./moments.ts";

interface Variable {
  deviations: Float64Array;
  scale: number;
  squares: number;
}

function prepare(x: Floats): Variable {
  const { deviations, scale } = unitDeviations(x);
  return { deviations, scale, squares: accurateDot(deviations, deviations) };
}

function covariance(x: Variable, y: Variable): number {
  const count = x.deviations.length;
  return count < 2 ? NaN : (accurateDot(x.deviations, y.deviations) / (count - 1)) * x.scale * y.scale;
}

function correlation(x: Variable, y: Variable): number {
  return clamp(accurateDot(x.deviations, y.deviations) / Math.sqrt(x.squares * y.squares), -1, 1);
}

/** Divides by n - 1. */
export function cov(x: Floats, y: Floats): number {
  requireSameLength(x, y, "x and y");
  return covariance(prepare(x), prepare(y));
}

/** Pearson's coefficient. Spearman's is that of the `ranks`. */
export function corr(x: Floats, y: Floats): number {
  requireSameLength(x, y, "x and y");
  return correlation(prepare(x), prepare(y));
}

function betweenAll(columns: readonly Floats[], measure: (x: Variable, y: Variable) => number): Matrix {
  const size = columns.length;
  const result = zeros(size, size);
  const variables = columns.map(prepare);
  for (let row = 0; row < size; row++) {
    requireSameLength(columns[0], columns[row], "the columns");
    spend(8 * (row + 1) * columns[row].length);
    for (let column = 0; column <= row; column++) {
      const value = measure(variables[row], variables[column]);
      result.data[row * size + column] = value;
      result.data[column * size + row] = value;
    }
  }
  return result;
}

export function covarianceMatrix(columns: readonly Floats[]): Matrix {
  return betweenAll(columns, covariance);
}

export function correlationMatrix(columns: readonly Floats[]): Matrix {
  return betweenAll(columns, correlation);
}
