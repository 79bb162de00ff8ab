/** Exact i64 arithmetic. Each operation tries doubles first, and takes bigints only when it must. */
import { fail } from "../diagnostics/error.ts";
import { type Int, MAX_INT, MIN_INT, normalizeInt } from "../values/scalars.ts";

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

function wrapped(result: bigint): Int {
  return normalizeInt(BigInt.asIntN(64, result));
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

export function divide(a: Int, b: Int): Int {
  if (b === 0) fail("Arithmetic", `division by zero in ${a} / 0`);
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  return checked(BigInt(a) / BigInt(b), a, "/", b);
}

export function remainder(a: Int, b: Int): Int {
  if (b === 0) fail("Arithmetic", `division by zero in ${a} % 0`);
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

function highWord(a: number): number {
  return Math.floor(a / WORD);
}

/** Joins the halves of a bitwise result. Only -2^53 can come of two safe integers and not be one. */
function fromWords(high: number, low: number): Int {
  const result = high * WORD + (low >>> 0);
  return result >= -MAX_SAFE ? result : BigInt(result);
}

export function bitAnd(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number") return fromWords(highWord(a) & highWord(b), a & b);
  return normalizeInt(BigInt(a) & BigInt(b));
}

export function bitOr(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number") return fromWords(highWord(a) | highWord(b), a | b);
  return normalizeInt(BigInt(a) | BigInt(b));
}

export function bitXor(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number") return fromWords(highWord(a) ^ highWord(b), a ^ b);
  return normalizeInt(BigInt(a) ^ BigInt(b));
}

const POWERS_OF_TWO = Array.from({ length: 64 }, (_, exponent) => Number(1n << BigInt(exponent)));

export function shiftLeft(a: Int, count: Int): Int {
  const bits = Number(count);
  if (bits < 0) return shiftRight(a, -bits);
  if (bits > 63) return 0;
  if (typeof a === "number" && Math.abs(a * POWERS_OF_TWO[bits]) <= MAX_SAFE) return a * POWERS_OF_TWO[bits];
  return wrapped(BigInt(a) << BigInt(bits));
}

export function shiftRight(a: Int, count: Int): Int {
  const bits = Math.min(Number(count), 63);
  if (count < 0) return shiftLeft(a, -Number(count));
  return typeof a === "number" ? Math.floor(a / POWERS_OF_TWO[bits]) : normalizeInt(a >> BigInt(bits));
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
