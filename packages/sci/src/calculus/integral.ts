import { refuse } from "../core/error.ts";
import { midpoint } from "../core/floats.ts";
import { runSearch, type Search } from "../core/search.ts";
import { unique } from "../statistics/order.ts";
import {
  canHalve,
  combine,
  type Estimate,
  halves,
  integrateAdaptively,
  noiseOf,
  type Stretch,
} from "./quadrature.ts";

const RELATIVE_TOLERANCE = 1e-10;
const ABSOLUTE_TOLERANCE = 1e-12;
const MOST_PANELS = 3000;

/** How many slices are cut towards a singular end, and how many panels each may take. */
const MOST_SLICES = 60;
const MOST_PANELS_IN_SLICE = 8;

/** Beside a singularity, a small error is no proof: the function may only be small, and diverge all the same. */
function isAcceptable(estimate: Estimate, isSingular: boolean): boolean {
  const tolerance = Math.max(
    ABSOLUTE_TOLERANCE * (isSingular ? Math.min(1, estimate.bulk) : 1),
    RELATIVE_TOLERANCE * Math.abs(estimate.value),
    noiseOf(estimate),
  );
  return estimate.error < Infinity && estimate.error <= tolerance;
}

const plain = (start: number, end: number): Stretch => ({ start, end, at: (x) => x, weight: () => 1 });

/** From `origin` to infinity in one direction. Infinity maps to zero, where doubles are densest. */
function outwards(origin: number, direction: 1 | -1): Stretch[] {
  const unit = Math.max(1, Math.abs(origin) * 1e-6);
  const near = origin + direction * unit;
  const far: Stretch = {
    start: 0,
    end: 1,
    at: (u) => origin + (direction * unit) / u,
    weight: (u) => unit / u / u,
  };
  return [plain(Math.min(origin, near), Math.max(origin, near)), far];
}

function stretchesOf(a: number, b: number): Stretch[] {
  if (a === -Infinity) return b === Infinity ? [...outwards(0, -1), ...outwards(0, 1)] : stretchesTo(b, -1);
  return b === Infinity ? stretchesTo(a, 1) : [plain(a, b)];
}

/** An infinite range that passes zero is cut there, since that is where an integrand's features tend to be. */
function stretchesTo(limit: number, direction: 1 | -1): Stretch[] {
  if (limit * direction >= -1) return outwards(limit, direction);
  const [near, far] = outwards(0, direction === 1 ? -1 : 1);
  const beyond = Math.abs(limit) / 2;
  if (beyond <= 1) return [plain(Math.min(limit, 0), Math.max(limit, 0)), ...outwards(0, direction)];
  const last = plain(Math.min(limit, limit / 2), Math.max(limit, limit / 2));
  return [last, { ...far, start: 1 / beyond }, near, ...outwards(0, direction)];
}

/** The next diagonal of Wynn's epsilon table. Its even entries are ever better limits of the sequence. */
function extendTable(diagonal: readonly number[], term: number): number[] {
  const next = [term];
  for (let column = 0; column < diagonal.length; column++) {
    const entry = (diagonal[column - 1] ?? 0) + 1 / (next[column] - diagonal[column]);
    if (!Number.isFinite(entry)) break;
    next.push(entry);
  }
  return next;
}

/**
 * Integrates up to an end that halving cannot get near enough to. Ever thinner slices towards a power or a
 * logarithm form a sum of geometric series, whose limit can be extrapolated.
 */
function* extrapolateTowards(stretch: Stretch, end: "start" | "end"): Search<Estimate> {
  const slices: Estimate[] = [];
  const diagonals: number[][] = [[]];
  let best: Estimate = { value: NaN, error: Infinity, bulk: 0 };
  for (let rest = stretch; slices.length < MOST_SLICES && canHalve(rest); ) {
    const [left, right] = halves(rest);
    rest = end === "start" ? left : right;
    slices.unshift(yield* integrateAdaptively([end === "start" ? right : left], MOST_PANELS_IN_SLICE));
    const total = combine(slices);
    diagonals.unshift(extendTable(diagonals[0], total.value));
    // A divergent series extrapolates to a finite number too.
    if (slices.length < 4 || !(slices[0].bulk < 0.9999 * slices[1].bulk)) continue;
    const [latest, ...earlier] = diagonals.slice(0, 3);
    for (let column = 0; column < latest.length; column += 2) {
      const error = earlier.reduce(
        (sum, diagonal) => sum + Math.abs(diagonal[column] - latest[column]),
        total.error,
      );
      if (error < best.error) best = { value: latest[column], error, bulk: total.bulk };
    }
  }
  // Slices that have stopped shrinking show that an earlier limit was an illusion.
  return slices.length > 1 && slices[0].bulk < 0.9999 * slices[1].bulk ? best : { ...best, error: Infinity };
}

