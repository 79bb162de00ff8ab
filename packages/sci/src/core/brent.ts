import { refuse } from "./error.ts";
import { EPSILON, midpoint } from "./floats.ts";
import type { Search } from "./search.ts";

export interface Sample {
  readonly x: number;
  readonly y: number;
}

export function* sampleAt(x: number): Search<Sample> {
  return { x, y: yield x };
}

/** Whether a root lies between two samples, or at one. */
export const brackets = (a: Sample, b: Sample): boolean => Math.sign(a.y) * Math.sign(b.y) <= 0;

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
export const PATIENCE = 60;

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
