import { largestMagnitude } from "../core/floats.ts";

const MOST_ROUNDS = 12;

/** An error this small, relative to the solution, is very unlikely to change how any entry rounds. */
const SETTLED = 2 ** -84;

/** Corrections leave noise of about this relative size where the true entry is zero. */
const NOISE = 2 ** -74;

/**
 * Iterative refinement. `correctionFor` solves for the error of a solution, from a residual computed in
 * twice the precision. Unless the problem is nearly singular, the result is the exact one, rounded.
 */
export function refine(first: Float64Array, correctionFor: (x: Float64Array) => Float64Array): Float64Array {
  const x = first.slice();
  const scale = largestMagnitude(first);
  let previous = scale;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const correction = correctionFor(x);
    const size = largestMagnitude(correction);
    if (!(size < previous)) break;
    for (let index = 0; index < x.length; index++) x[index] += correction[index];
    const shrinkage = size / previous;
    if (size * shrinkage <= SETTLED * scale || size <= Number.EPSILON * scale) break;
    previous = size;
  }
  for (let index = 0; index < x.length; index++) {
    const size = Math.abs(x[index]);
    // A tiny entry is real if the first solution already had it.
    if (size < NOISE * scale && Math.abs(x[index] - first[index]) >= size / 2) x[index] = 0;
  }
  return x;
}
