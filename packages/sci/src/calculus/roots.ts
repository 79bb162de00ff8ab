import { refuse } from "../core/error.ts";
import { EPSILON, midpoint } from "../core/floats.ts";
import { runSearch, type Search } from "../core/search.ts";

export interface Sample {
  readonly x: number;
  readonly y: number;
}

function* sampleAt(x: number): Search<Sample> {
  return { x, y: yield x };
}

/** Whether a root lies between two samples, or at one. */
const brackets = (a: Sample, b: Sample): boolean => Math.sign(a.y) * Math.sign(b.y) <= 0;

/** The step from `best` to where a line, or an inverse parabola, through the samples reaches zero. */
function interpolatedStep(previous: Sample, best: Sample, opposite: Sample): number {
  const secant = (other: Sample): number => (other.x - best.x) * (best.y / (best.y - other.y));
  if (previous === opposite) return secant(previous);
  const weight = opposite.y / (opposite.y - previous.y);
  return secant(previous) * weight + secant(opposite) * (1 - weight);
}

/** The middle of a bracket. One that spans many powers of ten is halved in its exponent, after zero is tried. */
function splitPoint(a: number, b: number): number {
  const [small, large] = Math.abs(a) < Math.abs(b) ? [a, b] : [b, a];
  if (Math.sign(a) * Math.sign(b) < 0) return 0;
  if (Math.abs(large) < 16 * Math.abs(small)) return midpoint(a, b);
  return Math.sign(large) * Math.sqrt(Math.abs(large)) * Math.sqrt(Math.abs(small) || Number.MIN_VALUE);
}

/** After this many steps, plain halving may be on a walk of a thousand more towards a root near zero. */
const PATIENCE = 60;

/** Brent's (1973) method, on samples that bracket a root: interpolation while it pays, and bisection otherwise. */
export function* brent(first: Sample, second: Sample): Search<number> {
  let [previous, best, opposite] = [first, second, first];
  let step = second.x - first.x;
  let stepBefore = step;
  for (let count = 0; ; count++) {
    if (Math.abs(opposite.y) < Math.abs(best.y)) [previous, best, opposite] = [best, opposite, best];
    const middle = midpoint(best.x, opposite.x);
    if (best.y === 0 || middle === best.x || middle === opposite.x) return best.x;

    const half = middle - best.x;
    const proposed = interpolatedStep(previous, best, opposite);
    const pays = Math.abs(best.y) < Math.abs(previous.y) && Math.abs(proposed) < Math.abs(stepBefore) / 2;
    const isInside = proposed / half >= 0 && proposed / half < 1.5;
    const least = Math.min(Math.abs(half), Math.max((EPSILON * Math.abs(best.x)) / 1.5, Number.MIN_VALUE));
    let x = count < PATIENCE ? middle : splitPoint(best.x, opposite.x);
    if (count < PATIENCE && pays && isInside && Math.abs(stepBefore) > least) {
      [stepBefore, step] = [step, proposed];
      x = best.x + Math.sign(half) * Math.max(Math.abs(proposed), least);
    } else {
      [stepBefore, step] = [half, half];
    }

    [previous, best] = [best, yield* sampleAt(x)];
    if (Number.isNaN(best.y)) refuse(`the function is NaN at ${x}`);
    if (brackets(previous, best)) {
      opposite = previous;
      step = best.x - previous.x;
      stepBefore = step;
    }
  }
}

/** Closes in on where a function stops being defined, in case it changes sign before that. */
function* bracketBeforeEdge(inside: Sample, outside: number): Search<[Sample, Sample] | undefined> {
  let [near, far] = [inside, outside];
  for (let count = 0; count < PATIENCE; count++) {
    const sample = yield* sampleAt(midpoint(near.x, far));
    if (brackets(near, sample)) return [near, sample];
    if (Number.isNaN(sample.y)) far = sample.x;
    else near = sample;
  }
  return undefined;
}

function* bracketAround(start: number): Search<[Sample, Sample]> {
  const centre = yield* sampleAt(start);
  if (Number.isNaN(centre.y)) refuse(`the function is NaN at the starting point ${start}`);
  if (centre.y === 0) return [centre, centre];
  const fronts = new Map([-1, 1].map((direction) => [direction, centre]));
  for (
    let reach = Math.max(Math.abs(start || 1) / 50, Number.MIN_VALUE * 4);
    fronts.size > 0;
    reach *= Math.SQRT2
  ) {
    for (const [direction, front] of fronts) {
      const x = start + direction * reach;
      const sample = Number.isFinite(x) ? yield* sampleAt(x) : undefined;
      if (sample && !Number.isNaN(sample.y)) {
        if (brackets(front, sample)) return [front, sample];
        fronts.set(direction, sample);
        continue;
      }
      const bracket = sample && (yield* bracketBeforeEdge(front, x));
      if (bracket) return bracket;
      fronts.delete(direction);
    }
  }
  return refuse(`found no sign change on either side of ${start}`);
}

export function* searchForZero(start: number | readonly [number, number]): Search<number> {
  if (![start].flat().every(Number.isFinite))
    refuse(`the starting point or interval must be finite, not ${start}`);
  if (typeof start === "number") return yield* brent(...(yield* bracketAround(start)));
  const a = yield* sampleAt(start[0]);
  const b = yield* sampleAt(start[1]);
  if (!brackets(a, b)) refuse(`the function must change sign, but is ${a.y} at ${a.x} and ${b.y} at ${b.x}`);
  return yield* brent(a, b);
}

/** A point where f changes sign: within an interval, or near a starting point. */
export function fzero(f: (x: number) => number, start: number | readonly [number, number]): number {
  return runSearch(searchForZero(start), f);
}
