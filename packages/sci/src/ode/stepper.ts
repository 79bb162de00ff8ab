/** What the methods for differential equations have in common. */

import { rootOfSquares } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { EPSILON, tabulate } from "../core/floats.ts";
import type { Search } from "../core/search.ts";

export interface State {
  readonly t: number;
  readonly y: Float64Array;
}

/** Asks for the derivatives; or, with `event`, for the one value of that event's function. */
export interface Query extends State {
  readonly event?: number;
}

export type OdeSearch<Result> = Search<Result, Query, Floats>;

export interface Point extends State {
  readonly slope: Floats;
}

export interface Stepper {
  /** The power of the step with which the estimated error grows. */
  readonly order: number;
  /** What a problem that takes too many steps may need. */
  readonly advice: string;
  /** The error is in units of the tolerance, and infinite if the step failed. */
  attempt(from: Point, t: number): OdeSearch<{ to: Point; error: number }>;
}

export function* pointAt(state: State): OdeSearch<Point> {
  const slope = yield state;
  if (slope.length !== state.y.length) {
    refuse(`the function must give ${state.y.length} derivatives, one for each unknown, not ${slope.length}`);
  }
  // Copied, since a function may reuse its array.
  return { t: state.t, y: state.y, slope: slope.slice() };
}

export class Tolerance {
  readonly relative: number;

  constructor(
    relative: number,
    readonly absolute: Floats,
  ) {
    this.relative = Math.max(relative, 10 * EPSILON);
  }

  /** The size of a change to y, in units of the tolerance. */
  measure(change: Floats, y: Floats, otherY: Floats = y): number {
    const ratios = tabulate(y.length, (index) => {
      const size = Math.max(Math.abs(y[index]), Math.abs(otherY[index]));
      return change[index] === 0 ? 0 : change[index] / (this.absolute[index] + this.relative * size);
    });
    return rootOfSquares(ratios, y.length);
  }

  /** As `measure`, for the error of a step. */
  ofStep(errors: Floats, from: State, to: State): number {
    const error = to.y.every(Number.isFinite) ? this.measure(errors, from.y, to.y) : NaN;
    return Number.isNaN(error) ? Infinity : error;
  }
}

/** The lists, added with these weights. */
export function weighted(weights: Floats, lists: readonly Floats[]): Float64Array {
  const total = new Float64Array(lists[0].length);
  for (let stage = 0; stage < weights.length; stage++) {
    const [weight, list] = [weights[stage], lists[stage]];
    for (let index = 0; index < total.length; index++) total[index] += weight * list[index];
  }
  return total;
}
