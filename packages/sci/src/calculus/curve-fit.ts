/** Nonlinear least squares by the Levenberg-Marquardt method, scaled as in Moré (1978). */
import { reserve } from "../core/budget.ts";
import { accurateDot, rootOfSquares } from "../core/compensated.ts";
import { refuse, requireCount, requireFinite, requireSameLength } from "../core/error.ts";
import { EPSILON, type Floats, mapFloats, tabulate } from "../core/floats.ts";
import { runSearch } from "../core/search.ts";
import { Reflections } from "../linear/householder.ts";
import { LeastSquares } from "../linear/least-squares.ts";
import { columnsOf, type Matrix, rowsOf } from "../linear/matrix.ts";
import { solveUpper } from "../linear/triangular.ts";
import { centred } from "../statistics/moments.ts";
import { Differentiator, type ModelPoint, type ModelSearch } from "./jacobian.ts";

export interface CurveFit {
  parameters: Float64Array;
  /** Infinite if the data cannot tell the parameters apart, and NaN with no spare observation. */
  standardErrors: Float64Array;
  /** The residual sum of squares. */
  resnorm: number;
  converged: boolean;
}

export interface CurveFitOptions {
  /** 2000 by default. */
  maxIter?: number;
}

interface Fit extends ModelPoint {
  readonly residuals: Float64Array;
  /** The length of the residuals. NaN where the model is undefined. */
  readonly misfit: number;
}

function* fitAt(parameters: Float64Array, y: Floats): ModelSearch<Fit> {
  const values = yield parameters;
  const residuals = mapFloats(y, (value, index) => value - values[index]);
  return { parameters, values, residuals, misfit: rootOfSquares(residuals) };
}

/** The model's linear approximation at one point, reduced by QR so that each damped step is cheap. */
class Linearization {
  readonly lengths: number[];
  readonly #r: Matrix;
  readonly #target: Float64Array;

  constructor(columns: readonly Float64Array[], residuals: Float64Array) {
    const factors = new Reflections(columns.map((column) => column.slice()));
    this.lengths = columns.map((column) => rootOfSquares(column));
    this.#r = factors.r;
    this.#target = factors.applyTransposed(residuals.slice()).slice(0, columns.length);
  }

