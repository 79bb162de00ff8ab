/** A polynomial is the list of its coefficients, highest power first. */

import { reserve } from "../core/budget.ts";
import { productError, rootOfSquares } from "../core/compensated.ts";
import { refuse, requireCount, requireFinite, requireSameLength } from "../core/error.ts";
import {
  EPSILON,
  exponentOf,
  type Floats,
  largestMagnitude,
  mapFloats,
  midpoint,
  powerOfTwo,
  tabulate,
  timesPowerOfTwo,
} from "../core/floats.ts";
import { polyval } from "../core/horner.ts";
import { LeastSquares } from "../linear/least-squares.ts";
import { centred } from "../statistics/moments.ts";
import { max, min, unique } from "../statistics/order.ts";

export function polyder(p: Floats): Float64Array {
  const degree = p.length - 1;
  return degree < 1 ? Float64Array.of(0) : tabulate(degree, (index) => p[index] * (degree - index));
}

/** The constant of integration is 0. */
export function polyint(p: Floats): Float64Array {
  return tabulate(p.length + 1, (index) => (index < p.length ? p[index] / (p.length - index) : 0));
}

interface PowerFit {
  readonly coefficients: Float64Array;
  /** The length of the residuals, before the coefficients were rounded. */
  readonly misfit: number;
}

/** Undefined if the powers of x are too nearly dependent. They are kept to twice the precision. */
function fitPowers(x: Floats, y: Floats, degree: number): PowerFit | undefined {
  const exponent = exponentOf(largestMagnitude(x));
  const shrink = powerOfTwo(-exponent);
  const scaled = mapFloats(x, (value) => value * shrink);
  const powers = [mapFloats(x, () => 1)];
  const tails = [mapFloats(x, () => 0)];
  for (let power = 0; power < degree; power++) {
    const [last, lastTail] = [powers[power], tails[power]];
    const next = mapFloats(scaled, (value, row) => last[row] * value);
    powers.push(next);
    tails.push(
      mapFloats(scaled, (value, row) => productError(last[row], value, next[row]) + lastTail[row] * value),
    );
  }
  const problem = new LeastSquares(powers, tails);
  if (!problem.hasFullRank) return undefined;
  const { coefficients, residuals } = problem.fit(y);
  return {
    coefficients: coefficients.map((value, power) => timesPowerOfTwo(value, -exponent * power)).reverse(),
    misfit: rootOfSquares(residuals),
  };
}

/** The coefficients of p(x - centre). */
function shifted(p: Float64Array, centre: number): Float64Array {
  const result = p.slice();
  for (let end = p.length; end > 1; end--) {
    for (let index = 1; index < end; index++) result[index] -= centre * result[index - 1];
  }
  return result;
}

/** No spacing of real points keeps the powers independent to working precision much beyond half of this. */
const HIGHEST_FITTED_DEGREE = 100;

function requireFittable(x: Floats, y: Floats, degree: number): void {
  requireSameLength(x, y, "x and y");
  requireCount(degree, "the degree");
  requireFinite(x, "x");
  requireFinite(y, "y");
  const distinct = unique(x).length;
  if (distinct <= degree) refuse(`degree ${degree} needs more than ${degree} distinct x, not ${distinct}`);
  if (degree > HIGHEST_FITTED_DEGREE)
    refuse(`the degree can be at most ${HIGHEST_FITTED_DEGREE}, not ${degree}`);
  reserve(x.length * (degree + 1));
}

/** Rounding the coefficients may add this share of the misfit, and this share of the spread of y. */
const LOSS_OF_MISFIT = 0.05;
const LOSS_OF_SPREAD = 1e-4;

/** Far from zero, the terms cancel so much that doubles cannot hold the polynomial which was fitted. */
function survivesRounding({ coefficients, misfit }: PowerFit, x: Floats, y: Floats): boolean {
  const actual = rootOfSquares(mapFloats(x, (value, row) => polyval(coefficients, value) - y[row]));
  const allowance = LOSS_OF_SPREAD * rootOfSquares(centred(y)) + 64 * EPSILON * rootOfSquares(y);
  return actual <= (1 + LOSS_OF_MISFIT) * misfit + allowance;
}

export function polyfit(x: Floats, y: Floats, degree: number): Float64Array {
  requireFittable(x, y, degree);
  const direct = fitPowers(x, y, degree);
  if (direct && survivesRounding(direct, x, y)) return direct.coefficients;

  // The powers of years or timestamps are nearly parallel, but those of their distances from the centre are not.
  const center = midpoint(min(x), max(x));
  const distances = mapFloats(x, (value) => value - center);
  const fit = fitPowers(distances, y, degree);
  if (!fit) refuse(`these x cannot determine a polynomial of degree ${degree}`);
  const coefficients = shifted(fit.coefficients, center);
  if (survivesRounding({ ...fit, coefficients }, x, y)) return coefficients;
  return refuse(
    `coefficients of degree ${degree} cannot hold the fit for x from ${min(x)} to ${max(x)}; use #{center: true}`,
  );
}

/** A polynomial in (x - center) / scale. */
export interface CenteredPolynomial {
  coefficients: Float64Array;
  center: number;
  scale: number;
}

/** Fits in a variable that runs from -1 to 1, where rounding the coefficients does least harm. */
export function polyfitCentered(x: Floats, y: Floats, degree: number): CenteredPolynomial {
  requireFittable(x, y, degree);
  const center = midpoint(min(x), max(x));
  const scale = max(x) - center || 1;
  const units = mapFloats(x, (value) => (value - center) / scale);
  const fit = fitPowers(units, y, degree);
  if (fit && survivesRounding(fit, units, y)) return { coefficients: fit.coefficients, center, scale };
  return refuse(`these x cannot determine a polynomial of degree ${degree}`);
}
