/** Systems of equations, as least squares whose misfit must reach zero. */

import { reserve } from "../core/budget.ts";
import { refuse, requireCount, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { EPSILON, scaleOf } from "../core/floats.ts";
import type { Search } from "../core/search.ts";
import { runSearch, withAnswers } from "../core/search.ts";
import { Bounds } from "./bounds.ts";
import type { ModelPoint, ModelSearch } from "./jacobian.ts";
import { Differentiator } from "./jacobian.ts";
import { leastMisfit } from "./levenberg.ts";

export interface Root {
  x: Float64Array;
  fval: Float64Array;
  converged: boolean;
}

/** At a root, an equation's value is below this share of what nudging the unknowns does to it. */
const NEGLIGIBLE = 1e-7;
const NUDGE = 1e-3;

/** The most that each value changes when any one unknown is moved. */
function* variations({ parameters, values }: ModelPoint, nudges: Floats): ModelSearch<Float64Array> {
  const largest = new Float64Array(values.length);
  for (const [index, nudge] of nudges.entries()) {
    for (const step of [-nudge, nudge]) {
      const moved = yield parameters.with(index, parameters[index] + step);
      for (const [row, value] of values.entries()) {
        if (Number.isFinite(moved[row])) largest[row] = Math.max(largest[row], Math.abs(moved[row] - value));
      }
    }
  }
  return largest;
}

const nudgesAt = (x: Float64Array): Float64Array => x.map((value) => NUDGE * (Math.abs(value) || 1));

function* pointAt(parameters: Float64Array): ModelSearch<ModelPoint> {
  return { parameters, values: yield parameters };
}

/** An exact zero may be only the underflow of a function that never reaches it. */
function* isRoot(point: ModelPoint, nudges: Floats, firstNudges: Floats): ModelSearch<boolean> {
  const near = yield* variations(point, nudges);
  const far = yield* variations(point, firstNudges);
  return point.values.every((value, row) =>
    value === 0 ? near[row] + far[row] > 0 : Math.abs(value) < NEGLIGIBLE * near[row],
  );
}

function* descendFrom(
  start: ModelPoint,
  maxIter: number,
): ModelSearch<{ end: Float64Array; hasStopped: boolean }> {
  const { parameters, values } = start;
  // Each equation gets a unit of its own, or the large ones would drown the small.
  const changes = yield* variations(start, nudgesAt(parameters));
  const units = changes.map((change, row) => scaleOf(Math.max(change / NUDGE, Math.abs(values[row]))));
  const bounds = new Bounds(parameters.length);
  const problem = {
    y: new Float64Array(values.length),
    derivatives: new Differentiator(parameters, bounds, 1),
    bounds,
  };
  const inUnits = (found: Float64Array): Float64Array => found.map((value, row) => value / units[row]);
  const { fit, hasStopped } = yield* withAnswers(leastMisfit(parameters, problem, maxIter), inUnits);
  return { end: fit.parameters, hasStopped };
}

/** Units from a far start can be too coarse for the root, so they are taken again where a descent ends. */
const MOST_DESCENTS = 8;

/** An unknown that has shrunk to this share of its start may be zero, which a multiple root never quite reaches. */
const VANISHED = 1e-6;

const ROUNDING = 64 * EPSILON;

function* solve(start: Float64Array, maxIter: number): ModelSearch<Root> {
  let point = yield* pointAt(start);
  requireFinite(point.values, "f at x0");
  const firstNudges = nudgesAt(start);
  for (let count = 0; count < MOST_DESCENTS; count++) {
    const { end, hasStopped } = yield* descendFrom(point, maxIter);
    const rounded = end.map((value, at) =>
      NUDGE * Math.abs(value) < VANISHED * firstNudges[at] ? 0 : value,
    );
    const nudges = end.map((value) => NUDGE * value);
    point = yield* pointAt(end);
    for (const candidate of [point, yield* pointAt(rounded)]) {
      const { parameters: x, values: fval } = candidate;
      if (yield* isRoot(candidate, nudges, firstNudges)) return { x, fval, converged: true };
    }
    if (!hasStopped) break;
  }
  // At a root of zero, a formula such as sin(x + pi) leaves rounding that nudging so small an x cannot change.
  const blur = yield* variations(
    point,
    point.parameters.map((value, at) => ROUNDING * (Math.abs(value) + firstNudges[at] / NUDGE)),
  );
  const converged = point.values.every((value, row) => Math.abs(value) < Math.min(ROUNDING, blur[row]));
  return { x: point.parameters, fval: point.values, converged };
}

export function searchForRoot(
  start: Floats,
  { maxIter = 2000 }: { maxIter?: number } = {},
): Search<Root, Float64Array, Floats> {
  if (start.length === 0) refuse("x0 is empty");
  requireFinite(start, "x0");
  requireCount(maxIter, "the iteration limit");
  reserve(start.length ** 2);
  return withAnswers(solve(new Float64Array(start), maxIter), (values: Floats) =>
    values.length === start.length
      ? new Float64Array(values)
      : refuse(`f must give ${start.length} values, one for each unknown, not ${values.length}`),
  );
}

/** A point near `start` at which all the values of f are zero. */
export function fsolve(f: (x: Float64Array) => Floats, start: Floats, options?: { maxIter?: number }): Root {
  return runSearch(searchForRoot(start, options), f);
}