  /** The step that minimizes |J·step - residuals|² + damping·|weights·step|². */
  step(damping: number, weights: readonly number[]): Float64Array {
    const size = weights.length;
    const stack = (top: Float64Array, index: number, entry: number): Float64Array =>
      tabulate(2 * size, (row) => (row < size ? top[row] : Number(row - size === index) * entry));
    const factors = new Reflections(
      columnsOf(this.#r).map((column, index) =>
        stack(column, index, Math.sqrt(damping) * (weights[index] || 1)),
      ),
    );
    return solveUpper(factors.r, factors.applyTransposed(stack(this.#target, 0, 0)).slice(0, size));
  }

  /** How far a step moves the model's values. */
  effect(step: Float64Array): number {
    return rootOfSquares(rowsOf(this.#r).map((row) => accurateDot(row, step)));
  }

  /** The share of the squared misfit that a step should remove. */
  promise(step: Float64Array, misfit: number): number {
    const moves = rowsOf(this.#r).map((row) => accurateDot(row, step) / misfit);
    const gains = moves.map((move, row) => (2 * this.#target[row]) / misfit - move);
    return accurateDot(moves, gains);
  }
}

const LEAST_DAMPING = 1e-28;

/** A step that shrinks a parameter's effect by this much has led onto a plateau, from which there is no way back. */
const COLLAPSE = 1e-3;

const moved = ({ parameters }: Fit, step: Float64Array): Float64Array =>
  parameters.map((value, index) => value + step[index]);

/** Takes damped steps until none can lower the misfit by more than its rounding noise. */
function* descend(
  start: Fit,
  y: Floats,
  derivatives: Differentiator,
  maxIter: number,
): ModelSearch<{ fit: Fit; hasStopped: boolean }> {
  let fit = start;
  let linear = new Linearization(yield* derivatives.columns(fit, "rough"), fit.residuals);
  let weights = linear.lengths;
  let damping = 1e-3;
  let growth = 2;
  for (let count = 0; count < maxIter; ) {
    const step = linear.step(damping, weights);
    const promise = linear.promise(step, fit.misfit);
    if (!(promise > 4 * EPSILON)) {
      // Damping and weights from far away can stall a step that is still worth taking.
      const isStale = growth === 2 && damping > LEAST_DAMPING && fit.misfit > 0;
      if (!isStale) return { fit, hasStopped: true };
      [damping, weights] = [Math.max(damping * 1e-4, LEAST_DAMPING), linear.lengths];
      continue;
    }
    const trial = yield* fitAt(moved(fit, step), y);
    const gain = (1 - (trial.misfit / fit.misfit) ** 2) / promise;
    const next =
      gain > 1e-4 && new Linearization(yield* derivatives.columns(trial, "rough"), trial.residuals);
    if (!next || hasCollapsed(linear, next, trial.misfit / fit.misfit)) {
      damping *= growth;
      growth *= 2;
      continue;
    }
    [fit, linear] = [trial, next];
    weights = weights.map((weight, index) => Math.max(weight, next.lengths[index]));
    // Nielsen's (1999) rule.
    damping = Math.max(damping * Math.max(1 / 3, 1 - (2 * gain - 1) ** 3), LEAST_DAMPING);
    growth = 2;
    count++;
  }
  return { fit, hasStopped: false };
}

/** Effects may shrink in step with the misfit, as when a far too large amplitude comes down. */
function hasCollapsed(before: Linearization, after: Linearization, misfitRatio: number): boolean {
  const least = COLLAPSE * misfitRatio;
  return (
    misfitRatio > COLLAPSE && after.lengths.some((length, index) => length < least * before.lengths[index])
  );
}

const MOST_POLISHING_STEPS = 60;

/**
 * The misfit is flat at its minimum, and so locates it to only half the digits. Its gradient locates it to
 * nearly all: this takes undamped steps for as long as they shrink.
 */
function* polish(start: Fit, y: Floats, derivatives: Differentiator): ModelSearch<Fit> {
  const worstMisfit = start.misfit * (1 + 1e-9) + 8 * EPSILON * rootOfSquares(y);
  let [previous, fit] = [start, start];
  let lastEffect = Infinity;
  for (let count = 0; count < MOST_POLISHING_STEPS && fit.misfit > 0; count++) {
    const linear = new Linearization(yield* derivatives.columns(fit, "fine"), fit.residuals);
    const step = linear.step(LEAST_DAMPING, linear.lengths);
    const effect = linear.effect(step);
    if (!(effect < lastEffect)) return previous;
    const trial = yield* fitAt(moved(fit, step), y);
    if (!(trial.misfit <= worstMisfit)) break;
    [previous, fit, lastEffect] = [fit, trial, effect];
  }
  return fit;
}

/** A misfit below this share of the data's spread is a fit, whatever the model's slopes are. */
const EXACT_ENOUGH = 1e-6;

/** At a minimum, the residuals are at right angles to each parameter's effect, to within this cosine. */
const STEEPEST_COSINE = 0.01;

/** A parameter whose whole size moves the model by less than this share of the misfit is on a plateau. */
const FAINTEST_EFFECT = 1e-9;

/** A descent also ends on a plateau, and at the edge of the model's domain. */
function isMinimum(
  fit: Fit,
  y: Floats,
  columns: readonly Float64Array[],
  derivatives: Differentiator,
): boolean {
  if (fit.misfit <= EXACT_ENOUGH * rootOfSquares(centred(y)) + 64 * EPSILON * rootOfSquares(y)) return true;
  const direction = fit.residuals.map((residual) => residual / fit.misfit);
  return columns.every((column, index) => {
    const length = rootOfSquares(column);
    const size = Math.max(Math.abs(fit.parameters[index]), derivatives.stepFor(index));
    const isSteep = Math.abs(accurateDot(column, direction)) > STEEPEST_COSINE * length;
    return !isSteep && length * size > FAINTEST_EFFECT * fit.misfit;
  });
}

export function* searchCurveFit(
  start: Floats,
  y: Floats,
  { maxIter = 2000 }: CurveFitOptions = {},
): ModelSearch<CurveFit> {
  if (start.length === 0) refuse("there are no parameters");
  if (y.length < start.length)
    refuse(`${start.length} parameters need as many observations, not ${y.length}`);
  requireFinite(start, "p0");
  requireFinite(y, "y");
  requireCount(maxIter, "the iteration limit");
  reserve(start.length * y.length);
  const first = yield* fitAt(new Float64Array(start), y);
  requireFinite(first.values, "the model at p0");

  const derivatives = new Differentiator(first.parameters);
  const { fit: rough, hasStopped } = yield* descend(first, y, derivatives, maxIter);
  const fit = hasStopped ? yield* polish(rough, y, derivatives) : rough;
  const columns = yield* derivatives.columns(fit, "fine");
  const problem = new LeastSquares(columns);
  const noise = y.length > start.length ? rootOfSquares(fit.residuals, y.length - start.length) : NaN;
  return {
    parameters: fit.parameters,
    standardErrors: problem.hasFullRank
      ? problem.unitErrors().map((error) => error * noise)
      : mapFloats(start, () => Infinity),
    resnorm: accurateDot(fit.residuals, fit.residuals),
    converged: hasStopped && isMinimum(fit, y, columns, derivatives),
  };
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
