/**
 * The Nelder-Mead method. A simplex can collapse on a slope, or be far too coarse for a small variable, so it
 * is rebuilt, to the measure of the best point so far, until that no longer helps.
 */
import { reserve, spend } from "../core/budget.ts";
import { refuse, requireFinite } from "../core/error.ts";
import { between, EPSILON, type Floats, largestMagnitude, tabulate } from "../core/floats.ts";
import { runSearch, type Search } from "../core/search.ts";
import { type MinimizeOptions, type Minimum, settingsOf, type Trial, tryPoint } from "./minimize.ts";

type Vertex = Trial<Float64Array>;
type SimplexSearch<Result> = Search<Result, Float64Array>;

/** The first step, as a share of its variable; and the size that a variable of zero is first taken to have. */
const FIRST_SHARE = 0.05;
const SIZE_OF_ZERO = 0.005;

/** A step that does not suit its variable is changed by this factor, up to this many times. */
const RESCALING = 16;
const MOST_RESCALINGS = 40;

const byValue = (a: Vertex, b: Vertex): number => a.fval - b.fval || 0;

const isLevel = (a: Vertex, b: Vertex): boolean =>
  a.fval === b.fval || Math.abs(a.fval - b.fval) < 16 * EPSILON * Math.abs(a.fval);

/** A neighbour along one variable, at a distance at which the function shows its slope. */
function* neighbourOf(centre: Vertex, index: number): SimplexSearch<Vertex> {
  const value = centre.x[index];
  const tryStep = (step: number): SimplexSearch<Vertex> => tryPoint(centre.x.with(index, value + step));
  const step = FIRST_SHARE * (value || SIZE_OF_ZERO);
  const first = yield* tryStep(step);
  const isTooShort = isLevel(centre, first);
  if (!isTooShort && (value !== 0 || first.fval < centre.fval)) return first;

  for (let count = 0; count < MOST_RESCALINGS; count++) {
    const length = step * RESCALING ** (isTooShort ? count : -count);
    const [lower, higher] = [yield* tryStep(length), yield* tryStep(-length)].sort(byValue);
    const isFlat = isLevel(centre, lower) && isLevel(centre, higher);
    if (isTooShort ? !isFlat : lower.fval < centre.fval && !isFlat) return lower;
    if (isFlat && !isTooShort) break;
  }
  return first;
}

/** One step on a sorted simplex, with Gao and Han's (2012) coefficients, which suit many variables. */
function* improve(simplex: Vertex[]): SimplexSearch<Vertex[]> {
  const size = simplex.length - 1;
  const kept = simplex.slice(0, size);
  const [best, worst] = [simplex[0], simplex[size]];
  const n = Math.max(size, 2);
  spend(size * size);
  const centroid = tabulate(size, (index) => kept.reduce((total, { x }) => total + x[index], 0) / size);
  const tryBeyond = (amount: number): SimplexSearch<Vertex> =>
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

function isWithin(a: Vertex, b: Vertex, tolerances: Float64Array, slack = 1): boolean {
  return a.x.every(
    (value, index) =>
      Math.abs(value - b.x[index]) <= slack * (tolerances[index] + 4 * EPSILON * Math.abs(value)),
  );
}

/** The true minimum may lie this many tolerances from a collapsed simplex. */
const SLACK = 100;

/** A variable that tends to zero would otherwise be refined for ever, since it has no size to be measured by. */
function* withZeros(best: Vertex, tolerances: Float64Array): SimplexSearch<Vertex> {
  const rounded = best.x.map((value, index) => (Math.abs(value) <= SLACK * tolerances[index] ? 0 : value));
  if (rounded.every((value, index) => value === best.x[index])) return best;
  const trial = yield* tryPoint(rounded);
  return trial.fval <= best.fval ? trial : best;
}

export function* searchSimplex(
  start: Floats,
  options: MinimizeOptions = {},
): SimplexSearch<Minimum<Float64Array>> {
  if (start.length === 0) refuse("the starting point is empty");
  requireFinite(start, "the starting point");
  reserve(start.length ** 2);
  const { tol, maxIter } = settingsOf(start.length, options);
  let centre: Vertex = yield* tryPoint(new Float64Array(start));
  for (let round = 0, count = 0; ; round++) {
    const neighbours: Vertex[] = [];
    for (const index of centre.x.keys()) neighbours.push(yield* neighbourOf(centre, index));
    const tolerances = centre.x.map(
      (value, index) => tol * Math.min(1, Math.abs(neighbours[index].x[index] - value) / FIRST_SHARE),
    );

    let simplex = [centre, ...neighbours].sort(byValue);
    const isOnPlateau = round === 0 && isLevel(simplex[0], simplex[start.length]);
    do {
      const isLost = !Number.isFinite(largestMagnitude(simplex[0].x));
      if (count++ >= maxIter || isLost) return { ...simplex[0], converged: false };
      simplex = (yield* improve(simplex)).sort(byValue);
    } while (!simplex.every((vertex) => isWithin(vertex, simplex[0], tolerances)));

    const best = yield* withZeros(simplex[0], tolerances);
    if (isOnPlateau && isLevel(centre, best)) return { ...best, converged: false };
    const hasGained = centre.fval - best.fval > tol * Math.abs(best.fval);
    if (round > 0 && (!hasGained || isWithin(best, centre, tolerances, SLACK))) {
      return { ...best, converged: Number.isFinite(best.fval) };
    }
    centre = best;
  }
}

/** A local minimum of a function of several variables, found without derivatives. */
export function fminsearch(
  f: (x: Float64Array) => number,
  start: Floats,
  options?: MinimizeOptions,
): Minimum<Float64Array> {
  return runSearch(searchSimplex(start, options), f);
}
