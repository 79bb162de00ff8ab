import { allocate, between, powerOfTen } from "./floats.ts";

/** n evenly spaced values with exact ends. One value is `b`. */
export function linspace(a: number, b: number, n: number): Float64Array {
  const result = allocate(Math.max(0, n));
  const step = (b - a) / (n - 1);
  const hasUsableStep = Number.isFinite(step) && step !== 0;
  for (let index = 0; index < n - 1; index++) {
    result[index] = hasUsableStep ? a + index * step : between(a, b, index / (n - 1));
  }
  if (n > 0) result[n - 1] = b;
  return result;
}

export function logspace(a: number, b: number, n: number): Float64Array {
  return linspace(a, b, n).map(powerOfTen);
}
