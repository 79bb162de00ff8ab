import { reserve, spend } from "./budget.ts";

/** A list of numbers, which the function that takes it never changes. */
export type Floats = readonly number[] | Float64Array;

export const EPSILON: number = Number.EPSILON;

export function allocate(length: number): Float64Array {
  reserve(length);
  spend(length);
  return new Float64Array(length);
}

export function tabulate(length: number, valueAt: (index: number) => number): Float64Array {
  const result = new Float64Array(length);
  for (let index = 0; index < length; index++) result[index] = valueAt(index);
  return result;
}

export function mapFloats(values: Floats, transform: (value: number, index: number) => number): Float64Array {
  const result = new Float64Array(values.length);
  for (let index = 0; index < result.length; index++) result[index] = transform(values[index], index);
  return result;
}

export function hasNaN(values: Floats): boolean {
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) return true;
  }
  return false;
}

export function withoutNaN(values: Floats): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) kept[count++] = values[index];
  }
  return kept.subarray(0, count);
}

/** NaN if any value is. */
export function largestMagnitude(values: Floats): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(values[index]);
    if (size > largest || Number.isNaN(size)) largest = size;
  }
  return largest;
}

const bits = new DataView(new ArrayBuffer(8));

/** Exact for exponents from -1022 to 1023, which the language does not promise of `2 ** exponent`. */
export function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** The binary exponent, kept where its power and the reciprocal are normal. It is 0 for 0, NaN and infinity. */
export function exponentOf(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return 0;
  bits.setFloat64(0, value);
  const exponent = ((bits.getUint32(0) >>> 20) & 0x7ff) - 1023;
  return clamp(exponent, -1022, 1022);
}

/** A power of two near `size`. Dividing by it avoids overflow and underflow, and rounds nothing. */
export function scaleOf(size: number): number {
  return powerOfTwo(exponentOf(size));
}

/** value · 2^exponent, for any whole exponent. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  let result = value;
  let remaining = clamp(exponent, -2200, 2200);
  while (remaining !== 0) {
    const step = clamp(remaining, -1000, 1000);
    result *= powerOfTwo(step);
    remaining -= step;
  }
  return result;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function midpoint(a: number, b: number): number {
  const total = a + b;
  return Number.isFinite(total) ? total / 2 : a / 2 + b / 2;
}

/** The point `fraction` of the way from a to b: exact at both ends, and free of overflow. */
export function between(a: number, b: number, fraction: number): number {
  if (fraction === 0 || a === b) return a;
  if (fraction === 1) return b;
  const span = b - a;
  if (!Number.isFinite(span)) return a * (1 - fraction) + b * fraction;
  return fraction < 0.5 ? a + span * fraction : b - span * (1 - fraction);
}

/** The number of leading values that are below `target`, in an ascending list. */
export function countBelow(ascending: ArrayLike<number | bigint>, target: number | bigint): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An ascending copy, with NaN last. */
export function sorted(values: Floats): Float64Array {
  spend(values.length * Math.log2(values.length + 1));
  return new Float64Array(values).sort();
}

export interface ComplexList {
  re: Float64Array;
  im: Float64Array;
}

/** Parsing is correctly rounded, where V8's `10 ** -5` is not. */
export function powerOfTen(exponent: number): number {
  return Number.isInteger(exponent) && Math.abs(exponent) < 400 ? Number(`1e${exponent}`) : 10 ** exponent;
}

/** As in C, where JavaScript gives NaN for 1 to the power of NaN or ±1 to an infinite one. */
export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  return base === 10 ? powerOfTen(exponent) : base ** exponent;
}

export function concatenated(lists: readonly Floats[]): Float64Array {
  const result = allocate(lists.reduce((length, list) => length + list.length, 0));
  let filled = 0;
  for (const list of lists) {
    result.set(list, filled);
    filled += list.length;
  }
  return result;
}

/** Moves the point in the digits as they print, which multiplying by a power of ten would round. */
export function shiftedPoint(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number.isFinite(value) ? Number(`${digits}e${Number(exponent) + places}`) : value;
}
