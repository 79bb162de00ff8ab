/** Tests on ranks. Each chooses between its exact and its normal distribution as SciPy does. */

import { accurateDot, accurateSum } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { allocate, concatenated, mapFloats, sorted } from "../core/floats.ts";
import { chiSquared, normal } from "../special/continuous.ts";
import type { Tails } from "../special/incomplete.ts";
import { centred } from "./moments.ts";
import { max, min, ranks } from "./order.ts";
import type { TailOption } from "./testing.ts";
import { pValue, requireGroups, requireNumbers } from "./testing.ts";

/** The sizes of the groups of equal values. */
export function tieSizes(x: Floats): number[] {
  const ascending = sorted(x);
  const sizes: number[] = [];
  for (let start = 0, end = 1; start < x.length; end++) {
    if (ascending[end] === ascending[start]) continue;
    if (end - start > 1) sizes.push(end - start);
    start = end;
  }
  return sizes;
}

const tieTerm = (x: Floats): number => accurateSum(tieSizes(x).map((size) => size ** 3 - size));

/** For a whole statistic that is symmetric from 0 to `most`. `chanceUpTo` is asked only of the lower half. */
export function symmetricTails(
  statistic: number,
  most: number,
  chanceUpTo: (value: number) => number,
): Tails {
  const atMost = (value: number): number => {
    if (value >= most) return 1;
    return 2 * value <= most ? chanceUpTo(value) : 1 - chanceUpTo(most - value - 1);
  };
  return { lower: atMost(statistic), upper: atMost(most - statistic) };
}

/** `correction` is for continuity. */
export function normalTails(excess: number, variance: number, correction = 0): Tails {
  const law = normal(0, Math.sqrt(variance));
  return { lower: law.cdf(excess + correction), upper: law.upper(excess - correction) };
}

/** The counts of U are the coefficients of the product of (1 - q^(large + i)) / (1 - q^i), for i up to `small`. */
function rankSumChance(u: number, small: number, large: number): number {
  const chances = allocate(u + 1);
  chances[0] = 1;
  for (let i = 1; i <= small; i++) {
    for (let at = u; at >= large + i; at--) chances[at] -= chances[at - large - i];
    for (let at = i; at <= u; at++) chances[at] += chances[at - i];
    for (let at = 0; at <= u; at++) chances[at] *= i / (large + i);
  }
  return accurateSum(chances);
}

const LARGEST_EXACT_RANK_SUM = 8;

/** The test of Mann, Whitney and Wilcoxon. `u` counts the pairs in which x is the larger. */
export function ranksum(x: Floats, y: Floats, { tail }: TailOption = {}): { u: number; p: number } {
  requireNumbers(x, "x", 1);
  requireNumbers(y, "y", 1);
  const all = concatenated([x, y]);
  const [count, pairs] = [all.length, x.length * y.length];
  const u = accurateSum(ranks(all).subarray(0, x.length)) - (x.length * (x.length + 1)) / 2;
  const ties = tieTerm(all);
  const small = Math.min(x.length, y.length);
  if (ties === 0 && small <= LARGEST_EXACT_RANK_SUM) {
    return {
      u,
      p: pValue(
        symmetricTails(u, pairs, (value) => rankSumChance(value, small, count - small)),
        tail,
      ),
    };
  }
  const variance = (pairs / 12) * (count + 1 - ties / (count * (count - 1)));
  return { u, p: min(all) === max(all) ? 1 : pValue(normalTails(u - pairs / 2, variance, 0.5), tail) };
}

/** The chance that a random subset of these whole numbers adds up to at most `limit`. */
function subsetChance(limit: number, numbers: Floats): number {
  const counts = new Float64Array(limit + 1);
  counts[0] = 1;
  for (const number of numbers) {
    for (let at = limit; at >= number; at--) counts[at] += counts[at - number];
  }
  return accurateSum(counts) / 2 ** numbers.length;
}

const LARGEST_EXACT_SIGNED = 50;
const LARGEST_EXACT_WITH_TIES = 13;

/**
 * Wilcoxon's test of whether differences centre on zero. Zeros are left out. `w` is the sum of the ranks of the
 * positive ones; or, for both tails, the smaller of the two sums.
 */
export function signrank(differences: Floats, { tail = "both" }: TailOption = {}): { w: number; p: number } {
  requireNumbers(differences, "the differences", 1);
  const kept = differences.filter((difference) => difference !== 0);
  const count = kept.length;
  if (count === 0) return { w: 0, p: 1 };
  const sizes = mapFloats(kept, Math.abs);
  const scores = ranks(sizes);
  const whole = (count * (count + 1)) / 2;
  const positive = accurateSum(scores.filter((_, at) => kept[at] > 0));
  const ties = tieTerm(sizes);
  const isPlain = ties === 0 && count === differences.length;
  const tails =
    differences.length <= (isPlain ? LARGEST_EXACT_SIGNED : LARGEST_EXACT_WITH_TIES)
      ? symmetricTails(2 * positive, 2 * whole, (limit) =>
          subsetChance(
            limit,
            scores.map((score) => 2 * score),
          ),
        )
      : normalTails(positive - whole / 2, (whole * (2 * count + 1)) / 12 - ties / 48);
  return { w: tail === "both" ? Math.min(positive, whole - positive) : positive, p: pValue(tails, tail) };
}

export function kruskalwallis(groups: readonly Floats[]): { h: number; df: number; p: number } {
  requireGroups(groups);
  for (const [index, group] of groups.entries()) requireNumbers(group, `group ${index}`, 1);
  const scores = centred(ranks(concatenated(groups)));
  const spread = accurateDot(scores, scores);
  if (spread === 0) refuse("all the values are equal");
  let end = 0;
  const between = groups.map(({ length }) => {
    end += length;
    return accurateSum(scores.subarray(end - length, end)) ** 2 / length;
  });
  const h = ((scores.length - 1) * accurateSum(between)) / spread;
  return { h, df: groups.length - 1, p: chiSquared(groups.length - 1).upper(h) };
}
