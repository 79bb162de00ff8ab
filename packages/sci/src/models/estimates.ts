/** What linear and generalized linear models have in common. */

import { spend } from "../core/budget.ts";
import { accurateDot } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { mapFloats } from "../core/floats.ts";
import { LeastSquares } from "../linear/least-squares.ts";
import type { Matrix } from "../linear/matrix.ts";
import { buildMatrix, mapEntries } from "../linear/matrix.ts";
import { gram } from "../linear/products.ts";
import type { Distribution } from "../special/distribution.ts";
import { requireAlpha } from "../statistics/testing.ts";
import type { Design } from "./design.ts";

export interface Estimates {
  names: readonly string[];
  coefficients: Float64Array;
  standardErrors: Float64Array;
  tstats: Float64Array;
  pvalues: Float64Array;
  /** A row for each coefficient. */
  ci: Matrix;
  /** Of the intervals. */
  alpha: number;
  covariance: Matrix;
  /** F with F·Fᵀ = covariance. The error of a prediction would lose twice as many digits without it. */
  covarianceRoot: Matrix;
}

export interface ModelOptions {
  /** Each is above zero. */
  weights?: Floats;
  /** 0.05 by default. */
  alpha?: number;
}

export function scaledBy(values: Floats, factors: Floats | undefined): Floats {
  return factors ? mapFloats(values, (value, row) => value * factors[row]) : values;
}

/** Refuses a design that cannot determine its coefficients. Each row is multiplied by its factor. */
export function problemOf({ names, columns }: Design, rowFactors?: Floats): LeastSquares {
  if (columns.length === 0) refuse("there is nothing to fit");
  const count = columns[0].length;
  if (count <= columns.length) {
    refuse(`${columns.length} coefficients need at least ${columns.length + 1} observations, not ${count}`);
  }
  const problem = new LeastSquares(columns.map((column) => scaledBy(column, rowFactors)));
  if (problem.hasFullRank) return problem;
  return refuse(
    `the columns are collinear: \`${names[problem.dependentColumn()]}\` adds nothing to those before it`,
  );
}

export function linearPredictor({ columns }: Design, coefficients: Floats): Float64Array {
  spend(8 * columns.length * columns[0].length);
  const row = new Float64Array(columns.length);
  return mapFloats(columns[0], (_, at) => {
    for (let index = 0; index < row.length; index++) row[index] = columns[index][at];
    return accurateDot(row, coefficients);
  });
}

/** How many standard errors an interval reaches to either side. */
export function reachOf(law: Distribution, alpha: number): number {
  requireAlpha(alpha);
  return -law.inv(alpha / 2);
}

interface Inference {
  readonly problem: LeastSquares;
  /** The standard deviation of a residual of weight 1. */
  readonly noise: number;
  /** That of a coefficient over its standard error. */
  readonly law: Distribution;
  readonly alpha?: number;
}

export function estimatesOf(
  { names }: Design,
  coefficients: Float64Array,
  { problem, noise, law, alpha = 0.05 }: Inference,
): Estimates {
  const reach = reachOf(law, alpha);
  const standardErrors = problem.unitErrors().map((error) => error * noise);
  const tstats = coefficients.map((coefficient, index) => coefficient / standardErrors[index]);
  const covarianceRoot = mapEntries(problem.unitCovarianceRoot(), (entry) => entry * noise);
  return {
    names,
    coefficients,
    standardErrors,
    tstats,
    pvalues: tstats.map((t) => 2 * law.upper(Math.abs(t))),
    ci: buildMatrix(
      names.length,
      2,
      (row, end) => coefficients[row] + (end ? reach : -reach) * standardErrors[row],
    ),
    alpha,
    covariance: gram(covarianceRoot),
    covarianceRoot,
  };
}
