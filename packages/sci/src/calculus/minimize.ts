import { reserve, spend } from "../core/budget.ts";
import { refuse, requireCount, requireFinite } from "../core/error.ts";
import { between, EPSILON, type Floats, largestMagnitude, midpoint, tabulate } from "../core/floats.ts";
import { runSearch, type Search } from "../core/search.ts";

export interface Minimum<Point> {
  x: Point;
  fval: number;
  converged: boolean;
}

export interface MinimizeOptions {
  /** How closely x is located. 1e-8 by default. */
  tol?: number;
  /** 2000 for each variable by default. */
  maxIter?: number;
}

interface Trial<Point> {
  readonly x: Point;
  readonly fval: number;
}

function settingsOf(
  variables: number,
  { tol = 1e-8, maxIter = 2000 * variables }: MinimizeOptions,
): Required<MinimizeOptions> {
  if (!(tol >= 0)) refuse(`tol must be zero or more, not ${tol}`);
  requireCount(maxIter, "the iteration limit");
  return { tol, maxIter };
}

/** NaN counts as infinitely high, so that a search turns back from where the function is undefined. */
function* tryPoint<Point>(x: Point): Search<Trial<Point>, Point> {
  const fval = yield x;
  return { x, fval: Number.isNaN(fval) ? Infinity : fval };
}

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
  const absolute = Math.max((tol / 3) * Math.min(1, b - a), Number.MIN_VALUE);
  let [low, high] = [a, b];
  let best = yield* tryPoint(between(a, b, GOLDEN_SECTION));
  let [second, third] = [best, best];
  let [step, stepBefore] = [0, 0];
  for (let count = 0; ; count++) {
    const least = absolute + 2 * EPSILON * Math.abs(best.x);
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

type Vertex = Trial<Float64Array>;

const byValue = (a: Vertex, b: Vertex): number => a.fval - b.fval || 0;

function* simplexAround(centre: Vertex): Search<Vertex[], Float64Array> {
  const simplex = [centre];
  for (const [index, value] of centre.x.entries()) {
    const step = Math.abs(value) > 0.005 ? 0.05 * value : 0.00025;
    simplex.push(yield* tryPoint(centre.x.with(index, value + step)));
  }
  return simplex.sort(byValue);
}

function hasCollapsed([best, ...others]: Vertex[], tol: number): boolean {
  const isNear = (value: number, index: number): boolean =>
    Math.abs(value - best.x[index]) <= tol + 4 * EPSILON * Math.abs(value);
  return others.every(({ x }) => x.every(isNear));
}

/** One Nelder-Mead step on a sorted simplex, with Gao and Han's (2012) coefficients, which suit many variables. */
function* improve(simplex: Vertex[]): Search<Vertex[], Float64Array> {
  const size = simplex.length - 1;
  const kept = simplex.slice(0, size);
  const [best, worst] = [simplex[0], simplex[size]];
  const n = Math.max(size, 2);
  spend(size * size);
  const centroid = tabulate(size, (index) => kept.reduce((total, { x }) => total + x[index], 0) / size);
  const tryBeyond = (amount: number): Search<Vertex, Float64Array> =>
    tryPoint(centroid.map((value, index) => value + amount * (value - worst.x[index])));

  const reflected = yield* tryBeyond(1);
  if (reflected.fval < best.fval) {
    const expanded = yield* tryBeyond(1 + 2 / n);
    return [...kept, expanded.fval < reflected.fval ? expanded : reflected];
  }
  if (reflected.fval < kept[size - 1].fval) return [...kept, reflected];

  const contracted = yield* tryBeyond((reflected.fval < worst.fval ? 1 : -1) * (0.75 - 0.5 / n));
  if (contracted.fval <= reflected.fval && contracted.fval < worst.fval) return [...kept, contracted];
  const shrunk = [best];
  for (const { x } of simplex.slice(1)) {
    shrunk.push(yield* tryPoint(x.map((value, index) => between(best.x[index], value, 1 - 1 / n))));
  }
  return shrunk;
}

export function* searchSimplex(
  start: Floats,
  options: MinimizeOptions = {},
): Search<Minimum<Float64Array>, Float64Array> {
  if (start.length === 0) refuse("the starting point is empty");
  requireFinite(start, "the starting point");
  reserve(start.length ** 2);
  const { tol, maxIter } = settingsOf(start.length, options);
  let simplex = yield* simplexAround(yield* tryPoint(new Float64Array(start)));
  let lastCollapse: number | undefined;
  for (let count = 0; count < maxIter && Number.isFinite(largestMagnitude(simplex[0].x)); count++) {
    if (hasCollapsed(simplex, tol)) {
      const [best] = simplex;
      const gain = (lastCollapse ?? Infinity) - best.fval;
      if (!(gain > tol * (tol + Math.abs(best.fval))))
        return { ...best, converged: Number.isFinite(best.fval) };
      // A simplex can collapse on a slope, so it is rebuilt until that no longer helps.
      lastCollapse = best.fval;
      simplex = yield* simplexAround(best);
    }
    simplex = (yield* improve(simplex)).sort(byValue);
  }
  return { ...simplex[0], converged: false };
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

/** A local minimum of a function of several variables, found without derivatives. */
export function fminsearch(
  f: (x: Float64Array) => number,
  start: Floats,
  options?: MinimizeOptions,
): Minimum<Float64Array> {
  return runSearch(searchSimplex(start, options), f);
}
