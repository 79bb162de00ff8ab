import { reserve } from "../core/budget.ts";
import { accurateDot, rootOfSquares } from "../core/compensated.ts";
import { refuse, requireCount, requireFinite, requireSameLength } from "../core/error.ts";
import { EPSILON, type Floats, mapFloats, tabulate } from "../core/floats.ts";
import { runSearch, withAnswers } from "../core/search.ts";
import { LeastSquares } from "../linear/least-squares.ts";
import type { Matrix } from "../linear/matrix.ts";
import { buildMatrix, entryOf, mapEntries } from "../linear/matrix.ts";
import { gram } from "../linear/products.ts";
import { centred } from "../statistics/moments.ts";
import { Bounds } from "./bounds.ts";
import { Differentiator, type ModelSearch } from "./jacobian.ts";
import type { Fit, MisfitProblem } from "./levenberg.ts";
import { fitAt, isPinned, leastMisfit } from "./levenberg.ts";

export interface CurveFit {
  parameters: Float64Array;
  /** Infinite if the data cannot tell the parameters apart, and NaN with no spare observation. */
  standardErrors: Float64Array;
  covariance: Matrix;
  /** The sum of the squared residuals, each in units of its sigma. */
  resnorm: number;
  converged: boolean;
}

export interface CurveFitOptions {
  /** The uncertainty of each y. Only their ratios count, unless `absoluteSigma` is set. */
  sigma?: Floats;
  absoluteSigma?: boolean;
  /** The least and the greatest value of each parameter, which may be infinite. */
  lb?: Floats;
  ub?: Floats;
  /** 2000 by default. */
  maxIter?: number;
}

/** A misfit below this share of the data's spread is a fit, whatever the model's slopes are. */
const EXACT_ENOUGH = 1e-6;

/** At a minimum, the residuals are at right angles to each parameter's effect, to within this cosine. */
const STEEPEST_COSINE = 0.01;

/** A parameter whose whole size moves the model by less than this share of the misfit is on a plateau. */
const FAINTEST_EFFECT = 1e-9;

/** On a kink of the model, a slope promises a gain that no step brings. */
function* isKink(fit: Fit, index: number, step: number, { y, bounds }: MisfitProblem): ModelSearch<boolean> {
  for (const share of [1, 1e-2, 1e-4]) {
    const moved = bounds.nearest(fit.parameters.with(index, fit.parameters[index] + share * step));
    const { misfit } = yield* fitAt(moved, y);
    if (!(misfit > fit.misfit)) return false;
  }
  return true;
}

/** A descent also ends on a plateau, and at the edge of the model's domain. */
function* isMinimum(
  fit: Fit,
  columns: readonly Float64Array[],
  problem: MisfitProblem,
): ModelSearch<boolean> {
  const { y, derivatives, bounds } = problem;
  if (fit.misfit <= EXACT_ENOUGH * rootOfSquares(centred(y)) + 64 * EPSILON * rootOfSquares(y)) return true;
  const direction = fit.residuals.map((residual) => residual / fit.misfit);
  for (const [index, column] of columns.entries()) {
    if (isPinned(fit, column, index, bounds)) continue;
    const length = rootOfSquares(column);
    const size = Math.max(Math.abs(fit.parameters[index]), derivatives.stepFor(index));
    if (!(length * size > FAINTEST_EFFECT * fit.misfit)) return false;
    const cosine = accurateDot(column, direction) / length;
    if (Math.abs(cosine) <= STEEPEST_COSINE) continue;
    const step = cosine * (fit.misfit / length);
    if (Math.abs(step) > size || !(yield* isKink(fit, index, step, problem))) return false;
  }
  return true;
}

function* fitCurve(start: Floats, y: Floats, options: CurveFitOptions): ModelSearch<CurveFit> {
  const { maxIter = 2000, absoluteSigma = false } = options;
  const count = start.length;
  requireCount(maxIter, "the iteration limit");
  const bounds = new Bounds(count, options);
  const outside = start.findIndex((value, index) => !bounds.allows(index, value));
  if (outside >= 0) refuse(`p0 must lie within the bounds, but item ${outside} is ${start[outside]}`);
  const first = new Float64Array(start);
  const problem = { y, bounds, derivatives: new Differentiator(first, bounds) };
  const { fit, hasStopped } = yield* leastMisfit(first, problem, maxIter);

  const columns = yield* problem.derivatives.columns(fit, "fine");
  const free = Array.from(start.keys()).filter((index) => bounds.lower[index] < bounds.upper[index]);
  if (free.length === 0) refuse("the bounds leave no parameter free");
  const linear = new LeastSquares(free.map((index) => columns[index]));
  const scatter = y.length > free.length ? rootOfSquares(fit.residuals, y.length - free.length) : NaN;
  const noise = absoluteSigma ? 1 : scatter;
  const errors = linear.hasFullRank ? linear.unitErrors().map((error) => error * noise) : undefined;
  const covariance = errors && gram(mapEntries(linear.unitCovarianceRoot(), (entry) => entry * noise));
  const places = mapFloats(start, (_, index) => free.indexOf(index));
  return {
    parameters: fit.parameters,
    standardErrors: places.map((place) => (place < 0 ? 0 : (errors?.[place] ?? Infinity))),
    covariance: buildMatrix(count, count, (row, column) => {
      if (places[row] < 0 || places[column] < 0) return 0;
      return covariance ? entryOf(covariance, places[row], places[column]) : Infinity;
    }),
    resnorm: accurateDot(fit.residuals, fit.residuals),
    converged: hasStopped && (yield* isMinimum(fit, columns, problem)),
  };
}

export function searchCurveFit(
  start: Floats,
  y: Floats,
  options: CurveFitOptions = {},
): ModelSearch<CurveFit> {
  if (start.length === 0) refuse("there are no parameters");
  if (y.length < start.length)
    refuse(`${start.length} parameters need as many observations, not ${y.length}`);
  requireFinite(start, "p0");
  requireFinite(y, "y");
  reserve(start.length * y.length);
  const { sigma } = options;
  if (!sigma) return fitCurve(start, y, options);
  requireSameLength(sigma, y, "sigma and y");
  const stray = sigma.findIndex((value) => !(value > 0 && value < Infinity));
  if (stray >= 0) refuse(`sigma must be finite and above zero, but item ${stray} is ${sigma[stray]}`);
  const inSigmas = (values: Floats): Float64Array => mapFloats(values, (value, row) => value / sigma[row]);
  return withAnswers(fitCurve(start, inSigmas(y), options), inSigmas);
}

/** The parameters p that bring each model(p, x[i]) nearest to y[i]. */
export function lsqcurvefit<X>(
  model: (parameters: Float64Array, x: X) => number,
  start: Floats,
  x: ArrayLike<X>,
  y: Floats,
  options?: CurveFitOptions,
): CurveFit {
  requireSameLength(x, y, "x and y");
  return runSearch(searchCurveFit(start, y, options), (parameters) =>
    tabulate(x.length, (index) => model(parameters, x[index])),
  );
}
