/** Minimization under bounds, equalities and inequalities. */

import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { concatenated, largestMagnitude } from "../core/floats.ts";
import type { Search } from "../core/search.ts";
import { runSearch, withAnswers } from "../core/search.ts";
import type { BoundOptions } from "./bounds.ts";
import { Bounds } from "./bounds.ts";
import type { ModelPoint, ModelSearch } from "./jacobian.ts";
import { Differentiator } from "./jacobian.ts";
import type { MinimizeOptions, Minimum } from "./minimize.ts";
import { settingsOf } from "./minimize.ts";
import { Descent } from "./quadratic-steps.ts";

export interface ConstrainedMinimum extends Minimum<Float64Array> {
  /** By how much the worst constraint is missed. */
  violation: number;
}

export interface Evaluation {
  readonly fval: number;
  /** Values that must be 0, and values that must not be above 0. */
  readonly eq: Floats;
  readonly ineq: Floats;
}

/** The work of a step grows with the fourth power of this. */
const MOST_VARIABLES = 200;

/** The differences' steps are this much smaller than the distance over which the slopes change. */
const STEPS_IN_SIZE = 1e4;

const MOST_RESCALINGS = 40;

/** For a variable that is zero and has no slope: about how far it must go to change some value by its own size. */
function* sizeWithoutSlope(
  { parameters, values }: ModelPoint,
  at: number,
  bounds: Bounds,
): ModelSearch<number> {
  function* isFar(distance: number): ModelSearch<boolean> {
    const moved = yield bounds.nearest(parameters.with(at, bounds.upper[at] > 0 ? distance : -distance));
    return values.some((value, row) => value !== 0 && !(Math.abs(moved[row] - value) <= Math.abs(value)));
  }
  const startsFar = yield* isFar(1);
  for (let count = 1; count <= MOST_RESCALINGS; count++) {
    const distance = 8 ** (startsFar ? -count : count);
    if ((yield* isFar(distance)) !== startsFar) return startsFar ? distance : distance / 8;
  }
  return 1;
}

function* minimize(
  first: ModelPoint,
  equalities: number,
  bounds: Bounds,
  settings: Required<MinimizeOptions>,
): ModelSearch<ConstrainedMinimum> {
  const derivatives = new Differentiator(first.parameters, bounds);
  const columns = yield* derivatives.columns(first, "rough");
  const firstSizes = new Float64Array(columns.length);
  for (const [at, value] of first.parameters.entries()) {
    const seen = largestMagnitude(columns[at]) > 0 ? STEPS_IN_SIZE * derivatives.stepFor(at) : 0;
    const size = Math.max(Math.abs(value), seen) || (yield* sizeWithoutSlope(first, at, bounds));
    firstSizes[at] = Math.min(size, bounds.upper[at] - bounds.lower[at] || 1);
  }
  const descent = new Descent(equalities, bounds, derivatives, settings);
  const result = ({ parameters, values }: ModelPoint, converged: boolean): ConstrainedMinimum => ({
    x: parameters,
    fval: values[0],
    violation: largestMagnitude(descent.misses(values)),
    converged,
  });

  // A poor estimate of the curvature can also make the steps die away, so a fresh start must confirm each end.
  for (let start = first, wasSettled = false, round = 0; ; round++) {
    const from = start.parameters;
    const sizes = firstSizes.map((size, at) => Math.max(size, Math.abs(from[at])));
    const { end, hasSettled } = yield* descent.run(start, sizes);
    if (descent.stepsLeft < 0) return result(end, false);
    const hasMoved = end.parameters.some(
      (value, at) => Math.abs(value - from[at]) > Math.sqrt(settings.tol) * sizes[at],
    );
    wasSettled = hasSettled || (wasSettled && !hasMoved);
    start = end;
    if (hasMoved) continue;
    if (!descent.isFeasible(end)) return result(end, false);
    const { better, isFlat } = yield* descent.survey(end);
    if (!better) return result(end, wasSettled && !(isFlat && round === 0));
    start = better;
  }
}

export function* searchConstrained(
  start: Floats,
  options: MinimizeOptions & BoundOptions = {},
): Search<ConstrainedMinimum, Float64Array, Evaluation> {
  if (start.length === 0) refuse("x0 is empty");
  if (start.length > MOST_VARIABLES)
    refuse(`there can be at most ${MOST_VARIABLES} variables, not ${start.length}`);
  requireFinite(start, "x0");
  const settings = settingsOf(start.length, { ...options, maxIter: options.maxIter ?? 1000 });
  const bounds = new Bounds(start.length, options);
  const parameters = bounds.nearest(start);
  const first = yield parameters;
  const valuesOf = ({ fval, eq, ineq }: Evaluation): Float64Array => {
    if (eq.length !== first.eq.length || ineq.length !== first.ineq.length)
      refuse("eq and ineq must give as many values at every point");
    return concatenated([[fval], eq, ineq]);
  };
  for (const [name, values] of Object.entries({ f: [first.fval], eq: first.eq, ineq: first.ineq }))
    requireFinite(values, `${name} at x0`);
  return yield* withAnswers(
    minimize({ parameters, values: valuesOf(first) }, first.eq.length, bounds, settings),
    valuesOf,
  );
}

export interface ConstraintOptions extends MinimizeOptions, BoundOptions {
  /** Values that must be 0, and values that must not be above 0. */
  eq?: (x: Float64Array) => Floats;
  ineq?: (x: Float64Array) => Floats;
}

/** A local minimum of a smooth function. It is never called outside the bounds. */
export function fmincon(
  f: (x: Float64Array) => number,
  start: Floats,
  options: ConstraintOptions = {},
): ConstrainedMinimum {
  const { eq, ineq } = options;
  return runSearch(searchConstrained(start, options), (x) => ({
    fval: f(x),
    eq: eq?.(x) ?? [],
    ineq: ineq?.(x) ?? [],
  }));
}
