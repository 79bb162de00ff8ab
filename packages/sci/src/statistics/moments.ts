import { accurateSum, corrected, quotient, rootOfSquares, sumError } from "../core/compensated.ts";
import {
  exponentOf,
  type Floats,
  largestMagnitude,
  mapFloats,
  scaleOf,
  timesPowerOfTwo,
} from "../core/floats.ts";

/** Up to this length, a sum has the very digits of a script's own loop, whose error is then below 1e-13. */
export const LONGEST_PLAIN_SUM = 1000;

export function sum(x: Floats): number {
  if (x.length > LONGEST_PLAIN_SUM) return accurateSum(x);
  let total = 0;
  for (let index = 0; index < x.length; index++) total += x[index];
  return total;
}

/** The exponent is kept apart, since a partial product may overflow or underflow where the whole does not. */
export function prod(x: Floats): number {
  let fraction = 1;
  let exponent = 0;
  for (let index = 0; index < x.length; index++) {
    const plain = fraction * x[index];
    if (Math.abs(plain) > 1e-300 && Math.abs(plain) < 1e300) {
      fraction = plain;
      continue;
    }
    exponent += exponentOf(fraction) + exponentOf(x[index]);
    fraction = (fraction / scaleOf(fraction)) * (x[index] / scaleOf(x[index]));
  }
  return timesPowerOfTwo(fraction, exponent);
}

function compensatedMean(x: Floats): number {
  let total = 0;
  let error = 0;
  for (let index = 0; index < x.length; index++) {
    const value = x[index];
    const next = total + value;
    error += sumError(total, value, next);
    total = next;
  }
  return quotient(total, error, x.length);
}

export function mean(x: Floats): number {
  const result = compensatedMean(x);
  if (Math.abs(result) < 1e299 || x.length === 0) return result;
  const scale = 2 ** 128;
  return compensatedMean(mapFloats(x, (value) => value / scale)) * scale;
}

/** Sums of squares gain little from compensating each term, so only whole blocks are compensated. */
const BLOCK = 32;

/** Σ(x - mean)² / divisor. The second sum takes out the effect of the mean's own rounding. */
function meanSquareDeviation(x: Floats, divisor: number): number {
  const centre = mean(x);
  let squares = 0;
  let error = 0;
  let drift = 0;
  for (let start = 0; start < x.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, x.length);
    let block = 0;
    for (let index = start; index < end; index++) {
      const deviation = x[index] - centre;
      block += deviation * deviation;
      drift += deviation;
    }
    const next = squares + block;
    error += sumError(squares, block, next);
    squares = next;
  }
  return Math.max(0, quotient(squares, error - drift * (drift / x.length), divisor));
}

/** The variance as `unit · scale²`, each part safe from overflow and underflow. */
function scaledVariance(x: Floats): { unit: number; scale: number } {
  if (x.length < 2) return { unit: NaN, scale: 1 };
  const plain = meanSquareDeviation(x, x.length - 1);
  if (plain > 1e-280 && plain < 1e280) return { unit: plain, scale: 1 };
  const scale = scaleOf(largestMagnitude(x));
  if (scale > 1e-100 && scale < 1e100) return { unit: plain, scale: 1 };
  const shrunk = mapFloats(x, (value) => value / scale);
  return { unit: meanSquareDeviation(shrunk, x.length - 1), scale };
}

/** Divides by n - 1. */
export function variance(x: Floats): number {
  const { unit, scale } = scaledVariance(x);
  return unit * scale * scale;
}

export function std(x: Floats): number {
  const { unit, scale } = scaledVariance(x);
  return Math.sqrt(unit) * scale;
}

export function rms(x: Floats): number {
  return rootOfSquares(x, x.length);
}

/** x less its exact mean, which a double may be too coarse to hold. */
export function centred(x: Floats): Float64Array {
  const centre = mean(x);
  const deviations = mapFloats(x, (value) => value - centre);
  const rest =
    mean(mapFloats(x, (value, index) => sumError(value, -centre, deviations[index]))) + mean(deviations);
  return mapFloats(deviations, (deviation) => corrected(deviation, -rest));
}

/** The deviations from the mean, divided by a power of two that keeps their powers within range. */
export function unitDeviations(x: Floats): { deviations: Float64Array; scale: number } {
  const scale = scaleOf(largestMagnitude(x));
  return { deviations: centred(mapFloats(x, (value) => value / scale)), scale };
}

function standardizedMoment(x: Floats, power: (deviation: number) => number, order: number): number {
  const { deviations } = unitDeviations(x);
  const second = accurateSum(deviations.map((deviation) => deviation * deviation)) / x.length;
  return accurateSum(deviations.map(power)) / x.length / second ** (order / 2);
}

/** Without bias correction. */
export function skewness(x: Floats): number {
  return standardizedMoment(x, (d) => d * d * d, 3);
}

/** 3 for a normal distribution. Without bias correction. */
export function kurtosis(x: Floats): number {
  return standardizedMoment(x, (d) => d * d * (d * d), 4);
}

export function zscore(x: Floats): Float64Array {
  const { deviations } = unitDeviations(x);
  const spread = std(deviations);
  return deviations.map((deviation) => deviation / spread);
}

/** The mean of x less `origin`. Subtracting first keeps the digits that rounding a large mean would lose. */
export const meanFrom = (x: Floats, origin: number): number => mean(mapFloats(x, (value) => value - origin));
