/** Exact i64 arithmetic. Each operation tries doubles first, and takes bigints only when it must. */

import { fail } from "../diagnostics/error.ts";
import { type Int, MAX_INT, MIN_INT, normalizeInt } from "../values/scalars.ts";
import { Failure } from "./failure.ts";

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const WORD = 2 ** 32;

function checked(result: bigint, a: Int, operator: string, b: Int): Int {
  if (result > MAX_INT || result < MIN_INT) overflow(`${a} ${operator} ${b}`);
  return normalizeInt(result);
}

function overflow(expression: string): never {
  return fail("Arithmetic", `integer overflow in ${expression}`, {
    hint: "integers have 64 bits; use a float for larger numbers",
  });
}

export function add(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return checked(BigInt(a) + BigInt(b), a, "+", b);
}

export function subtract(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= MAX_SAFE) return a - b;
  return checked(BigInt(a) - BigInt(b), a, "-", b);
}

export function multiply(a: Int, b: Int): Int {
  // Adding zero turns -0 into 0.
  if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= MAX_SAFE) return a * b + 0;
  return checked(BigInt(a) * BigInt(b), a, "*", b);
}

function byZero(a: Int, operator: string): Failure {
  return new Failure({ kind: "Arithmetic", message: `division by zero in ${a} ${operator} 0` });
}

export function divide(a: Int, b: Int): Int | Failure {
  if (b === 0) return byZero(a, "/");
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  return checked(BigInt(a) / BigInt(b), a, "/", b);
}

export function remainder(a: Int, b: Int): Int | Failure {
  if (b === 0) return byZero(a, "%");
  if (typeof a === "number" && typeof b === "number") return a - Math.trunc(a / b) * b + 0;
  if (a === MIN_INT && b === -1) overflow(`${a} % ${b}`);
  return normalizeInt(BigInt(a) % BigInt(b));
}

export function power(base: Int, exponent: Int): Int {
  if (exponent < 0) {
    fail("Arithmetic", `negative exponent in ${base} ** ${exponent}`, {
      hint: "make either side a float for a fractional result",
    });
  }
  const isUnit = base === 0 || base === 1 || base === -1;
  if (exponent >= WORD || (exponent > 63 && !isUnit)) overflow(`${base} ** ${exponent}`);
  const times = Number(exponent);
  if (isUnit) return base ** times;
  if (typeof base === "number") {
    let result = 1;
    for (let step = 0; step < times; step++) result *= base;
    if (Math.abs(result) <= MAX_SAFE) return result;
  }
  return checked(BigInt(base) ** BigInt(times), base, "**", exponent);
}

export function negate(a: Int): Int {
  if (a === MIN_INT) overflow(`-(${a})`);
  return typeof a === "number" ? 0 - a : -a;
}

// Bits are worked on as two 32-bit words. Storing a bigint here takes it apart, far faster than its operators do.
const wide = new BigInt64Array(1);
const words = new Int32Array(wide.buffer);
const LOW = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? 0 : 1;
const HIGH = 1 - LOW;

/** Gives the high word, and leaves the low one in `words`. */
function split(a: Int): number {
  if (typeof a === "bigint") {
    wide[0] = a;
    return words[HIGH];
  }
  words[LOW] = a;
  return Math.floor(a / WORD) | 0;
}

function joined(high: number, low: number): Int {
  const nearest = high * WORD + (low >>> 0);
  if (Math.abs(nearest) <= MAX_SAFE) return nearest;
  words[HIGH] = high;
  words[LOW] = low;
  return wide[0];
}

export function bitAnd(a: Int, b: Int): Int {
  const high = split(a);
  const low = words[LOW];
  return joined(high & split(b), low & words[LOW]);
}

export function bitOr(a: Int, b: Int): Int {
  const high = split(a);
  const low = words[LOW];
  return joined(high | split(b), low | words[LOW]);
}

export function bitXor(a: Int, b: Int): Int {
  const high = split(a);
  const low = words[LOW];
  return joined(high ^ split(b), low ^ words[LOW]);
}

export function shiftLeft(a: Int, count: Int): Int {
  const bits = typeof count === "number" ? count : Number(count);
  if (bits <= 0) return bits === 0 ? a : shiftRight(a, -bits);
  const high = split(a);
  const low = words[LOW];
  if (bits >= 32) return bits > 63 ? 0 : joined(low << (bits - 32), 0);
  return joined((high << bits) | (low >>> (32 - bits)), low << bits);
}

export function shiftRight(a: Int, count: Int): Int {
  const bits = typeof count === "number" ? count : Number(count);
  if (bits <= 0) return bits === 0 ? a : shiftLeft(a, -bits);
  const high = split(a);
  if (bits >= 32) return high >> Math.min(bits - 32, 31);
  return joined(high >> bits, (words[LOW] >>> bits) | (high << (32 - bits)));
}

/** What rounding took from the product `a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const splitter = 2 ** 27 + 1;
  const aHigh = a * splitter - (a * splitter - a);
  const bHigh = b * splitter - (b * splitter - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * `(a * b + c) % modulus` in doubles alone. No operand is negative, the product fits in an i64,
 * and `c` and the modulus are below 2^50.
 */
export function multiplyAddModulo(a: number, b: number, c: number, modulus: number): number {
  const product = a * b;
  const quotient = Math.floor(product / modulus);
  const multiple = quotient * modulus;
  const error = productError(a, b, product) - productError(quotient, modulus, multiple);
  const congruent = product - multiple + error + c;
  return congruent - Math.floor(congruent / modulus) * modulus;
}

/** The next value of a loop's counter. It may pass the largest integer, which ends the loop. */
export function successor(a: Int): Int {
  return normalizeInt(BigInt(a) + 1n);
}