function* integrateWithSingularEnds(stretches: readonly Stretch[]): Search<Estimate> {
  const parts: Estimate[] = [];
  for (const stretch of stretches) {
    for (const [side, half] of halves(stretch).entries()) {
      const direct = yield* integrateAdaptively([half], MOST_PANELS / 4);
      const end = side === 0 ? "start" : "end";
      const isSingular = !canHalve(direct.trouble) && direct.trouble[end] === half[end];
      parts.push(isSingular ? yield* extrapolateTowards(half, end) : direct);
    }
  }
  return combine(parts);
}

/** A range this wide may hold a feature of ordinary size that every first node misses. */
const WIDE = 1000;
const MOST_DOUBLINGS = 60;

/** Slices that double in width away from zero and from each finite limit. */
function finerStretches(a: number, b: number): Stretch[] {
  const reaches = Array.from({ length: MOST_DOUBLINGS }, (_, power) => [-(2 ** power), 2 ** power]).flat();
  const points = [a, 0, b].flatMap((anchor) => [anchor, ...reaches.map((reach) => anchor + reach)]);
  const cuts = unique(points.filter((x) => x >= a && x <= b && Number.isFinite(x)));
  return Array.from(cuts.subarray(1), (end, index) => plain(cuts[index], end));
}

function* integrateAscending(a: number, b: number): Search<number> {
  let stretches = stretchesOf(a, b);
  let direct = yield* integrateAdaptively(stretches, MOST_PANELS, 2);
  const finer = direct.bulk === 0 && b - a > WIDE ? finerStretches(a, b) : [];
  if (finer.length > 0) {
    stretches = finer;
    direct = yield* integrateAdaptively(stretches, 2 * MOST_PANELS, 3);
  }
  const isStuck = !canHalve(direct.trouble);
  if (!isStuck && isAcceptable(direct, false)) return direct.value;
  const extrapolated = isStuck ? yield* integrateWithSingularEnds(stretches) : direct;
  const accepted = [extrapolated, direct].find((estimate) => isAcceptable(estimate, isStuck));
  if (accepted) return accepted.value;

  const { at, start, end } = direct.trouble;
  const cause = direct.error === Infinity ? "the function is not finite" : "it does not converge";
  return refuse(`${cause} near ${Number(at(midpoint(start, end)).toPrecision(6))}`);
}

/** Nearer to zero than this, a NaN is taken to be real. */
const NEAREST_OVERFLOW = 16;

/** Whether the function has died away on the way out to x, where it is NaN. */
function* hasFadedBefore(x: number, isInRange: (x: number) => boolean): Search<boolean> {
  for (let nearer = x * 0.9; Math.abs(nearer) > NEAREST_OVERFLOW && isInRange(nearer); nearer *= 0.9) {
    const y = yield nearer;
    if (!Number.isNaN(y)) return Math.abs(y * nearer) < 1e-6 * ABSOLUTE_TOLERANCE;
  }
  return false;
}

export function* searchIntegral(a: number, b: number): Search<number> {
  if (Number.isNaN(a) || Number.isNaN(b)) refuse("a limit is NaN");
  if (a === b) return 0;
  if (a > b) return 0 - (yield* searchIntegral(b, a));

  // Far out, a formula such as exp(x) / (1 + exp(x))² overflows to NaN where its value is as good as zero.
  const faded = new Map<number, boolean>();
  const search = integrateAscending(a, b);
  let step = search.next();
  while (!step.done) {
    const x = step.value;
    const y = yield x;
    const limit = x < 0 ? a : b;
    const mayHaveFaded = Number.isNaN(y) && Math.abs(limit) === Infinity;
    if (mayHaveFaded && !faded.has(limit))
      faded.set(limit, yield* hasFadedBefore(x, (at) => at > a && at < b));
    step = search.next(mayHaveFaded && Math.abs(x) > NEAREST_OVERFLOW && faded.get(limit) ? 0 : y);
  }
  return step.value;
}

/** The integral of f from a to b, to a relative 1e-10 or an absolute 1e-12. Either limit may be infinite. */
export function integral(f: (x: number) => number, a: number, b: number): number {
  return runSearch(searchIntegral(a, b), f);
}
