import { argsort } from "../core/argsort.ts";
import { accurateSum } from "../core/compensated.ts";
import { refuse, requireFinite, requireSameLength } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { clamp, countBelow, sorted, tabulate } from "../core/floats.ts";
import { normal, studentT } from "../special/continuous.ts";
import type { Tails } from "../special/incomplete.ts";
import { corr } from "./correlation.ts";
import { max, min, ranks } from "./order.ts";
import { normalTails, symmetricTails, tieSizes } from "./rank-tests.ts";
import type { TailOption } from "./testing.ts";
import { pValue, requireAlpha, requireNumbers } from "./testing.ts";

export interface CorrelationTestOptions extends TailOption {
  /** "pearson" by default. */
  type?: "pearson" | "spearman" | "kendall";
  /** For Pearson's interval. 0.05 by default. */
  alpha?: number;
}

/** The pairs that fall as x rises, counted with a Fenwick tree. */
function countDiscordant(x: Floats, y: Floats): number {
  const byY = argsort(y);
  const order = argsort(tabulate(x.length, (at) => x[byY[at]])).map((at) => byY[at]);
  const ascending = sorted(y);
  const counts = new Int32Array(y.length + 1);
  let discordant = 0;
  for (const [seen, index] of order.entries()) {
    const rank = countBelow(ascending, y[index]) + 1;
    discordant += seen;
    for (let node = rank; node > 0; node -= node & -node) discordant -= counts[node];
    for (let node = rank; node < counts.length; node += node & -node) counts[node]++;
  }
  return discordant;
}

/** The chance that a random order of n has at most this many pairs reversed. */
function inversionChance(limit: number, n: number): number {
  let chances = tabulate(limit + 1, (count) => Number(count === 0));
  for (let size = 2; size <= n && chances[limit] + chances[0] > 0; size++) {
    const before = chances;
    chances = before.map(
      (_, count) => accurateSum(before.subarray(Math.max(0, count - size + 1), count + 1)) / size,
    );
  }
  return accurateSum(chances);
}

const LARGEST_EXACT_KENDALL = 33;

/** Kendall's tau-b. */
function kendall(x: Floats, y: Floats): { r: number; tails: Tails } {
  const n = x.length;
  const pairs = (n * (n - 1)) / 2;
  const over = (sizes: number[], term: (size: number) => number): number => accurateSum(sizes.map(term));
  const [xTies, yTies] = [tieSizes(x), tieSizes(y)];
  const [xRanks, yRanks] = [ranks(x), ranks(y)];
  const jointTies = tieSizes(xRanks.map((rank, at) => rank * 4 * n + yRanks[at]));
  const [xTied, yTied, bothTied] = [xTies, yTies, jointTies].map((ties) =>
    over(ties, (t) => (t * (t - 1)) / 2),
  );
  const discordant = countDiscordant(x, y);
  const excess = pairs - xTied - yTied + bothTied - 2 * discordant;
  const r = clamp(excess / Math.sqrt((pairs - xTied) * (pairs - yTied)), -1, 1);
  if (xTied + yTied === 0 && (n <= LARGEST_EXACT_KENDALL || Math.min(discordant, pairs - discordant) <= 1)) {
    return { r, tails: symmetricTails(pairs - discordant, pairs, (limit) => inversionChance(limit, n)) };
  }
  const spread = (t: number): number => t * (t - 1) * (2 * t + 5);
  const triples = (t: number): number => t * (t - 1) * (t - 2);
  const variance =
    (spread(n) - over(xTies, spread) - over(yTies, spread)) / 18 +
    (xTied * yTied) / pairs +
    (over(xTies, triples) * over(yTies, triples)) / (9 * triples(n));
  return { r, tails: normalTails(excess, variance) };
}

/** Only Pearson's coefficient has an interval, which is Fisher's. */
export function corrtest(
  x: Floats,
  y: Floats,
  { type = "pearson", tail = "both", alpha = 0.05 }: CorrelationTestOptions = {},
): { r: number; p: number; ci?: Float64Array } {
  requireSameLength(x, y, "x and y");
  requireAlpha(alpha);
  for (const [name, values] of Object.entries({ x, y })) {
    requireNumbers(values, name, 3);
    if (type === "pearson") requireFinite(values, name);
    if (min(values) === max(values)) refuse(`all the values of ${name} are equal`);
  }
  if (type === "kendall") {
    const { r, tails } = kendall(x, y);
    return { r, p: pValue(tails, tail) };
  }
  const df = x.length - 2;
  const r = type === "spearman" ? corr(ranks(x), ranks(y)) : corr(x, y);
  const t = r * Math.sqrt(df / ((1 - r) * (1 + r)));
  const p = pValue({ lower: studentT(df).cdf(t), upper: studentT(df).upper(t) }, tail);
  if (type === "spearman") return { r, p };
  const margin = -normal().inv(tail === "both" ? alpha / 2 : alpha) / Math.sqrt(df - 1);
  const end = (side: number, isOpen: boolean): number =>
    isOpen || df === 1 ? side : Math.tanh(Math.atanh(r) + side * margin);
  return { r, p, ci: Float64Array.of(end(-1, tail === "left"), end(1, tail === "right")) };
}
