/** Finds where functions of the solution pass through zero. */

import { brent } from "../core/brent.ts";
import { reserve } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import type { OdeSearch, Point, State, Stepper } from "./stepper.ts";

export interface EventRule {
  /** Whether the solution ends there. */
  terminal?: boolean;
  /** 1 counts only a rise through zero, and -1 only a fall. Both count by default. */
  direction?: number;
}

export interface Crossing {
  readonly event: number;
  readonly at: Point;
}

function* levelOf(event: number, { t, y }: State): OdeSearch<number> {
  const [level] = yield { t, y, event };
  return Number.isNaN(level) ? refuse(`event ${event} is NaN at t = ${t}`) : level;
}

export class EventWatch {
  readonly found: Crossing[] = [];
  #levels: number[] | undefined;

  constructor(
    private readonly rules: readonly EventRule[],
    private readonly stepper: Stepper,
  ) {}

  /** Notes the crossings within a step. Gives the point at which one ends the solution, if any does. */
  *check(from: Point, to: Point): OdeSearch<Point | undefined> {
    const before = this.#levels ?? (yield* this.#levelsAt(from));
    const after = yield* this.#levelsAt(to);
    this.#levels = after;
    const crossings: Crossing[] = [];
    for (const [event, { direction = 0 }] of this.rules.entries()) {
      const side = Math.sign(before[event]);
      if (side === 0 || side === Math.sign(after[event]) || side * direction > 0) continue;
      crossings.push({ event, at: yield* this.#locate(event, [from, to], [before[event], after[event]]) });
    }
    for (const crossing of crossings.sort((a, b) => Math.abs(a.at.t - from.t) - Math.abs(b.at.t - from.t))) {
      reserve(this.found.push(crossing) * from.y.length);
      if (this.rules[crossing.event].terminal) return crossing.at;
    }
    return undefined;
  }

  *#levelsAt(state: State): OdeSearch<number[]> {
    const levels: number[] = [];
    for (const event of this.rules.keys()) levels.push(yield* levelOf(event, state));
    return levels;
  }

  /** Takes the step again to each time that is tried, so that the result has no error of interpolation. */
  *#locate(event: number, [from, to]: Point[], levels: number[]): OdeSearch<Point> {
    const tried = new Map([from, to].map((point) => [point.t, point]));
    const search = brent({ x: from.t, y: levels[0] }, { x: to.t, y: levels[1] });
    let next = search.next();
    while (!next.done) {
      const trial = yield* this.stepper.attempt(from, next.value);
      if (trial.error === Infinity) refuse(`event ${event} cannot be located near t = ${next.value}`);
      tried.set(next.value, trial.to);
      next = search.next(yield* levelOf(event, trial.to));
    }
    return tried.get(next.value) as Point;
  }
}
