import { rootOfSquares } from "../core/compensated.ts";
import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { LeastSquares } from "../linear/least-squares.ts";
import { columnsOf, type Matrix, requireFiniteEntries } from "../linear/matrix.ts";
import { studentT } from "../special/continuous.ts";
import { centred } from "./moments.ts";

export interface LinearModel {
  /** The intercept comes first. */
  coefficients: Float64Array;
  standardErrors: Float64Array;
  tstats: Float64Array;
  pvalues: Float64Array;
  /** Uncentred if there is no intercept. */
  r2: number;
  adjR2: number;
  rmse: number;
  df: number;
  residuals: Float64Array;
}

/** Ordinary least squares, with one observation in each row of x. */
export function fitlm(x: Matrix, y: Floats, { intercept = true }: { intercept?: boolean } = {}): LinearModel {
  const count = y.length;
  if (x.rows !== count) refuse(`X has ${x.rows} rows, but y has ${count} values`);
  requireFiniteEntries(x, "X");
  requireFinite(y, "y");
  const columns = columnsOf(x);
  if (intercept) columns.unshift(new Float64Array(count).fill(1));
  if (columns.length === 0) refuse("there is nothing to fit");
  const df = count - columns.length;
  if (df < 1)
    refuse(`${columns.length} coefficients need at least ${columns.length + 1} observations, not ${count}`);

  const problem = new LeastSquares(columns);
  if (!problem.hasFullRank)
    refuse(`the columns of X are collinear${intercept ? ", or one is constant" : ""}`);
  const { coefficients, residuals } = problem.fit(y);
  const rmse = rootOfSquares(residuals, df);
  const standardErrors = problem.unitErrors().map((error) => error * rmse);
  const tstats = coefficients.map((coefficient, index) => coefficient / standardErrors[index]);
  const unexplained = (rootOfSquares(residuals) / rootOfSquares(intercept ? centred(y) : y)) ** 2;
  const distribution = studentT(df);
  return {
    coefficients,
    standardErrors,
    tstats,
    pvalues: tstats.map((t) => 2 * distribution.upper(Math.abs(t))),
    r2: 1 - unexplained,
    adjR2: 1 - (unexplained * (count - Number(intercept))) / df,
    rmse,
    df,
    residuals,
  };
}

/** One entry for each column of x. Unless a column is constant, an intercept is fitted but not reported. */
export function regress(
  x: Matrix,
  y: Floats,
): { parameters: Float64Array; pvalues: Float64Array; standardErrors: Float64Array } {
  const intercept = !columnsOf(x).some((column) => column.every((value) => value === column[0]));
  const { coefficients, pvalues, standardErrors } = fitlm(x, y, { intercept });
  const first = Number(intercept);
  return {
    parameters: coefficients.slice(first),
    pvalues: pvalues.slice(first),
    standardErrors: standardErrors.slice(first),
  };
}
