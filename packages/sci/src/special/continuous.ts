import { brent } from "../core/brent.ts";
import { clamp } from "../core/floats.ts";
import { runSearch } from "../core/search.ts";
import { type Distribution, distribution } from "./distribution.ts";
import { erfc, erfcinv } from "./functions.ts";
import { betaTails, fromLower, fromUpper, gammaTails, type Tails } from "./incomplete.ts";
import { betaTerm, poissonTerm, ROOT_TWO_PI } from "./saddle-point.ts";

/** More degrees of freedom than this change no digit, so infinity is treated as this. */
const MOST_DEGREES = 1e30;

const SMALLEST_NORMAL = 2.2250738585072014e-308;

/** The x ≥ 0 at which the tails have these sizes. Matching the smaller one keeps the precision far out. */
function positiveQuantile(tails: (x: number) => Tails, target: Tails, guess: number): number {
  if (target.lower === 0) return 0;
  if (target.upper === 0) return Infinity;
  const excess = (x: number): number => {
    const { lower, upper } = tails(x);
    return clamp(
      Math.log(target.lower < target.upper ? lower / target.lower : target.upper / upper),
      -1e3,
      1e3,
    );
  };

  let low = guess;
  let high = guess;
  for (let factor = 1.5; excess(low) > 0; factor *= factor) {
    if (low <= SMALLEST_NORMAL) return 0;
    [low, high] = [Math.max(low / factor, SMALLEST_NORMAL), low];
  }
  for (let factor = 1.5; excess(high) < 0; factor *= factor) {
    if (high === Number.MAX_VALUE) return Infinity;
    [low, high] = [high, Math.min(high * factor, Number.MAX_VALUE)];
  }
  while (high > 4 * low) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (excess(middle) < 0) low = middle;
    else high = middle;
  }
  return runSearch(brent({ x: low, y: excess(low) }, { x: high, y: excess(high) }), excess);
}

export function normal(mu = 0, sigma = 1): Distribution {
  return distribution(sigma > 0 && !Number.isNaN(mu), {
    density: (x) => Math.exp(-(((x - mu) / sigma) ** 2) / 2) / (ROOT_TWO_PI * sigma),
    tails(x) {
      const z = (x - mu) / sigma;
      const smaller = erfc(Math.abs(z) * Math.SQRT1_2) / 2;
      return z < 0 ? fromLower(smaller) : fromUpper(smaller);
    },
    quantile: (p) => mu - sigma * Math.SQRT2 * erfcinv(2 * p),
  });
}

/** odds / (1 + odds) and its complement, both to full relative precision. */
function sharesOf(odds: number): [number, number] {
  return [odds === Infinity ? 1 : odds / (1 + odds), 1 / (1 + odds)];
}

/** Beyond this, t² may overflow, and the tail is a pure power of t. */
const FAR_T = 1e100;

export function studentT(degrees: number): Distribution {
  const df = Math.min(degrees, MOST_DEGREES);
  const peak = (): number =>
    betaTerm(...sharesOf(1 / df), 0.5, df / 2) * Math.exp(((df + 1) / 2) * Math.log1p(1 / df));

  /** The tails of |T|. */
  const folded = (t: number): Tails => {
    if (t > FAR_T) return fromUpper(folded(FAR_T).upper * (FAR_T / t) ** df);
    return betaTails(...sharesOf((t * t) / df), 0.5, df / 2);
  };

  return distribution(df > 0, {
    density(t) {
      const logBase =
        Math.abs(t) > FAR_T ? 2 * Math.log(Math.abs(t)) - Math.log(df) : Math.log1p((t * t) / df);
      return peak() * Math.exp((-(df + 1) / 2) * logBase);
    },
    tails(t) {
      const smaller = folded(Math.abs(t)).upper / 2;
      return t < 0 ? fromLower(smaller) : fromUpper(smaller);
    },
    quantile(p) {
      const beyond = 2 * Math.min(p, 1 - p);
      const size = positiveQuantile(folded, fromUpper(beyond), 1.5);
      return p < 0.5 ? -size : size;
    },
  });
}

/** At zero, a density that behaves like x^(df/2 - 1) is infinite, `atTwo` or zero. */
function densityAtZero(df: number, atTwo: number): number {
  if (df === 2) return atTwo;
  return df < 2 ? Infinity : 0;
}

export function chiSquared(df: number): Distribution {
  const tails = (x: number): Tails => gammaTails(Math.max(x, 0) / 2, df / 2);
  return distribution(df > 0 && df < Infinity, {
    density(x) {
      if (x <= 0) return x < 0 ? 0 : densityAtZero(df, 0.5);
      return df >= 2 ? poissonTerm(df / 2 - 1, x / 2) / 2 : (poissonTerm(df / 2, x / 2) * (df / 2)) / x;
    },
    tails,
    quantile: (p) => positiveQuantile(tails, fromLower(p), Math.max(df, 1)),
  });
}

export function fisherF(numeratorDf: number, denominatorDf: number): Distribution {
  const a = Math.min(numeratorDf, MOST_DEGREES) / 2;
  const b = Math.min(denominatorDf, MOST_DEGREES) / 2;
  const sharesAt = (x: number): [number, number] => sharesOf(Math.max(x, 0) * (a / b));
  const tails = (x: number): Tails => betaTails(...sharesAt(x), a, b);
  return distribution(a > 0 && b > 0, {
    density(x) {
      if (x <= 0) return x < 0 ? 0 : densityAtZero(2 * a, 1);
      return betaTerm(...sharesAt(x), a, b) / x;
    },
    tails,
    quantile: (p) => positiveQuantile(tails, fromLower(p), 1),
  });
}
