/** Many comparisons at once. */

import { argsort } from "../core/argsort.ts";
import { accurateSum, rootOfSquares } from "../core/compensated.ts";
import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { concatenated, mapFloats, tabulate } from "../core/floats.ts";
import { studentizedRangeQuantile, studentizedRangeUpper } from "../special/studentized-range.ts";
import { cummax } from "./cumulative.ts";
import { centred, mean, meanFrom } from "./moments.ts";
import { requireAlpha, requireGroups } from "./testing.ts";

export interface PairComparison {
  first: number;
  second: number;
  /** The first group's mean less the second's. */
  difference: number;
  ci: Float64Array;
  p: number;
}

const MOST_GROUPS = 200;

/** The test of Tukey and Kramer. The intervals hold all together with confidence 1 - alpha. */
export function tukeyhsd(
  groups: readonly Floats[],
  { alpha = 0.05 }: { alpha?: number } = {},
): PairComparison[] {
  requireGroups(groups);
  requireAlpha(alpha);
  if (groups.length > MOST_GROUPS) refuse(`there can be at most ${MOST_GROUPS} groups, not ${groups.length}`);
  for (const [index, group] of groups.entries()) requireFinite(group, `group ${index}`);
  const deviations = concatenated(groups.map(centred));
  const df = deviations.length - groups.length;
  if (df === 0) refuse("some group needs more than one value");
  const spread = rootOfSquares(deviations, df);
  const reach = studentizedRangeQuantile(alpha, groups.length, df);
  const origin = mean(groups[0]);
  const means = groups.map((group) => meanFrom(group, origin));

  const compare = (first: number, second: number): PairComparison => {
    const difference = means[first] - means[second];
    const error = spread * Math.sqrt((1 / groups[first].length + 1 / groups[second].length) / 2);
    const ci = Float64Array.of(difference - reach * error, difference + reach * error);
    return {
      first,
      second,
      difference,
      ci,
      p: studentizedRangeUpper(Math.abs(difference) / error, groups.length, df),
    };
  };
  return groups.flatMap((_, first) =>
    groups.slice(first + 1).map((_, gap) => compare(first, first + 1 + gap)),
  );
}

export type Adjustment = "bh" | "by" | "holm" | "bonferroni";

/** "bh" and "by" bound the share of false discoveries, and the others the chance of any. */
export function padjust(p: Floats, method: Adjustment = "bh"): Float64Array {
  const stray = p.findIndex((value) => !(value >= 0 && value <= 1));
  if (stray >= 0) refuse(`a p-value must lie between 0 and 1, but item ${stray} is ${p[stray]}`);
  const n = p.length;
  if (method === "bonferroni") return mapFloats(p, (value) => Math.min(1, n * value));
  const order = argsort(p);
  const adjusted = new Float64Array(n);
  if (method === "holm") {
    const running = cummax(tabulate(n, (rank) => (n - rank) * p[order[rank]]));
    for (const [rank, index] of order.entries()) adjusted[index] = Math.min(1, running[rank]);
    return adjusted;
  }
  const factor = method === "by" ? n * accurateSum(tabulate(n, (at) => 1 / (at + 1))) : n;
  for (let rank = n - 1, least = 1; rank >= 0; rank--) {
    least = Math.min(least, (factor * p[order[rank]]) / (rank + 1));
    adjusted[order[rank]] = least;
  }
  return adjusted;
}
