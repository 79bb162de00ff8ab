/** Arithmetic that keeps its rounding errors, and so works in about twice the precision of a double. */
import { type Floats, largestMagnitude, scaleOf } from "./floats.ts";

/** Multiplying by this splits a double into halves whose products are exact (Dekker, 1971). */
const SPLITTER = 134217729;

/** What was lost in rounding a + b to `sum`. */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** What was lost in rounding a · b to `product`. NaN for factors beyond 1e300. */
export function productError(a: number, b: number, product: number): number {
  const aSpread = SPLITTER * a;
  const aHigh = aSpread - (aSpread - a);
  const aLow = a - aHigh;
  const bSpread = SPLITTER * b;
  const bHigh = bSpread - (bSpread - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Infinities make an error term NaN. The plain result is then the right one. */
export function corrected(value: number, error: number): number {
  return Number.isFinite(error) ? value + error : value;
}

/** (total + error) / divisor, rounded once. */
export function quotient(total: number, error: number, divisor: number): number {
  const rough = total / divisor;
  const back = rough * divisor;
  const remainder = total - back - productError(rough, divisor, back) + error;
  return Number.isFinite(remainder) ? rough + remainder / divisor : corrected(total, error) / divisor;
}

export function accurateSum(values: Floats): number {
  let total = 0;
  let error = 0;
  for (let index = 0; index < values.length; index++) {
    const next = total + values[index];
    error += sumError(total, values[index], next);
    total = next;
  }
  return corrected(total, error);
}

/** start + x · y, over the length of x. */
export function accurateDot(x: Floats, y: Floats, start = 0): number {
  let total = start;
  let error = 0;
  for (let index = 0; index < x.length; index++) {
    const a = x[index];
    const b = y[index];
    const product = a * b;
    const next = total + product;
    error += sumError(total, product, next) + productError(a, b, product);
    total = next;
  }
  return corrected(total, error);
}

/** sqrt(Σx² / divisor), without overflow or underflow on the way. */
export function rootOfSquares(values: Floats, divisor = 1): number {
  const scale = scaleOf(largestMagnitude(values));
  const shrink = 1 / scale;
  let total = 0;
  let error = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] * shrink;
    const square = value * value;
    const next = total + square;
    error += sumError(total, square, next);
    total = next;
  }
  return Math.sqrt(quotient(total, error, divisor)) * scale;
}
