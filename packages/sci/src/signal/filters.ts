import { checkpoint, foresee, spend } from "../core/budget.ts";
import { accurateSum } from "../core/compensated.ts";
import { refuse, requireFinite } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { concatenated, tabulate } from "../core/floats.ts";

/** a[0]·y[n] + a[1]·y[n-1] + … = b[0]·x[n] + b[1]·x[n-1] + … */
export interface Filter {
  readonly b: Floats;
  readonly a: Floats;
}

/** With b and a equally long, and a[0] = 1. */
function standardized({ b, a }: Filter): { b: Float64Array; a: Float64Array } {
  requireFinite(b, "b");
  requireFinite(a, "a");
  if (b.length === 0 || !a[0]) refuse("b must not be empty, and a must not start with zero");
  const padded = (p: Floats): Float64Array =>
    tabulate(Math.max(a.length, b.length), (at) => (p[at] ?? 0) / a[0]);
  return { b: padded(b), a: padded(a) };
}

const STRETCH = 4096;

/** Filters in place, in the transposed direct form. Before the signal, the input has always been `level`. */
function run(filter: Filter, signal: Float64Array, level: number): void {
  const { b, a } = standardized(filter);
  const state = new Float64Array(b.length);
  if (level !== 0) {
    const output = (level * accurateSum(b)) / accurateSum(a);
    for (let lag = b.length - 1; lag > 0; lag--)
      state[lag - 1] = state[lag] + b[lag] * level - a[lag] * output;
  }
  foresee(b.length * signal.length);
  for (let at = 0; at < signal.length; at++) {
    if (at % STRETCH === 0) spend(2 * b.length * Math.min(STRETCH, signal.length));
    if (b.length > STRETCH) checkpoint();
    const input = signal[at];
    const output = b[0] * input + state[0];
    for (let lag = 1; lag < b.length; lag++) state[lag - 1] = state[lag] + b[lag] * input - a[lag] * output;
    signal[at] = output;
  }
}

/** Applies the filters in turn, starting from rest. */
export function lfilter(filters: readonly Filter[], x: Floats): Float64Array {
  requireFinite(x, "x");
  const signal = new Float64Array(x);
  for (const filter of filters) run(filter, signal, 0);
  return signal;
}

/** Filters forwards and backwards, which delays nothing. Each end is first continued by its mirror image, upside down. */
export function filtfilt(filters: readonly Filter[], x: Floats): Float64Array {
  requireFinite(x, "x");
  const margin = 3 * filters.reduce((taps, { a, b }) => taps + Math.max(a.length, b.length) - 1, 1);
  if (x.length <= margin) refuse(`x needs more than ${margin} values for this filter, not ${x.length}`);
  if (filters.some(({ a }) => accurateSum(a) === 0))
    refuse("the filter has no steady state, since a adds up to zero");
  const last = x.length - 1;
  const signal = concatenated([
    tabulate(margin, (at) => 2 * x[0] - x[margin - at]),
    x,
    tabulate(margin, (at) => 2 * x[last] - x[last - 1 - at]),
  ]);
  for (let pass = 0; pass < 2; pass++) {
    for (const filter of filters) run(filter, signal, signal[0]);
    signal.reverse();
  }
  return signal.slice(margin, margin + x.length);
}
