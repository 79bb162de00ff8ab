import { spend } from "../core/budget.ts";
import { rootOfSquares } from "../core/compensated.ts";
import { allocate, type Floats, largestMagnitude, mapFloats, scaleOf } from "../core/floats.ts";
import { partialDot } from "../linear/triangular.ts";
import { interleave, LONGEST_TRANSFORM } from "./fourier.ts";
import { convolveCyclic, powerOfTwoFrom } from "./transform.ts";

export type ConvolutionShape = "full" | "same" | "valid";

/**
 * Direct sums keep small results accurate and NaN local, which a transform cannot. So they are used until they
 * take both this many multiplications and this many for each result.
 */
const MOST_DIRECT_WORK = 2 ** 26;
const MOST_DIRECT_TERMS = 256;

function fillDirectly(result: Float64Array, start: number, a: Floats, b: Floats): void {
  const forward = new Float64Array(a);
  const backward = new Float64Array(b).reverse();
  for (let index = 0; index < result.length; index++) {
    const offset = start + index - (b.length - 1);
    result[index] = partialDot(
      forward,
      offset,
      backward,
      Math.max(0, -offset),
      Math.min(b.length, a.length - offset),
    );
  }
}

function fillByTransform(result: Float64Array, start: number, a: Floats, b: Floats): void {
  const length = powerOfTwoFrom(a.length + b.length - 1);
  const [aScale, bScale] = [a, b].map((x) => scaleOf(largestMagnitude(x)));
  const unit = (x: Floats, scale: number): Float64Array =>
    interleave(
      mapFloats(x, (value) => value / scale),
      length,
    );
  const full = convolveCyclic(unit(a, aScale), unit(b, bScale));
  // Whole numbers give whole numbers, which rounding recovers while the noise is well below one half.
  const isWhole =
    a.every(Number.isInteger) && b.every(Number.isInteger) && rootOfSquares(a) * rootOfSquares(b) < 1e12;
  for (let index = 0; index < result.length; index++) {
    const value = full[2 * (start + index)] * aScale * bScale;
    result[index] = isWhole ? Math.round(value) + 0 : value;
  }
}

/** "same" gives as many values as a has; "valid" only those for which b lies wholly within a. */
export function conv(a: Floats, b: Floats, shape: ConvolutionShape = "full"): Float64Array {
  if (a.length === 0 || b.length === 0) return new Float64Array(shape === "same" ? a.length : 0);
  const [start, length] = {
    full: [0, a.length + b.length - 1],
    same: [Math.floor(b.length / 2), a.length],
    valid: [b.length - 1, Math.max(0, a.length - b.length + 1)],
  }[shape];
  const result = allocate(length);
  const terms = Math.min(a.length, b.length);
  const isLong = terms > MOST_DIRECT_TERMS && terms * length > MOST_DIRECT_WORK;
  if (
    isLong &&
    a.length + b.length <= 2 * LONGEST_TRANSFORM &&
    [a, b].every((x) => x.every(Number.isFinite))
  ) {
    fillByTransform(result, start, a, b);
  } else {
    spend(terms * length);
    fillDirectly(result, start, a, b);
  }
  return result;
}
