import { accurateDot, accurateSum, rootOfSquares } from "../core/compensated.ts";
import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { mapFloats } from "../core/floats.ts";
import { columnsOf, type Matrix } from "../linear/matrix.ts";
import { fisherF, studentT } from "../special/continuous.ts";
import { centred } from "../statistics/moments.ts";
import type { Design } from "./design.ts";
import { designOfMatrix } from "./design.ts";
import type { Estimates, ModelOptions } from "./estimates.ts";
import { estimatesOf, problemOf, scaledBy } from "./estimates.ts";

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

export interface LinearFit extends LinearModel, Estimates {
  /** The test of the model against a constant. NaN if it is one. */
  f: number;
  fPvalue: number;
  aic: number;
}

/** The length of y about its weighted mean. */
function spreadOf(y: Floats, weights: Floats | undefined, roots: Floats | undefined): number {
  const deviations = centred(y);
  const shift = weights ? accurateDot(weights, deviations) / accurateSum(weights) : 0;
  return rootOfSquares(
    scaledBy(
      deviations.map((deviation) => deviation - shift),
      roots,
    ),
  );
}

export function fitLinear(design: Design, y: Floats, { weights, alpha }: ModelOptions = {}): LinearFit {
  const roots = weights && mapFloats(weights, Math.sqrt);
  const problem = problemOf(design, roots);
  const [count, width] = [y.length, design.columns.length];
  const df = count - width;
  const { coefficients, residuals } = problem.fit(scaledBy(y, roots));
  const rmse = rootOfSquares(residuals, df);
  const misfit = rootOfSquares(residuals);
  const whole = design.hasConstant ? spreadOf(y, weights, roots) : rootOfSquares(scaledBy(y, roots));
  const unexplained = (misfit / whole) ** 2;
  const modelDf = width - Number(design.hasConstant);
  const f = modelDf === 0 ? NaN : Math.max(0, 1 - unexplained) / modelDf / (unexplained / df);
  const logVariance = 2 * Math.log(misfit) - Math.log(count);
  const logWeights = weights ? accurateSum(mapFloats(weights, Math.log)) : 0;
  return {
    ...estimatesOf(design, coefficients, { problem, noise: rmse, law: studentT(df), alpha }),
    r2: 1 - unexplained,
    adjR2: 1 - (unexplained * (df + modelDf)) / df,
    rmse,
    df,
    residuals: roots ? residuals.map((residual, row) => residual / roots[row]) : residuals,
    f,
    fPvalue: fisherF(modelDf, df).upper(f),
    aic: count * (Math.log(2 * Math.PI) + logVariance + 1) - logWeights + 2 * width,
  };
}

/** Ordinary least squares, with one observation in each row of x. */
export function fitlm(x: Matrix, y: Floats, { intercept = true }: { intercept?: boolean } = {}): LinearModel {
  if (x.rows !== y.length) refuse(`X has ${x.rows} rows, but y has ${y.length} values`);
  requireFinite(y, "y");
  return fitLinear(designOfMatrix(x, intercept), y);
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
