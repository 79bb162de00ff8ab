/** Exact arithmetic on whole numbers: doubles while those are exact, and bigints beyond. */
import { refuse } from "./error.ts";

export type Int = number | bigint;

const INT_LIMIT = 2n ** 63n;

export function add(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return BigInt(a) + BigInt(b);
}

export function negate(a: Int): Int {
  return typeof a === "number" ? 0 - a : -a;
}

export function subtract(a: Int, b: Int): Int {
  return add(a, negate(b));
}

/** A product that is far past 64 bits stops growing. Only a factor of zero could bring it back. */
export function multiply(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b + 0;
  const product = BigInt(a) * BigInt(b);
  return product > INT_LIMIT || product < -INT_LIMIT ? 2n * INT_LIMIT : product;
}

export function within64Bits(result: Int): Int {
  if (typeof result === "bigint" && (result >= INT_LIMIT || result < -INT_LIMIT)) {
    refuse("the result overflows a 64-bit integer; use FLOAT values for an approximate one");
  }
  return result;
}
