// Powers, roots, logarithms and angles, whose results are seldom exact.
import type { Decimal as Precise } from "decimal.js";
import { preciseNumbers } from "../libraries.ts";
import { parseScaled, type Scaled, withoutZeros } from "../numbers/scaled.ts";
import { Decimal, decimalError } from "./decimal.ts";

export const DECIMAL_FUNCTIONS = ["sqrt", "exp", "ln", "log", "sin", "cos", "tan"] as const;

/** Up to this exponent a power is worked out exactly, and so keeps its places. */
const LARGEST_EXACT_POWER = 1000n;

const precise = (number: Decimal): Precise => new (preciseNumbers())(String(number));

function decimalOf(result: Precise, call: string): Decimal {
  if (!result.isFinite()) throw decimalError(`${call} has no value that a decimal can hold`);
  return Decimal.of(withoutZeros(Decimal.of(parseScaled(result.toExponential()) as Scaled)));
}

export function applyTo(name: (typeof DECIMAL_FUNCTIONS)[number], number: Decimal): Decimal {
  return decimalOf(precise(number)[name](), `${name}(${number})`);
}

export function power(base: Decimal, exponent: Decimal): Decimal {
  const { digits: count, scale } = withoutZeros(exponent);
  if (scale > 0 || count < 0n || count > LARGEST_EXACT_POWER) {
    return decimalOf(precise(base).pow(precise(exponent)), `${base} ** ${exponent}`);
  }
  return Decimal.of({ digits: base.digits ** count, scale: base.scale * Number(count) });
}
