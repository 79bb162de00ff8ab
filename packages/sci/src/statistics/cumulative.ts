import { corrected, sumError } from "../core/compensated.ts";
import { type Floats, tabulate } from "../core/floats.ts";
import { LONGEST_PLAIN_SUM } from "./moments.ts";

/** Each item is the `sum` of those up to it. */
export function cumsum(x: Floats): Float64Array {
  const result = new Float64Array(x.length);
  let total = -0;
  let error = 0;
  for (let index = 0; index < x.length; index++) {
    const next = total + x[index];
    error += sumError(total, x[index], next);
    total = next;
    result[index] = index < LONGEST_PLAIN_SUM ? total : corrected(total, error);
  }
  return result;
}

function scan(x: Floats, combine: (soFar: number, value: number) => number): Float64Array {
  const result = new Float64Array(x);
  for (let index = 1; index < result.length; index++)
    result[index] = combine(result[index - 1], result[index]);
  return result;
}

export function cumprod(x: Floats): Float64Array {
  return scan(x, (product, value) => product * value);
}

export function cummax(x: Floats): Float64Array {
  return scan(x, Math.max);
}

export function cummin(x: Floats): Float64Array {
  return scan(x, Math.min);
}

export function diff(x: Floats): Float64Array {
  return tabulate(Math.max(0, x.length - 1), (index) => x[index + 1] - x[index]);
}
