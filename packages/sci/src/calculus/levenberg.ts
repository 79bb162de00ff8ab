/** Nonlinear least squares by the Levenberg-Marquardt method, scaled as in Moré (1978). */

import { accurateDot, rootOfSquares } from "../core/compensated.ts";
import { requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { EPSILON, mapFloats, tabulate } from "../core/floats.ts";
import { Reflections } from "../linear/householder.ts";
import type { Matrix } from "../linear/matrix.ts";
import { columnsOf, rowsOf } from "../linear/matrix.ts";
import { solveUpper } from "../linear/triangular.ts";
import type { Bounds } from "./bounds.ts";
import type { Differentiator, ModelPoint, ModelSearch } from "./jacobian.ts";

export interface MisfitProblem {
  readonly y: Floats;
  readonly derivatives: Differentiator;
  readonly bounds: Bounds;
}

export interface Fit extends ModelPoint {
  readonly residuals: Float64Array;
  /** The length of the residuals. NaN where the model is undefined. */
  readonly misfit: number;
}

export function* fitAt(parameters: Float64Array, y: Floats): ModelSearch<Fit> {
  const values = yield parameters;
  const residuals = mapFloats(y, (value, index) => value - values[index]);
  return { parameters, values, residuals, misfit: rootOfSquares(residuals) };
}

/** Whether a parameter is at a bound, and the fit would improve only beyond it. */
export function isPinned(
  { parameters, residuals }: Fit,
  column: Floats,
  index: number,
  bounds: Bounds,
): boolean {
  const value = parameters[index];
  return bounds.blocks(index, value, 0) && bounds.blocks(index, value, accurateDot(column, residuals));
}

/** The model's linear approximation at one point, reduced by QR so that each damped step is cheap. */
class Linearization {
  readonly lengths: number[];
  readonly #r: Matrix;
  readonly #target: Float64Array;

  constructor(columns: readonly Float64Array[], fit: Fit, bounds: Bounds) {
    const factors = new Reflections(
      columns.map((column, index) =>
        isPinned(fit, column, index, bounds) ? new Float64Array(column.length) : column.slice(),
      ),
    );
    this.lengths = columns.map((column) => rootOfSquares(column));
    this.#r = factors.r;
    this.#target = factors.applyTransposed(fit.residuals.slice()).slice(0, columns.length);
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

const moved = ({ parameters }: Fit, step: Float64Array, bounds: Bounds): Float64Array =>
  bounds.nearest(parameters.map((value, index) => value + step[index]));

/** Takes damped steps until none can lower the misfit by more than its rounding noise. */
function* descend(
  start: Fit,
  { y, derivatives, bounds }: MisfitProblem,
  maxIter: number,
): ModelSearch<{ fit: Fit; hasStopped: boolean }> {
  let fit = start;
  let linear = new Linearization(yield* derivatives.columns(fit, "rough"), fit, bounds);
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
    const trial = yield* fitAt(moved(fit, step, bounds), y);
    // A bound may have cut the step short.
    const from = fit.parameters;
    const taken = step.map((move, at) =>
      bounds.allows(at, from[at] + move) ? move : trial.parameters[at] - from[at],
    );
    const gain = (1 - (trial.misfit / fit.misfit) ** 2) / Math.abs(linear.promise(taken, fit.misfit));
    const next = gain > 1e-4 && new Linearization(yield* derivatives.columns(trial, "rough"), trial, bounds);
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
function* polish(start: Fit, { y, derivatives, bounds }: MisfitProblem): ModelSearch<Fit> {
  const worstMisfit = start.misfit * (1 + 1e-9) + 8 * EPSILON * rootOfSquares(y);
  let [previous, fit] = [start, start];
  let lastEffect = Infinity;
  for (let count = 0; count < MOST_POLISHING_STEPS && fit.misfit > 0; count++) {
    const linear = new Linearization(yield* derivatives.columns(fit, "fine"), fit, bounds);
    const step = linear.step(LEAST_DAMPING, linear.lengths);
    const effect = linear.effect(step);
    if (!(effect < lastEffect)) return previous;
    const trial = yield* fitAt(moved(fit, step, bounds), y);
    if (!(trial.misfit <= worstMisfit)) break;
    [previous, fit, lastEffect] = [fit, trial, effect];
  }
  return fit;
}

/** It has stopped unless it ran out of steps. That alone does not make it a minimum. */
export function* leastMisfit(
  start: Float64Array,
  problem: MisfitProblem,
  maxIter: number,
): ModelSearch<{ fit: Fit; hasStopped: boolean }> {
  const first = yield* fitAt(start, problem.y);
  requireFinite(first.values, "the model at p0");
  const { fit, hasStopped } = yield* descend(first, problem, maxIter);
  return { fit: hasStopped ? yield* polish(fit, problem) : fit, hasStopped };
}
