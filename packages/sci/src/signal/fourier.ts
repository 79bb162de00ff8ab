import { reserve } from "../core/budget.ts";
import { refuse, requireCount, requireSameLength } from "../core/error.ts";
import { allocate, type ComplexList, type Floats } from "../core/floats.ts";
import { conjugate, transform } from "./transform.ts";

export type Signal = Floats | { re: Floats; im: Floats };

/** A transform of this many points may need some 3 GB of working space. */
export const LONGEST_TRANSFORM: number = 2 ** 24;

/** The first `length` values as re, im, re, im…, padded with zeros. */
export function interleave(signal: Signal, length: number): Float64Array {
  const { re, im } = "re" in signal ? signal : { re: signal, im: undefined };
  if (im) requireSameLength(re, im, "re and im");
  const z = new Float64Array(2 * length);
  for (let index = 0; index < Math.min(length, re.length); index++) {
    z[2 * index] = re[index];
    if (im) z[2 * index + 1] = im[index];
  }
  return z;
}

function separate(z: Float64Array, divisor: number): ComplexList {
  const re = new Float64Array(z.length / 2);
  const im = new Float64Array(z.length / 2);
  for (let index = 0; index < re.length; index++) {
    re[index] = z[2 * index] / divisor + 0;
    im[index] = z[2 * index + 1] / divisor + 0;
  }
  return { re, im };
}

function prepare(
  signal: Signal,
  length: number = ("re" in signal ? signal.re : signal).length,
): Float64Array {
  requireCount(length, "the length");
  reserve(length);
  if (length > LONGEST_TRANSFORM) refuse(`the length can be at most ${LONGEST_TRANSFORM}, not ${length}`);
  return interleave(signal, length);
}

/** Whether each value is the conjugate of its mirror image, as in the spectrum of a real signal. */
function isHermitian(z: Float64Array): boolean {
  for (let at = 0; at <= z.length / 2 && z.length > 0; at += 2) {
    const mirror = (z.length - at) % z.length;
    if (z[at] !== z[mirror] || z[at + 1] !== -z[mirror + 1]) return false;
  }
  return true;
}

/** Removes the rounding noise by which a real signal's spectrum would differ from its mirror image. */
function makeHermitian(z: Float64Array): Float64Array {
  for (let at = 0; at <= z.length / 2 && z.length > 0; at += 2) {
    const mirror = (z.length - at) % z.length;
    z[mirror] = z[at];
    z[mirror + 1] = mirror === at ? 0 : -z[at + 1];
  }
  return z;
}

/** The discrete Fourier transform. `length` pads the signal with zeros, or cuts it. */
export function fft(signal: Signal, length?: number): ComplexList {
  const spectrum = transform(prepare(signal, length));
  return separate("re" in signal ? spectrum : makeHermitian(spectrum), 1);
}

/** The inverse of `fft`. The spectrum of a real signal gives imaginary parts of exactly zero. */
export function ifft(spectrum: Signal, length?: number): ComplexList {
  const z = prepare(spectrum, length);
  const signal = separate(conjugate(transform(conjugate(z))), z.length / 2);
  if (isHermitian(z)) signal.im.fill(0);
  return signal;
}

/** The frequency of each value of an `fft` of n samples taken `interval` apart: zero, positive, then negative. */
export function fftfreq(n: number, interval = 1): Float64Array {
  requireCount(n, "n");
  if (interval === 0) refuse("the sampling interval must not be zero");
  return allocate(n).map((_, index) => (2 * index < n ? index : index - n) / (n * interval));
}
