/** Derivatives of a model by central differences, with steps that suit each parameter whatever its scale. */

import { rootOfSquares } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import { EPSILON } from "../core/floats.ts";
import type { Search } from "../core/search.ts";
import type { Bounds } from "./bounds.ts";

/** Yields parameters, and is given the model's value at every data point. */
export type ModelSearch<Result> = Search<Result, Float64Array, Float64Array>;

export interface ModelPoint {
  readonly parameters: Float64Array;
  readonly values: Float64Array;
}

interface Difference {
  readonly slopes: Float64Array;
  /** The sizes of the first and second differences. */
  readonly change: number;
  readonly bend: number;
}

/** Relative to the model's values, a change below this has lost too many digits to rounding. */
const FAINTEST_CHANGE = 1e-5;

/** Relative to the change, a bend above this means that the step is too long. */
const SHARPEST_BEND = 1e-3;

const MOST_ADJUSTMENTS = 24;

function* difference(
  { parameters, values }: ModelPoint,
  index: number,
  step: number,
  bounds: Bounds,
): ModelSearch<Difference> {
  function* valuesAt(value: number): ModelSearch<Float64Array> {
    return bounds.allows(index, value) ? yield parameters.with(index, value) : values.map(() => NaN);
  }
  const [high, low] = [parameters[index] + step, parameters[index] - step];
  const above = yield* valuesAt(high);
  const below = yield* valuesAt(low);
  const summary = (slopes: Float64Array, bends: Float64Array): Difference => ({
    slopes,
    change: 2 * step * rootOfSquares(slopes),
    bend: rootOfSquares(bends),
  });
  const [hasAbove, hasBelow] = [above, below].map((side) => side.every(Number.isFinite));
  if (hasAbove === hasBelow) {
    return summary(
      above.map((value, point) => (value - below[point]) / (high - low)),
      values.map((value, point) => above[point] - value + (below[point] - value)),
    );
  }
  // At a bound, or the edge of the model's domain, both further points lie to one side.
  const [near, reach] = hasAbove ? [above, high - parameters[index]] : [below, low - parameters[index]];
  const far = yield* valuesAt(parameters[index] + 2 * reach);
  const bends = values.map((value, point) => far[point] - near[point] - (near[point] - value));
  return summary(
    values.map((value, point) => (near[point] - value - bends[point] / 2) / reach),
    bends,
  );
}

export class Differentiator {
  readonly #steps: Float64Array;

  constructor(
    start: Float64Array,
    private readonly bounds: Bounds,
    /** For values that are small by cancellation: the size of the terms, whose rounding they carry. */
    private readonly termSize = 0,
  ) {
    this.#steps = start.map((value) => 1e-4 * (Math.abs(value) || 1));
  }

  /** The distance over which the model was last seen to be nearly linear in a parameter. */
  stepFor(index: number): number {
    return this.#steps[index];
  }

  /** The columns of the Jacobian. "fine" ones take twice the evaluations, and have some twelve digits. */
  *columns(at: ModelPoint, quality: "rough" | "fine"): ModelSearch<Float64Array[]> {
    const columns: Float64Array[] = [];
    for (let index = 0; index < at.parameters.length; index++) {
      if (this.bounds.lower[index] === this.bounds.upper[index]) {
        columns.push(new Float64Array(at.values.length));
        continue;
      }
      let column = yield* this.#settledSlopes(at, index);
      if (quality === "fine") {
        // Richardson extrapolation cancels the error of second order.
        const { slopes: wide, bend } = yield* difference(at, index, 2 * this.#steps[index], this.bounds);
        if (Number.isFinite(bend)) column = column.map((slope, point) => slope + (slope - wide[point]) / 3);
      }
      if (!column.every(Number.isFinite)) {
        refuse(`the function has no finite derivative by parameter ${index} at ${at.parameters[index]}`);
      }
      columns.push(column);
    }
    return columns;
  }

  /** Lengthens or shortens a parameter's step until neither rounding nor curvature spoils the difference. */
  *#settledSlopes(at: ModelPoint, index: number): ModelSearch<Float64Array> {
    const size = Math.max(rootOfSquares(at.values), this.termSize);
    const shortest = 64 * EPSILON * Math.abs(at.parameters[index]);
    const isTooLong = ({ change, bend }: Difference): boolean =>
      !(bend <= SHARPEST_BEND * change + 16 * EPSILON * size);
    const first = Math.max(this.#steps[index], shortest);
    let step = first;
    let current = yield* difference(at, index, step, this.bounds);
    const isShortening = isTooLong(current);
    for (let count = 0; count < MOST_ADJUSTMENTS; count++) {
      const next = isShortening ? step / 8 : step * 8;
      if (isShortening ? !isTooLong(current) || next < shortest : current.change > FAINTEST_CHANGE * size)
        break;
      const trial = yield* difference(at, index, next, this.bounds);
      if (!isShortening && isTooLong(trial)) break;
      [step, current] = [next, trial];
    }
    // A parameter that has no effect here says nothing of what step will suit it elsewhere.
    this.#steps[index] = current.change === 0 ? first : step;
    return current.slopes;
  }
}
