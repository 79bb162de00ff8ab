import type { Tails } from "./incomplete.ts";

/** A probability distribution. With invalid parameters, every method gives NaN. */
export interface Distribution {
  /** The density, or for a discrete distribution the probability, at x. */
  pdf(x: number): number;
  cdf(x: number): number;
  /** 1 - cdf(x), to full relative precision. */
  upper(x: number): number;
  /** The least x with cdf(x) ≥ p. */
  inv(p: number): number;
}

/** What defines a distribution. None of these is given NaN, and `quantile` only a probability. */
export interface Formulas {
  density(x: number): number;
  tails(x: number): Tails;
  quantile(p: number): number;
}

export function distribution(isValid: boolean, { density, tails, quantile }: Formulas): Distribution {
  const takes = (x: number): boolean => isValid && !Number.isNaN(x);
  return {
    pdf: (x) => (takes(x) ? density(x) : NaN),
    cdf: (x) => (takes(x) ? tails(x).lower : NaN),
    upper: (x) => (takes(x) ? tails(x).upper : NaN),
    inv: (p) => (isValid && p >= 0 && p <= 1 ? quantile(p) : NaN),
  };
}
