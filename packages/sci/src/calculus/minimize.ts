import { refuse, requireCount } from "../core/error.ts";
import { between, clamp, EPSILON, midpoint } from "../core/floats.ts";
import { runSearch, type Search } from "../core/search.ts";

export interface Minimum<Point> {
  x: Point;
  fval: number;
  converged: boolean;
}

export interface MinimizeOptions {
  /** How closely x is located: absolutely, or relative to an x below 1. 1e-8 by default. */
  tol?: number;
  /** 2000 for each variable by default. */
  maxIter?: number;
}

export interface Trial<Point> {
  readonly x: Point;
  readonly fval: number;
}

export function settingsOf(
  variables: number,
  { tol = 1e-8, maxIter = 2000 * variables }: MinimizeOptions,
): Required<MinimizeOptions> {
  if (!(tol >= 0)) refuse(`tol must be zero or more, not ${tol}`);
  requireCount(maxIter, "the iteration limit");
  return { tol, maxIter };
}

/** NaN counts as infinitely high, so that a search turns back from where the function is undefined. */
export function* tryPoint<Point>(x: Point): Search<Trial<Point>, Point> {
  const fval = yield x;
  return { x, fval: Number.isNaN(fval) ? Infinity : fval };
}

/** A minimum nearer to zero than this share of the interval counts as being at zero. */
const SMALLEST_SHARE = 1e-40;

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** The step from `best` to the vertex of the parabola through three trials. */
function parabolicStep(best: Trial<number>, second: Trial<number>, third: Trial<number>): number {
  const r = (best.x - second.x) * (best.fval - third.fval);
  const q = (best.x - third.x) * (best.fval - second.fval);
  return ((best.x - third.x) * q - (best.x - second.x) * r) / (2 * (r - q));
}

/** Brent's (1973) method: parabolic steps while they pay, and golden sections otherwise. */
export function* searchInterval(
  a: number,
  b: number,
  options: MinimizeOptions = {},
): Search<Minimum<number>> {
  if (!(a <= b && Number.isFinite(b - a)))
    refuse(`the bounds must be finite and ascending, not ${a} and ${b}`);
  const { tol, maxIter } = settingsOf(1, options);
  const largestUnit = Math.min(1, b - a);
  let [low, high] = [a, b];
  let best = yield* tryPoint(between(a, b, GOLDEN_SECTION));
  let [second, third] = [best, best];
  let [step, stepBefore] = [0, 0];
  for (let count = 0; ; count++) {
    const unit = clamp(Math.abs(best.x), SMALLEST_SHARE * largestUnit, largestUnit);
    const least = Math.max((tol / 3) * unit, Number.MIN_VALUE) + 2 * EPSILON * Math.abs(best.x);
    const converged = Math.max(best.x - low, high - best.x) <= 2 * least;
    if (converged || count === maxIter) return { ...best, converged: converged && best.fval < Infinity };

    const room = best.x < midpoint(low, high) ? high - best.x : low - best.x;
    const proposed = parabolicStep(best, second, third);
    const margin = Math.min(best.x + proposed - low, high - best.x - proposed);
    if (Math.abs(stepBefore) > least && Math.abs(proposed) < Math.abs(stepBefore) / 2 && margin > 0) {
      [stepBefore, step] = [step, margin < 2 * least ? Math.sign(room) * least : proposed];
    } else {
      [stepBefore, step] = [room, GOLDEN_SECTION * room];
    }

    const trial = yield* tryPoint(best.x + (step < 0 ? -1 : 1) * Math.max(Math.abs(step), least));
    const isBetter = trial.fval <= best.fval;
    const [winner, loser] = isBetter ? [trial, best] : [best, trial];
    if (loser.x < winner.x) low = loser.x;
    else high = loser.x;
    if (isBetter || trial.fval <= second.fval || second === best)
      [best, second, third] = [winner, loser, second];
    else if (trial.fval <= third.fval || third === best || third === second) third = trial;
  }
}

/** A local minimum of f between a and b. */
export function fminbnd(
  f: (x: number) => number,
  a: number,
  b: number,
  options?: MinimizeOptions,
): Minimum<number> {
  return runSearch(searchInterval(a, b, options), f);
}
