import { spend } from "./budget.ts";
import { corrected, productError, sumError } from "./compensated.ts";
import type { Floats } from "./floats.ts";

/** Horner's rule, highest power first. It is compensated, so that it stays accurate near a root. */
export function polyval(p: Floats, x: number): number {
  spend(8 * p.length);
  let value = p[0] ?? 0;
  let error = 0;
  for (let index = 1; index < p.length; index++) {
    const product = value * x;
    const next = product + p[index];
    error = error * x + (productError(value, x, product) + sumError(product, p[index], next));
    value = next;
  }
  return corrected(value, error);
}
