/**
 * The regularized incomplete gamma and beta functions. Each gives both tails, and computes the smaller one
 * directly, so that it keeps its relative precision.
 */
import { spend } from "../core/budget.ts";
import { EPSILON } from "../core/floats.ts";
import { erfc, gammaln } from "./functions.ts";
import { betaDeviance, betaTerm, deviance, poissonTerm, ROOT_TWO_PI } from "./saddle-point.ts";

export interface Tails {
  readonly lower: number;
  readonly upper: number;
}

export const fromLower = (lower: number): Tails => ({
  lower: Math.min(lower, 1),
  upper: Math.max(1 - lower, 0),
});
export const mirrored = ({ lower, upper }: Tails): Tails => ({ lower: upper, upper: lower });
export const fromUpper = (upper: number): Tails => mirrored(fromLower(upper));

const MOST_TERMS = 100_000;

/** first + n₁/(d₁ + n₂/(d₂ + …)), by Lentz's method. */
function continuedFraction(
  first: number,
  numerator: (term: number) => number,
  denominator: (term: number) => number,
): number {
  const nearZero = 1e-300;
  let value = first || nearZero;
  let upward = value;
  let downward = 0;
  for (let term = 1; term < MOST_TERMS; term++) {
    const n = numerator(term);
    const d = denominator(term);
    downward = 1 / (d + n * downward || nearZero);
    upward = d + n / upward || nearZero;
    const change = upward * downward;
    value *= change;
    if (!(Math.abs(change - 1) > EPSILON)) {
      spend(20 * term);
      return value;
    }
  }
  return NaN;
}

/** The tails of a nearly normal variable at the signed root `w` of twice its deviance, with a correction. */
function correctedNormalTails(w: number, correction: number): Tails {
  const shift = (Math.exp((-w * w) / 2) / ROOT_TWO_PI) * correction;
  const smaller = Math.max(0, erfc(Math.abs(w) * Math.SQRT1_2) / 2 + (w < 0 ? -shift : shift));
  return w < 0 ? fromLower(smaller) : fromUpper(smaller);
}

const horner = (coefficients: number[], x: number): number =>
  coefficients.reduceRight((total, coefficient) => total * x + coefficient);

/** From here on, the series and the fraction need thousands of terms, and Temme's expansion needs three. */
const LARGE_SHAPE = 1e5;

// The Taylor series of the first coefficients of Temme's (1979) uniform expansion.
const TEMME_0 = [-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600, 1 / 25515, -571 / 261273600];
const TEMME_1 = [-1 / 540, -1 / 288, 1 / 378, -77 / 77760, 1 / 4860];
const TEMME_2 = [25 / 6048, -139 / 51840];

function gammaTailsForLargeShape(x: number, a: number): Tails {
  const w = Math.sign(x - a) * Math.sqrt(2 * deviance(a, x));
  if (Math.abs(w) > 39) return fromLower(w < 0 ? 0 : 1);
  const eta = w / Math.sqrt(a);
  const series = horner(TEMME_0, eta) + (horner(TEMME_1, eta) + horner(TEMME_2, eta) / a) / a;
  return correctedNormalTails(w, series / Math.sqrt(a));
}

/** -γ, then (-1)ᵏ·ζ(k)/k: the series of ln Γ(1 + a) over a, for an `a` that adding 1 would round. */
const LOG_GAMMA_SERIES = [-0.5772156649015329, Math.PI ** 2 / 12, -0.40068563438653143, Math.PI ** 4 / 360];

/** With a small shape nearly all the mass lies near zero, so the upper tail is small even for a small x. */
function upperGammaForSmallShape(x: number, a: number): number {
  const logGamma = a < 1e-3 ? a * horner(LOG_GAMMA_SERIES, a) : gammaln(1 + a);
  const logFront = a * Math.log(x) - logGamma;
  let series = 0;
  for (let n = 1, power = -x; n < 25; n++, power *= -x / n) series += power / (a + n);
  return -Math.expm1(logFront) - Math.exp(logFront) * a * series;
}

export function gammaTails(x: number, a: number): Tails {
  if (!(x >= 0 && a >= 0) || (x === Infinity && a === Infinity)) return fromLower(NaN);
  if (a === 0 || x === Infinity) return fromLower(1);
  if (x === 0 || a === Infinity) return fromLower(0);
  if (a >= LARGE_SHAPE) return gammaTailsForLargeShape(x, a);

  const front = poissonTerm(a, x);
  if (x >= a + 1) {
    const fraction = continuedFraction(
      x + 1 - a,
      (term) => term * (a - term),
      (term) => x + 1 - a + 2 * term,
    );
    return fromUpper(front === 0 ? 0 : (a * front) / fraction);
  }
  let series = 1;
  let n = 1;
  for (let term = 1; term > (EPSILON / 16) * series; n++) {
    term *= x / (a + n);
    series += term;
  }
  spend(4 * n);
  const lower = front * series;
  return a < 0.1 && lower > 0.5 ? fromUpper(upperGammaForSmallShape(x, a)) : fromLower(lower);
}

/** Beyond this for both parameters, one correction to the normal distribution is good to 13 digits. */
const LARGE_BETA_PARAMETER = 1e9;

/** The saddle-point formula of Lugannani and Rice (1980). */
function betaTailsForLargeParameters(x: number, y: number, a: number, b: number): Tails {
  const gap = b * x - a * y;
  const w = Math.sign(gap) * Math.sqrt(2 * betaDeviance(x, y, a, b));
  if (Math.abs(w) > 39) return fromLower(w < 0 ? 0 : 1);
  const spread = Math.sqrt(a * (b / (a + b)));
  // Near the centre the two reciprocals cancel, and their limit takes over.
  return correctedNormalTails(
    w,
    Math.abs(w) < 0.01 ? (a - b) / (a + b) / (3 * spread) : spread / gap - 1 / w,
  );
}

/** The fraction of DiDonato and Morris (1992), which stays accurate when x is near 1. */
function lowerBetaTail(x: number, y: number, a: number, b: number): number {
  const front = betaTerm(x, y, a, b);
  if (front === 0) return 0;
  const lead = a * y - b * x + 1;
  const fraction = continuedFraction(
    lead * (a / (a + 1)),
    (m) => {
      const width = a + (2 * m - 1);
      const shrinking = ((a + (m - 1)) / width) * (((a + b + (m - 1)) * x) / width);
      return shrinking * m * ((b - m) * x);
    },
    (m) => {
      const rising = (m * ((b - m) * x)) / (a + (2 * m - 1));
      return m + rising + ((a + m) / (a + 2 * m + 1)) * (lead + m * (1 + y));
    },
  );
  return front / fraction;
}

/** y is 1 - x. */
export function betaTails(x: number, y: number, a: number, b: number): Tails {
  if (!(x >= 0 && y >= 0 && a > 0 && b > 0 && a + b < Infinity)) return fromLower(NaN);
  if (x === 0 || y === 0) return fromLower(x === 0 ? 0 : 1);
  if (a === b && x === y) return fromLower(0.5);
  if (Math.min(a, b) > LARGE_BETA_PARAMETER) return betaTailsForLargeParameters(x, y, a, b);
  const isBelowCentre = a * y - b * x > x - y;
  return isBelowCentre ? fromLower(lowerBetaTail(x, y, a, b)) : fromUpper(lowerBetaTail(y, x, b, a));
}

export function gammainc(x: number, a: number, tail: keyof Tails = "lower"): number {
  return gammaTails(x, a)[tail];
}

export function betainc(x: number, a: number, b: number): number {
  return betaTails(x, 1 - x, a, b).lower;
}
