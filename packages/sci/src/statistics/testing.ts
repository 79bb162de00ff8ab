/** What hypothesis tests have in common. */

import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import type { Tails } from "../special/incomplete.ts";

export interface TailOption {
  /** The side on which the alternative lies. */
  tail?: "both" | "left" | "right";
}

/** From the chances of a statistic at most, and at least, as large as the one that was seen. */
export function pValue({ lower, upper }: Tails, tail: TailOption["tail"] = "both"): number {
  return Math.min(1, { both: 2 * Math.min(lower, upper), left: lower, right: upper }[tail]);
}

export function requireAlpha(alpha: number): void {
  if (!(alpha > 0 && alpha < 1)) refuse(`alpha must lie between 0 and 1, not ${alpha}`);
}

export function requireSample(x: Floats, name: string, least: number): void {
  if (x.length < least) refuse(`${name} needs at least ${least} values, not ${x.length}`);
}

/** NaN has no rank, and would otherwise pass for a large value. */
export function requireNumbers(x: Floats, name: string, least: number): void {
  requireSample(x, name, least);
  const place = x.findIndex(Number.isNaN);
  if (place >= 0) refuse(`item ${place} of ${name} is NaN; rmmissing drops such values`);
}

export function requireGroups(groups: readonly Floats[]): void {
  if (groups.length < 2) refuse(`there must be at least 2 groups, not ${groups.length}`);
  for (const [index, group] of groups.entries()) {
    if (group.length === 0) refuse(`group ${index} is empty`);
  }
}

export function requireCounts(counts: Floats, name: string): void {
  requireFinite(counts, name);
  const negative = counts.findIndex((count) => count < 0);
  if (negative >= 0) refuse(`${name} cannot be negative, but item ${negative} is ${counts[negative]}`);
}
