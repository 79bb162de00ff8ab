import type { Extent } from "../numbers.ts";

/** `digit` × 10^`power`. Kept in decimal so that 3 × 0.1 is 0.3. */
export interface Step {
  readonly digit: number;
  readonly power: number;
}

export const digitsOf = (step: Step, index: number): bigint => BigInt(index) * BigInt(step.digit);

export const multipleOf = (step: Step, index: number): number =>
  Number(`${digitsOf(step, index)}e${step.power}`);

export const stepSize = (step: Step): number => multipleOf(step, 1);

/** Steps of 1, 2 and 5 times a power of ten, from the one that gives at most `most` upwards. */
export function* roundSteps({ low, high }: Extent, most: number, grain: number): Generator<Step, undefined> {
  const halfSpan = high / 2 - low / 2;
  const finest = Math.max(halfSpan / (most / 2), grain, Math.max(-low, high) * 2 ** -51);
  for (let power = Math.floor(Math.log10(finest)); power <= 308; power++) {
    for (const digit of [1, 2, 5]) {
      const size = stepSize({ digit, power });
      if (size >= finest && Number.isFinite(size)) yield { digit, power };
      if (size >= finest && size / 4 > halfSpan) return;
    }
  }
}

/** The indexes of the multiples of `step` in an extent. */
export function indexesWithin({ low, high }: Extent, step: Step): number[] {
  const size = stepSize(step);
  // An end that was computed may miss a round value by a rounding error.
  const slack = (high / 2 - low / 2) * 1e-9;
  const indexes: number[] = [];
  for (let index = Math.floor(low / size); index <= Math.ceil(high / size); index++) {
    const value = multipleOf(step, index);
    if (Number.isFinite(value) && value >= low - slack && value <= high + slack) indexes.push(index);
  }
  return indexes;
}

/** Labelling every so many of `count` things gives at most `most` labels. */
export function strideFor(count: number, most: number): number {
  const needed = Math.ceil(count / Math.max(1, Math.floor(most)));
  if (needed <= 5) return Math.max(needed, 1);
  const unit = 10 ** Math.floor(Math.log10(needed));
  return unit * ([1, 2, 5].find((digit) => digit * unit >= needed) ?? 10);
}
