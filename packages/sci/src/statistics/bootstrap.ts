import { foresee, spend } from "../core/budget.ts";
import { refuse, requireCount } from "../core/error.ts";
import { allocate } from "../core/floats.ts";
import type { Search } from "../core/search.ts";
import type { Random } from "../random.ts";
import { normal } from "../special/continuous.ts";
import { mean, skewness } from "./moments.ts";
import { quantiles } from "./order.ts";
import { requireAlpha } from "./testing.ts";

export interface BootstrapOptions {
  /** 9999 by default. */
  resamples?: number;
  /** 0.05 by default. */
  alpha?: number;
  /** "bca", the default, corrects the percentiles for bias and skewness (Efron, 1987). */
  method?: "bca" | "percentile";
}

/** Yields the indices of some observations, and is given their statistic. */
type Resampling<Result> = Search<Result, number[]>;

/** Leaving out each observation in turn takes quadratic time, so a larger sample loses them in this many groups. */
const MOST_JACKKNIFE_GROUPS = 2000;

function* statisticOf(indices: number[]): Resampling<number> {
  spend(indices.length);
  const value = yield indices;
  return Number.isFinite(value) ? value : refuse(`the statistic of a resample is ${value}`);
}

function* accelerationOf(all: readonly number[], random: Random): Resampling<number> {
  const groups = Math.min(all.length, MOST_JACKKNIFE_GROUPS);
  const places = groups < all.length ? random.shuffle([...all]) : all;
  const values = new Float64Array(groups);
  for (const group of values.keys())
    values[group] = yield* statisticOf(all.filter((at) => places[at] % groups !== group));
  return -skewness(values) / (6 * Math.sqrt(groups)) || 0;
}

export function* searchBootstrap(
  count: number,
  random: Random,
  { resamples = 9999, alpha = 0.05, method = "bca" }: BootstrapOptions = {},
): Resampling<Float64Array> {
  if (count < 2) refuse(`x needs at least 2 values, not ${count}`);
  requireAlpha(alpha);
  requireCount(resamples, "resamples", 2);
  foresee(count * resamples);
  const all = Array.from({ length: count }, (_, index) => index);
  const estimate = yield* statisticOf(all);
  const values = allocate(resamples);
  for (const at of values.keys()) values[at] = yield* statisticOf(all.map(() => random.below(count)));
  const levels = [alpha / 2, 1 - alpha / 2];
  if (method === "percentile") return quantiles(values, levels);

  const { cdf, inv } = normal();
  const bias = inv(mean(values.map((value) => (Math.sign(estimate - value) + 1) / 2)));
  if (!Number.isFinite(bias))
    refuse('the statistic lies beyond those of all resamples; use method "percentile"');
  const acceleration = yield* accelerationOf(all, random);
  const shifted = levels.map((level) => bias + inv(level));
  return quantiles(
    values,
    shifted.map((z) => cdf(bias + z / (1 - acceleration * z))),
  );
}
