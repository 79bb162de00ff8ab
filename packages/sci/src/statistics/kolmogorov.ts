/** The two-sided tests of Kolmogorov and Smirnov. */

import { spend } from "../core/budget.ts";
import { accurateSum } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { clamp, sorted, tabulate } from "../core/floats.ts";
import { partialDot } from "../linear/triangular.ts";
import { binomial } from "../special/discrete.ts";
import { factorial } from "../special/functions.ts";
import { poissonTerm } from "../special/saddle-point.ts";
import { max } from "./order.ts";
import { requireNumbers } from "./testing.ts";

/** The chance that the deviation to one side reaches d (Birnbaum and Tingey, 1951). */
function oneSidedChance(d: number, n: number): number {
  spend(200 * n);
  const terms = tabulate(Math.floor(n * (1 - d)) + 1, (j) => {
    const level = Math.min(d + j / n, 1);
    return binomial(n, level).pdf(j) / level;
  });
  return d * accurateSum(terms);
}

/** More points than this fall between two of n equal steps with a chance below 1e-25. */
const MOST_ARRIVALS = 25;

/** The chance that the deviation stays below d: a Poisson process is followed within a band (Durbin, 1973). */
function chanceWithin(d: number, n: number): number {
  const middle = Math.floor(n * d);
  const size = 2 * middle + 1;
  const overhang = middle + 1 - n * d;
  const transition = (to: number, from: number): number => {
    const arrivals = to - from + 1;
    const edges = Number(from === 0) + Number(to === size - 1);
    const overlap = edges === 2 ? Math.max(0, 2 * overhang - 1) ** arrivals : 0;
    return (1 - edges * overhang ** arrivals + overlap) / (Math.E * factorial(arrivals));
  };
  const firstSource = (to: number): number => Math.max(0, to + 1 - MOST_ARRIVALS);
  const rows = Array.from({ length: size }, (_, to) =>
    tabulate(Math.min(to + 2, size) - firstSource(to), (at) => transition(to, firstSource(to) + at)),
  );
  let chances = tabulate(size, (at) => Number(at === middle));
  let next: Float64Array = new Float64Array(size);
  for (let step = 0; step < n; step++) {
    spend(size * MOST_ARRIVALS);
    for (let to = 0; to < size; to++)
      next[to] = partialDot(chances, firstSource(to), rows[to], 0, rows[to].length);
    [chances, next] = [next, chances];
  }
  return chances[middle] / poissonTerm(n, n);
}

/** Kolmogorov's limit, with the argument corrected for n (Vrbik, 2018). */
function limitingChance(d: number, n: number): number {
  const root = Math.sqrt(n);
  const x = root * d + 1 / (6 * root) + (root * d - 1) / (4 * n);
  if (x < 0.15) return 1;
  return 2 * accurateSum(tabulate(40, (k) => (-1) ** k * Math.exp(-2 * ((k + 1) * x) ** 2)));
}

const LARGEST_EXACT = 10_000;

/** From this n·d² on, reaching d on both sides changes the chance by less than 1e-10 of itself. */
const FAR_TAIL = 4;

function chanceOfDeviation(d: number, n: number): number {
  if (d >= 1) return 0;
  if (n * d <= 0.5) return 1;
  if (d >= 0.5 || n * d * d >= FAR_TAIL) return Math.min(1, 2 * oneSidedChance(d, n));
  return clamp(n <= LARGEST_EXACT ? 1 - chanceWithin(d, n) : limitingChance(d, n), 0, 1);
}

/** Tests a sample against a continuous distribution, given the cdf at each of its values. */
export function kstestOfLevels(levels: Floats): { d: number; p: number } {
  requireNumbers(levels, "x", 1);
  const stray = levels.find((level) => level < 0 || level > 1);
  if (stray !== undefined) refuse(`a cdf must lie between 0 and 1, not ${stray}`);
  const n = levels.length;
  const d = max(sorted(levels).map((level, at) => Math.max((at + 1) / n - level, level - at / n)));
  return { d, p: chanceOfDeviation(d, n) };
}

/** The chance that a random interleaving of m and n values ever has |i·n - j·m| of at least `gap`. */
function chanceOfGap(gap: number, m: number, n: number): number {
  const reaching = new Float64Array(n + 2);
  reaching[0] = 1;
  let escaped = 0;
  for (let i = 0, first = 0; i <= m; i++) {
    const last = Math.min(n, Math.ceil((i * n + gap) / m));
    spend(4 * (last - first));
    // `reaching[j]` comes in as the chance of arriving from the row before, and leaves as that for the next.
    for (let j = first, across = 0; j <= last; j++) {
      const chance = reaching[j] + across;
      const isOut = Math.abs(i * n - j * m) >= gap;
      if (isOut) escaped += chance;
      if (isOut && j * m < i * n) first = j + 1;
      const share = isOut ? 0 : chance / (m - i + n - j);
      reaching[j] = share * (m - i);
      across = share * (n - j);
    }
  }
  return Math.min(1, escaped);
}

export function kstest2(x: Floats, y: Floats): { d: number; p: number } {
  requireNumbers(x, "x", 1);
  requireNumbers(y, "y", 1);
  const [first, second] = [sorted(x), sorted(y)];
  const [m, n] = [x.length, y.length];
  let gap = 0;
  for (let i = 0, j = 0; i < m && j < n; ) {
    const value = Math.min(first[i], second[j]);
    while (first[i] === value) i++;
    while (second[j] === value) j++;
    gap = Math.max(gap, Math.abs(i * n - j * m));
  }
  const d = gap / (m * n);
  const isExact = Math.max(m, n) <= LARGEST_EXACT;
  return { d, p: isExact ? chanceOfGap(gap, m, n) : chanceOfDeviation(d, Math.round((m * n) / (m + n))) };
}
