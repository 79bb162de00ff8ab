/** Logistic and Poisson regression, by Newton's method on the likelihood. */

import { accurateDot, accurateSum } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { mapFloats } from "../core/floats.ts";
import { LeastSquares } from "../linear/least-squares.ts";
import { normal } from "../special/continuous.ts";
import { gammaln } from "../special/functions.ts";
import type { Design } from "./design.ts";
import type { Estimates, ModelOptions } from "./estimates.ts";
import { estimatesOf, linearPredictor, problemOf, scaledBy } from "./estimates.ts";

interface Family {
  /** What the response must be. */
  readonly domain: string;
  allows(y: number): boolean;
  link(mean: number): number;
  mean(eta: number): number;
  variance(eta: number): number;
  /** y less the mean. */
  residual(y: number, eta: number): number;
  /** The part of the log-likelihood that depends on the model, and the rest. */
  kernel(y: number, eta: number): number;
  constant(y: number, weight: number): number;
  /** The kernel of a perfect fit. */
  best(y: number): number;
  firstMean(y: number): number;
}

const logistic = (eta: number): number => 1 / (1 + Math.exp(-eta));
const softplus = (eta: number): number => Math.max(eta, 0) + Math.log1p(Math.exp(-Math.abs(eta)));
const timesLog = (y: number): number => (y === 0 ? 0 : y * Math.log(y));

export const FAMILIES: Readonly<Record<"binomial" | "poisson", Family>> = {
  binomial: {
    domain: "from 0 to 1",
    allows: (y) => y >= 0 && y <= 1,
    link: (mean) => Math.log(mean / (1 - mean)),
    mean: logistic,
    variance: (eta) => logistic(eta) * logistic(-eta),
    residual: (y, eta) => y * logistic(-eta) - (1 - y) * logistic(eta),
    kernel: (y, eta) => -y * softplus(-eta) - (1 - y) * softplus(eta),
    constant: (y, trials) =>
      y === 0 || y === 1 ? 0 : gammaln(trials + 1) - gammaln(trials * y + 1) - gammaln(trials * (1 - y) + 1),
    best: (y) => timesLog(y) + timesLog(1 - y),
    firstMean: (y) => (y + 0.5) / 2,
  },
  poisson: {
    domain: "zero or more",
    allows: (y) => y >= 0,
    link: Math.log,
    mean: Math.exp,
    variance: Math.exp,
    residual: (y, eta) => y - Math.exp(eta),
    kernel: (y, eta) => y * eta - Math.exp(eta),
    constant: (y, weight) => -weight * gammaln(y + 1),
    best: (y) => timesLog(y) - y,
    firstMean: (y) => y + 0.1,
  },
};

export type FamilyName = keyof typeof FAMILIES;

export interface GeneralizedFit extends Estimates {
  distribution: FamilyName;
  df: number;
  /** y less the fitted mean. */
  residuals: Float64Array;
  deviance: number;
  nullDeviance: number;
  aic: number;
  converged: boolean;
  /** Whether some coefficient runs off to infinity, because the data can be fitted ever better. */
  separated: boolean;
}

const MOST_STEPS = 60;
const MOST_HALVINGS = 40;

/** The deviance also settles under separation, so convergence is judged by the linear predictor. */
const SETTLED = 1e-9;

/** A fit that has not converged, and has a variance below this somewhere, is separated. */
const CERTAIN = 1e-10;

export function fitGeneralized(
  design: Design,
  y: Floats,
  distribution: FamilyName,
  { weights = mapFloats(y, () => 1), alpha }: ModelOptions = {},
): GeneralizedFit {
  const family = FAMILIES[distribution];
  const stray = y.find((value) => !family.allows(value));
  if (stray !== undefined) refuse(`a ${distribution} response must be ${family.domain}, not ${stray}`);
  const total = (term: (y: number, row: number) => number): number =>
    accurateDot(weights, mapFloats(y, term));
  const devianceAt = (eta: Floats): number =>
    2 * total((value, row) => family.best(value) - family.kernel(value, eta[row]));
  const variancesAt = (eta: Floats): Float64Array =>
    mapFloats(eta, (at) => Math.max(family.variance(at), 1e-300));
  const rootsAt = (eta: Floats): Float64Array =>
    variancesAt(eta).map((variance, row) => Math.sqrt(variance * weights[row]));

  let eta = mapFloats(y, (value) => family.link(family.firstMean(value)));
  let problem = problemOf(design, rootsAt(eta));
  let { coefficients } = problem.fit(scaledBy(eta, rootsAt(eta)));
  eta = linearPredictor(design, coefficients);
  let converged = false;
  for (let count = 0; count < MOST_STEPS && !converged; count++) {
    const [roots, variances, before] = [rootsAt(eta), variancesAt(eta), eta];
    const next = new LeastSquares(design.columns.map((column) => scaledBy(column, roots)));
    if (!next.hasFullRank) break;
    problem = next;
    const errors = mapFloats(
      y,
      (value, row) => (family.residual(value, before[row]) / variances[row]) * roots[row],
    );
    const step = problem.fit(errors).coefficients;
    const change = linearPredictor(design, step);
    converged = change.every((moved, row) => Math.abs(moved) <= SETTLED * Math.max(1, Math.abs(before[row])));

    // Far from the optimum, a whole step can overshoot.
    const allowed =
      devianceAt(before) + 1e-12 * total((value, row) => Math.abs(family.kernel(value, before[row])));
    let share = 1;
    const moved = (): Float64Array => before.map((value, row) => value + share * change[row]);
    for (let halvings = 0; halvings < MOST_HALVINGS && !(devianceAt(moved()) <= allowed); halvings++)
      share /= 2;
    coefficients = coefficients.map((value, index) => value + share * step[index]);
    eta = moved();
  }

  const overall = design.hasConstant ? family.link(total((value) => value) / accurateSum(weights)) : 0;
  const constants = accurateSum(mapFloats(y, (value, row) => family.constant(value, weights[row])));
  const logLikelihood = total((value, row) => family.kernel(value, eta[row])) + constants;
  return {
    ...estimatesOf(design, coefficients, { problem, noise: 1, law: normal(), alpha }),
    distribution,
    df: y.length - coefficients.length,
    residuals: mapFloats(y, (value, row) => family.residual(value, eta[row])),
    deviance: Math.max(0, devianceAt(eta)),
    nullDeviance: Number.isFinite(overall) ? devianceAt(mapFloats(y, () => overall)) : 0,
    aic: 2 * (coefficients.length - logLikelihood),
    converged,
    separated: !converged && variancesAt(eta).some((variance) => variance < CERTAIN),
  };
}
