/**
 * Poisson and binomial terms for any real counts, in Loader's (2000) saddle-point form. It has no difference
 * of large logarithms, so it keeps its digits however large the counts are.
 */

export const ROOT_TWO_PI: number = Math.sqrt(2 * Math.PI);

/** B₂ₖ / (2k·(2k - 1)), from the last term to the first. They give full precision from `SERIES_START` on. */
const STIRLING_SERIES = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];
const SERIES_START = 10;

/** ln(n!) less Stirling's approximation of it. */
export function stirlingError(n: number): number {
  let shifted = n;
  let steps = 0;
  for (; shifted < SERIES_START; shifted++) {
    const logRatio = shifted < 1 ? Math.log1p(shifted) - Math.log(shifted) : Math.log1p(1 / shifted);
    steps += (shifted + 0.5) * logRatio - 1;
  }
  let series = 0;
  for (const coefficient of STIRLING_SERIES) series = series / (shifted * shifted) + coefficient;
  return steps + series / shifted;
}

/** k·ln(k / mean) + mean - k. A caller that knows k - mean more precisely passes it as `excess`. */
export function deviance(k: number, mean: number, excess: number = k - mean): number {
  const ratio = excess / 2 / (k / 2 + mean / 2);
  if (!(Math.abs(ratio) < 0.25)) {
    const quotient = k / mean;
    const log = quotient > 1e-300 && quotient < 1e300 ? Math.log(quotient) : Math.log(k) - Math.log(mean);
    return k * log - excess;
  }
  let series = 0;
  for (let odd = 29; odd >= 3; odd -= 2) series = (series + 1 / odd) * ratio * ratio;
  return ratio * (excess + k * (2 * series));
}

/** meanᵏ·exp(-mean) / k! */
export function poissonTerm(k: number, mean: number): number {
  if (k === 0) return Math.exp(-mean);
  if (mean === 0 || mean === Infinity) return 0;
  return Math.exp(-stirlingError(k) - deviance(k, mean)) / (ROOT_TWO_PI * Math.sqrt(k));
}

/** The exponent that makes xᵃ·yᵇ fall away from its peak, where y = 1 - x. */
export function betaDeviance(x: number, y: number, a: number, b: number): number {
  const excess = a * y - b * x;
  return deviance(a, (a + b) * x, excess) + deviance(b, (a + b) * y, -excess);
}

/** xᵃ·yᵇ / B(a, b), where y = 1 - x. Both are passed, since either may be too near 1 to give the other. */
export function betaTerm(x: number, y: number, a: number, b: number): number {
  const exponent = stirlingError(a + b) - stirlingError(a) - stirlingError(b) - betaDeviance(x, y, a, b);
  const harmonic = Math.min(a, b) * (Math.max(a, b) / (a + b));
  return (Math.exp(exponent) * Math.sqrt(harmonic)) / ROOT_TWO_PI;
}
