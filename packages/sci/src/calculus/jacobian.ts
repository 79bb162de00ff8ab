/** Derivatives of a model by central differences, with steps that suit each parameter whatever its scale. */
import { rootOfSquares } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import { EPSILON } from "../core/floats.ts";
import type { Search } from "../core/search.ts";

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
): ModelSearch<Difference> {
  const [high, low] = [parameters[index] + step, parameters[index] - step];
  const above = yield parameters.with(index, high);
  const below = yield parameters.with(index, low);
  // At the edge of the model's domain, only one side exists.
  const slopeAt = (value: number, point: number): number => {
    if (!Number.isFinite(below[point])) return (above[point] - value) / step;
    if (!Number.isFinite(above[point])) return (value - below[point]) / step;
    return (above[point] - below[point]) / (high - low);
  };
  const slopes = values.map(slopeAt);
  const bend = rootOfSquares(values.map((value, point) => above[point] - value + (below[point] - value)));
  return { slopes, change: 2 * step * rootOfSquares(slopes), bend };
}

export class Differentiator {
  readonly #steps: Float64Array;

  constructor(start: Float64Array) {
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
      let column = yield* this.#settledSlopes(at, index);
      if (quality === "fine") {
        // Richardson extrapolation cancels the error of second order.
        const { slopes: wide, bend } = yield* difference(at, index, 2 * this.#steps[index]);
        if (Number.isFinite(bend)) column = column.map((slope, point) => slope + (slope - wide[point]) / 3);
      }
      if (!column.every(Number.isFinite)) {
        refuse(`the model has no finite derivative by parameter ${index} at ${at.parameters[index]}`);
      }
      columns.push(column);
    }
    return columns;
  }

  /** Lengthens or shortens a parameter's step until neither rounding nor curvature spoils the difference. */
  *#settledSlopes(at: ModelPoint, index: number): ModelSearch<Float64Array> {
    const size = rootOfSquares(at.values);
    const shortest = 64 * EPSILON * Math.abs(at.parameters[index]);
    const isTooLong = ({ change, bend }: Difference): boolean =>
      !(bend <= SHARPEST_BEND * change + 16 * EPSILON * size);
    const first = Math.max(this.#steps[index], shortest);
    let step = first;
    let current = yield* difference(at, index, step);
    const isShortening = isTooLong(current);
    for (let count = 0; count < MOST_ADJUSTMENTS; count++) {
      const next = isShortening ? step / 8 : step * 8;
      if (isShortening ? !isTooLong(current) || next < shortest : current.change > FAINTEST_CHANGE * size)
        break;
      const trial = yield* difference(at, index, next);
      if (!isShortening && isTooLong(trial)) break;
      [step, current] = [next, trial];
    }
    // A parameter that has no effect here says nothing of what step will suit it elsewhere.
    this.#steps[index] = current.change === 0 ? first : step;
    return current.slopes;
  }
}
