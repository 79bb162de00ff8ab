import { accurateSum } from "../core/compensated.ts";
import { clamp, midpoint, tabulate } from "../core/floats.ts";
import { type Distribution, distribution } from "./distribution.ts";
import { betaTails, fromLower, fromUpper, gammaTails, mirrored, type Tails } from "./incomplete.ts";
import { betaTerm, poissonTerm } from "./saddle-point.ts";

/** The least whole k, at most `most`, whose cdf reaches p. The search widens from the mean, then bisects. */
function leastReaching(tails: (k: number) => Tails, p: number, mean: number, most: number): number {
  if (p === 0 || mean === 0) return 0;
  if (p === 1) return most;
  const reaches = (k: number): boolean => k >= most || tails(k).lower >= p;
  let low = Math.floor(mean);
  let high = low;
  for (let step = 1 + Math.floor(Math.sqrt(mean)); reaches(low); step *= 2)
    [low, high] = [Math.max(low - step, -1), low];
  for (let step = 1 + Math.floor(Math.sqrt(mean)); !reaches(high); step *= 2)
    [low, high] = [high, Math.min(high + step, most)];
  for (;;) {
    const middle = Math.floor(midpoint(low, high));
    if (middle <= low || middle >= high) return high;
    if (reaches(middle)) high = middle;
    else low = middle;
  }
}

/** Up to here the coefficients are exact, and so are the probabilities of a fair coin. */
const MOST_TRIALS_SUMMED = 50;

function smallBinomialTerm(k: number, n: number, p: number): number {
  let ways = 1;
  for (let step = 1; step <= Math.min(k, n - k); step++) ways = (ways * (n - step + 1)) / step;
  return ways * p ** k * (1 - p) ** (n - k);
}

export function binomial(n: number, p: number): Distribution {
  const density = (k: number): number => {
    if (!Number.isInteger(k) || k < 0 || k > n) return 0;
    if (n <= MOST_TRIALS_SUMMED) return smallBinomialTerm(k, n, p);
    if (k === 0) return Math.exp(n * Math.log1p(-p));
    if (k === n) return p ** n;
    return betaTerm(p, 1 - p, k, n - k) * (n / k / (n - k));
  };
  const total = (first: number, count: number): number =>
    clamp(accurateSum(tabulate(count, (offset) => density(first + offset))), 0, 1);

  const tails = (x: number): Tails => {
    const k = Math.floor(x);
    if (k < 0 || k >= n) return fromLower(k < 0 ? 0 : 1);
    if (n > MOST_TRIALS_SUMMED) return mirrored(betaTails(p, 1 - p, k + 1, n - k));
    const lower = total(0, k + 1);
    return lower <= 0.5 ? fromLower(lower) : fromUpper(total(k + 1, n - k));
  };
  return distribution(Number.isInteger(n) && n >= 0 && p >= 0 && p <= 1, {
    density,
    tails,
    quantile: (level) => leastReaching(tails, level, n * p, n),
  });
}

export function poisson(mean: number): Distribution {
  const tails = (x: number): Tails => (x < 0 ? fromLower(0) : mirrored(gammaTails(mean, Math.floor(x) + 1)));
  return distribution(mean >= 0 && mean < Infinity, {
    density: (k) => (Number.isInteger(k) && k >= 0 ? poissonTerm(k, mean) : 0),
    tails,
    quantile: (p) => leastReaching(tails, p, mean, Infinity),
  });
}
