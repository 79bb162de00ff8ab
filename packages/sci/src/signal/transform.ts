/** The forward discrete Fourier transform of any length, on values stored as re, im, re, im… */
import type FFT from "fft.js";
import { spend } from "../core/budget.ts";
import { libraries } from "../libraries/libraries.ts";

/** Up to this length, the defining sum is as fast as Bluestein's algorithm and more accurate. */
const LONGEST_DIRECT = 48;

/** fft.js keeps its tables in plain arrays, which are slow to build and heavy beyond this. */
const LONGEST_PLAN = 2 ** 18;

const plans = new Map<number, FFT>();

const isPowerOfTwo = (length: number): boolean => (length & (length - 1)) === 0;

/** Writes exp(-2πi·step/steps) at `index`. The angle is reduced in whole numbers, so quarter turns are exact. */
function setRootOfUnity(target: Float64Array, index: number, step: number, steps: number): void {
  const quarters = Math.round((4 * step) / steps);
  const angle = ((4 * step - quarters * steps) / steps) * (Math.PI / 2);
  // A twelfth of a turn is the one other angle with a rational sine.
  const isTwelfth = Math.abs(4 * step - quarters * steps) * 3 === steps;
  const sin = isTwelfth ? Math.sign(angle) / 2 : Math.sin(angle);
  const cos = Math.cos(angle);
  const sign = quarters % 4 < 2 ? 1 : -1;
  target[2 * index] = sign * (quarters % 2 === 0 ? cos : -sin);
  target[2 * index + 1] = -sign * (quarters % 2 === 0 ? sin : cos);
}

function rootsOfUnity(count: number, steps: number): Float64Array {
  const roots = new Float64Array(2 * count);
  for (let step = 0; step < count; step++) setRootOfUnity(roots, step, step, steps);
  return roots;
}

/** Multiplies the first values of z by those of `factors`, in place. */
export function multiplyBy(z: Float64Array, factors: Float64Array): Float64Array {
  for (let at = 0; at < Math.min(z.length, factors.length); at += 2) {
    const re = z[at];
    z[at] = re * factors[at] - z[at + 1] * factors[at + 1];
    z[at + 1] = re * factors[at + 1] + z[at + 1] * factors[at];
  }
  return z;
}

export function conjugate(z: Float64Array): Float64Array {
  for (let at = 1; at < z.length; at += 2) z[at] = -z[at];
  return z;
}

function byDefinition(z: Float64Array): Float64Array {
  const length = z.length / 2;
  const roots = rootsOfUnity(length, length);
  const result = new Float64Array(z.length);
  for (let k = 0; k < length; k++) {
    for (let j = 0; j < length; j++) {
      const root = 2 * ((j * k) % length);
      result[2 * k] += z[2 * j] * roots[root] - z[2 * j + 1] * roots[root + 1];
      result[2 * k + 1] += z[2 * j] * roots[root + 1] + z[2 * j + 1] * roots[root];
    }
  }
  return result;
}

function byLibrary(z: Float64Array): Float64Array {
  const length = z.length / 2;
  const plan = plans.get(length) ?? new (libraries.fft())(length);
  plans.set(length, plan);
  const result = new Float64Array(z.length);
  plan.transform(result, z);
  return result;
}

/** One radix-2 step, for powers of two too long for a plan. `roots` is the first half turn for the full length. */
function byHalves(z: Float64Array, roots: Float64Array): Float64Array {
  const half = z.length / 2;
  if (half <= LONGEST_PLAN) return byLibrary(z);
  const stride = roots.length / half;
  const work = new Float64Array(z.length);
  for (let at = 0; at < half; at += 2) {
    const re = z[at] - z[half + at];
    const im = z[at + 1] - z[half + at + 1];
    work[at] = z[at] + z[half + at];
    work[at + 1] = z[at + 1] + z[half + at + 1];
    work[half + at] = re * roots[at * stride] - im * roots[at * stride + 1];
    work[half + at + 1] = re * roots[at * stride + 1] + im * roots[at * stride];
  }
  const even = byHalves(work.subarray(0, half), roots);
  const odd = byHalves(work.subarray(half), roots);
  for (let at = 0; at < half; at += 2) {
    work[2 * at] = even[at];
    work[2 * at + 1] = even[at + 1];
    work[2 * at + 2] = odd[at];
    work[2 * at + 3] = odd[at + 1];
  }
  return work;
}

function transformerFor(powerOfTwo: number): (z: Float64Array) => Float64Array {
  const roots = rootsOfUnity(powerOfTwo > LONGEST_PLAN ? powerOfTwo / 2 : 0, powerOfTwo);
  return (z) => {
    spend(4 * powerOfTwo * Math.log2(powerOfTwo));
    return byHalves(z, roots);
  };
}

export const powerOfTwoFrom = (length: number): number => 2 ** (32 - Math.clz32(length - 1));

/** The cyclic convolution of two lists whose length is a power of two. */
export function convolveCyclic(a: Float64Array, b: Float64Array): Float64Array {
  const length = a.length / 2;
  const forward = transformerFor(length);
  const result = conjugate(forward(conjugate(multiplyBy(forward(a), forward(b)))));
  for (let at = 0; at < result.length; at++) result[at] /= length;
  return result;
}

/** Bluestein (1970): between two multiplications by a chirp, the transform is a convolution. */
function byChirp(z: Float64Array): Float64Array {
  const length = z.length / 2;
  const padded = powerOfTwoFrom(2 * length - 1);
  const chirp = new Float64Array(z.length);
  const kernel = new Float64Array(2 * padded);
  for (let k = 0, square = 0; k < length; square = (square + 2 * k + 1) % (2 * length), k++) {
    setRootOfUnity(chirp, k, square, 2 * length);
    const mirror = (padded - k) % padded;
    kernel[2 * k] = kernel[2 * mirror] = chirp[2 * k];
    kernel[2 * k + 1] = kernel[2 * mirror + 1] = -chirp[2 * k + 1];
  }
  const signal = new Float64Array(2 * padded);
  signal.set(z);
  return multiplyBy(chirp, convolveCyclic(multiplyBy(signal, chirp), kernel));
}

export function transform(z: Float64Array): Float64Array {
  const length = z.length / 2;
  if (length > 1 && isPowerOfTwo(length)) return transformerFor(length)(z);
  return length <= LONGEST_DIRECT ? byDefinition(z) : byChirp(z);
}
