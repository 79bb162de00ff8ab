/** The test of Shapiro and Wilk, with Royston's (1992) approximations. Polynomials have their highest power first. */

import { accurateDot, rootOfSquares } from "../core/compensated.ts";
import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { concatenated, sorted, tabulate } from "../core/floats.ts";
import { polyval } from "../core/horner.ts";
import { normal } from "../special/continuous.ts";
import { corr } from "./correlation.ts";
import { requireSample } from "./testing.ts";

/** Royston's formulas were fitted up to this size. */
const LARGEST_SAMPLE = 5000;

/** What is added to the last weight and to the one before it, as polynomials in 1 / √n. */
const END_CORRECTIONS = [
  [-2.706056, 4.434685, -2.07119, -0.147981, 0.221157, 0],
  [-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0],
];

function weightsFor(n: number): Float64Array {
  if (n === 3) return Float64Array.of(-Math.SQRT1_2, 0, Math.SQRT1_2);
  const { inv } = normal();
  const scores = tabulate(n, (at) => inv((at + 0.625) / (n + 0.25)));
  const length = rootOfSquares(scores);
  const ends = END_CORRECTIONS.slice(0, n > 5 ? 2 : 1).map(
    (correction, back) => scores[n - 1 - back] / length + polyval(correction, 1 / Math.sqrt(n)),
  );
  const inner = scores.subarray(ends.length, n - ends.length);
  const factor = Math.sqrt(1 - 2 * accurateDot(ends, ends)) / rootOfSquares(inner);
  return concatenated([ends.map((end) => -end), inner.map((score) => score * factor), ends.toReversed()]);
}

function chanceBelow(w: number, n: number): number {
  if (n === 3) return Math.max(0, 1 - (6 / Math.PI) * Math.acos(Math.sqrt(w)));
  const shortfall = Math.log1p(-w);
  if (n > 11) {
    const mean = polyval([0.0038915, -0.083751, -0.31082, -1.5861], Math.log(n));
    return normal(mean, Math.exp(polyval([0.0030302, -0.082676, -0.4803], Math.log(n)))).upper(shortfall);
  }
  const room = 0.459 * n - 2.273 - shortfall;
  const mean = polyval([-0.0006714, 0.025054, -0.39978, 0.544], n);
  const spread = Math.exp(polyval([-0.0020322, 0.062767, -0.77857, 1.3822], n));
  return room > 0 ? normal(mean, spread).upper(-Math.log(room)) : 0;
}

export function swtest(x: Floats): { w: number; p: number } {
  requireSample(x, "x", 3);
  requireFinite(x, "x");
  if (x.length > LARGEST_SAMPLE)
    refuse(`the test holds for at most ${LARGEST_SAMPLE} values, not ${x.length}`);
  const w = corr(sorted(x), weightsFor(x.length)) ** 2;
  if (Number.isNaN(w)) refuse("all the values are equal");
  return { w, p: chanceBelow(w, x.length) };
}
