/**
 * The range of k standard normal values, over an independent estimate of their spread. Both integrands are smooth
 * and die away fast on either side, where the trapezoid rule converges exponentially.
 */

import { brent } from "../core/brent.ts";
import { spend } from "../core/budget.ts";
import { runSearch } from "../core/search.ts";
import { erfc } from "./functions.ts";
import { poissonTerm, ROOT_TWO_PI } from "./saddle-point.ts";

const STEP = 0.125;
const REACH = 9;

const cdf = (z: number): number => erfc(-z * Math.SQRT1_2) / 2;

/** The chance that the range is above w: the largest value is z, and not all the others are within w of it. */
function rangeUpper(w: number, k: number): number {
  let total = 0;
  spend(200 * (REACH / STEP));
  for (let z = w / 2 - REACH; z <= w / 2 + REACH; z += STEP) {
    const below = cdf(z);
    const someFar = -Math.expm1((k - 1) * Math.log1p(-Math.min(1, cdf(z - w) / below)));
    total += Math.exp((-z * z) / 2) * below ** (k - 1) * someFar;
  }
  return (k * STEP * total) / ROOT_TWO_PI;
}

export function studentizedRangeUpper(q: number, k: number, df: number): number {
  if (!(q > 0 && q < 1e100)) return Number.isNaN(q) ? NaN : Number(q <= 0);
  // The variable is the logarithm of the estimated spread.
  const step = Math.min(0.05, 0.3 / Math.sqrt(2 * df));
  const peak = -Math.log1p((q * q) / (2 * df)) / 2;
  const termAt = (t: number): number =>
    df * poissonTerm(df / 2, (df / 2) * Math.exp(2 * t)) * rangeUpper(q * Math.exp(t), k);
  let total = termAt(peak);
  for (const direction of [-step, step]) {
    for (let t = peak + direction, term = total; term > 1e-17 * total; t += direction) {
      term = termAt(t);
      total += term;
    }
  }
  return Math.min(1, total * step);
}

/** The q that is exceeded with this chance. */
export function studentizedRangeQuantile(chance: number, k: number, df: number): number {
  const excess = (q: number): number => studentizedRangeUpper(q, k, df) - chance;
  let high = 4;
  while (excess(high) > 0) high *= 2;
  return runSearch(brent({ x: 0, y: 1 - chance }, { x: high, y: excess(high) }), excess);
}
