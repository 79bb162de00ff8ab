import { foresee, spend } from "../core/budget.ts";
import { accurateDot } from "../core/compensated.ts";
import { refuse, requireCount, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { allocate, mapFloats, tabulate } from "../core/floats.ts";
import { centred } from "../statistics/moments.ts";
import { conv } from "./convolution.ts";
import { fft } from "./fourier.ts";

function raisedCosine(n: number, middle: number): Float64Array {
  requireCount(n, "n");
  // From the nearer end, so that the halves mirror each other exactly.
  const valueAt = (at: number): number =>
    middle - (1 - middle) * Math.cos((2 * Math.PI * Math.min(at, n - 1 - at)) / (n - 1));
  return allocate(n).map((_, at) => (n === 1 ? 1 : valueAt(at)));
}

/** Both windows are symmetric. */
export const hann = (n: number): Float64Array => raisedCosine(n, 0.5);
export const hamming = (n: number): Float64Array => raisedCosine(n, 0.54);

/** x less its mean, or less the straight line that fits it best. */
export function detrend(x: Floats, type: "linear" | "constant" = "linear"): Float64Array {
  requireFinite(x, "x");
  const deviations = centred(x);
  if (type === "constant" || x.length < 2) return deviations;
  const times = tabulate(x.length, (at) => at - (x.length - 1) / 2);
  const slope = accurateDot(times, deviations) / accurateDot(times, times);
  return deviations.map((deviation, at) => deviation - slope * times[at]);
}

/** Σ x[n + lag]·y[n], for each lag from 1 - y.length to x.length - 1. */
export function xcorr(x: Floats, y: Floats = x): Float64Array {
  return conv(x, y.toReversed());
}

export interface WelchOptions {
  /** The sampling rate. 1 by default. */
  fs?: number;
  /** 256 samples by default, and at most as many as there are. */
  segment?: number;
  /** Half a segment by default. */
  overlap?: number;
}

/** The one-sided power density: the mean of the spectra of segments, each less its mean, under a Hann window. */
export function pwelch(
  x: Floats,
  { fs = 1, segment = 256, overlap }: WelchOptions = {},
): { f: Float64Array; pxx: Float64Array } {
  requireFinite(x, "x");
  if (x.length < 2) refuse(`x needs at least 2 values, not ${x.length}`);
  if (!(fs > 0 && fs < Infinity)) refuse(`fs must be above zero, not ${fs}`);
  requireCount(segment, "segment", 2);
  const length = Math.min(segment, x.length);
  const shared = overlap ?? Math.floor(length / 2);
  requireCount(shared, "overlap");
  if (shared >= length) refuse(`the overlap must be below the segment's ${length} samples, not ${shared}`);
  const hop = length - shared;
  const count = Math.floor((x.length - shared) / hop);
  foresee(50 * count * length);

  const taper = hann(length + 1).subarray(0, length);
  const power = new Float64Array(Math.floor(length / 2) + 1);
  for (let start = 0; start < count * hop; start += hop) {
    spend(16 * length);
    const { re, im } = fft(
      mapFloats(centred(x.slice(start, start + length)), (value, at) => value * taper[at]),
    );
    for (let bin = 0; bin < power.length; bin++) power[bin] += re[bin] * re[bin] + im[bin] * im[bin];
  }
  const divisor = count * fs * accurateDot(taper, taper);
  return {
    f: power.map((_, bin) => (bin * fs) / length),
    pxx: power.map((total, bin) => ((bin === 0 || 2 * bin === length ? 1 : 2) * total) / divisor),
  };
}
