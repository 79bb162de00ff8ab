import { RhaiError } from "@rhaikit/engine";
import {
  divideRounding,
  magnitudeOf,
  parseScaled,
  plainText,
  printedValue,
  type Rounding,
  type Scaled,
  tenTo,
  withoutZeros,
  withScale,
} from "../numbers/scaled.ts";

// Rhai's decimal has 96 bits of digits, and at most 28 places.
const DIGITS_BOUND = 2n ** 96n;
export const MOST_PLACES = 28;
const MOST_DIGITS = 29;

/** Longer text has only digits that are rounded away, and reading it takes more than linear time. */
const LONGEST_TEXT = 1000;

export const decimalError = (message: string, hint?: string): RhaiError =>
  new RhaiError("Arithmetic", message, { hint });

export function overflow(): RhaiError {
  return decimalError(`the result is too large for a decimal, which ends at ${DIGITS_BOUND - 1n}`);
}

const placesFor = ({ scale }: Scaled): number => Math.min(Math.max(scale, 0), MOST_PLACES);

/** A number that is exact in base ten, and keeps its places: 0.10 + 0.20 is 0.30. It never changes. */
export class Decimal {
  private constructor(
    /** All of its digits as an integer: 1.50 has 150. */
    readonly digits: bigint,
    /** How many of them are after the point. */
    readonly scale: number,
  ) {}

  /** @internal Rounds to even as far as it must to fit. */
  static of(number: Scaled): Decimal {
    if (number.digits === 0n) return new Decimal(0n, placesFor(number));
    // An exponent may be too far out to compute with.
    const wholeDigits = String(magnitudeOf(number.digits)).length - number.scale;
    if (wholeDigits > MOST_DIGITS) throw overflow();
    if (wholeDigits < -MOST_PLACES) return new Decimal(0n, MOST_PLACES);
    for (let scale = placesFor(number); scale >= 0; scale--) {
      const { digits } = withScale(number, scale);
      if (magnitudeOf(digits) < DIGITS_BOUND) return new Decimal(digits, scale);
    }
    throw overflow();
  }

  static parse(text: string): Decimal {
    const isShort = text.length <= LONGEST_TEXT;
    const number = isShort ? parseScaled(text.trim().replace(/(?<=\d)_+/g, "")) : undefined;
    if (number) return Decimal.of(number);
    const subject = isShort ? JSON.stringify(text) : `text of over ${LONGEST_TEXT} characters`;
    throw decimalError(`cannot read ${subject} as a decimal`, 'a decimal is written as in "-1234.50"');
  }

  /** A float gives the digits that it prints with. */
  static from(number: number | bigint): Decimal {
    if (typeof number === "bigint") return Decimal.of({ digits: number, scale: 0 });
    if (Number.isFinite(number)) return Decimal.of(printedValue(number));
    throw decimalError(`a decimal cannot be ${Number.isNaN(number) ? "NaN" : "infinite"}`);
  }

  toString(): string {
    return plainText(this);
  }
}

function atOneScale(a: Scaled, b: Scaled): [a: bigint, b: bigint, scale: number] {
  const scale = Math.max(a.scale, b.scale);
  return [withScale(a, scale).digits, withScale(b, scale).digits, scale];
}

export function compare(a: Decimal, b: Decimal): number {
  const [left, right] = atOneScale(a, b);
  return Number(left > right) - Number(left < right);
}

export const negate = ({ digits, scale }: Decimal): Decimal => Decimal.of({ digits: -digits, scale });

export function add(a: Decimal, b: Decimal): Decimal {
  const [left, right, scale] = atOneScale(a, b);
  return Decimal.of({ digits: left + right, scale });
}

export const subtract = (a: Decimal, b: Decimal): Decimal => add(a, negate(b));

export const multiply = (a: Decimal, b: Decimal): Decimal =>
  Decimal.of({ digits: a.digits * b.digits, scale: a.scale + b.scale });

function checkDivisor(dividend: Decimal, { digits }: Decimal): void {
  if (digits === 0n) throw decimalError(`division by zero: ${dividend} / 0`);
}

/** With as many places as it needs and can have, and no fewer than `a` has more than `b`. */
export function divide(a: Decimal, b: Decimal): Decimal {
  checkDivisor(a, b);
  const [dividend, divisor] = atOneScale(a, b);
  // One more digit for whatever is left over keeps the second rounding from seeing a false half.
  const scaled = dividend * tenTo(MOST_PLACES + 1);
  const [low, high] = [divideRounding(scaled, divisor, "floor"), divideRounding(scaled, divisor, "ceiling")];
  const quotient = Decimal.of({ digits: (low + high) * 5n, scale: MOST_PLACES + 2 });
  return Decimal.of(withoutZeros(quotient, Math.max(a.scale - b.scale, 0)));
}

export function remainder(a: Decimal, b: Decimal): Decimal {
  checkDivisor(a, b);
  const [dividend, divisor, scale] = atOneScale(a, b);
  return Decimal.of({ digits: dividend % divisor, scale });
}

/** It never adds places. */
export function roundDecimal(number: Decimal, places: number, rounding: Rounding): Decimal {
  if (places >= number.scale) return number;
  return Decimal.of(withScale(number, Math.max(places, -MOST_DIGITS - 1), rounding));
}
