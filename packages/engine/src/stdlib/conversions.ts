/** Numbers from text, and from each other. */

import { fail } from "../diagnostics/error.ts";
import { optional } from "../functions/param-kinds.ts";
import { Failure } from "../runtime/failure.ts";
import { floatText } from "../runtime/text.ts";
import { type Int, MAX_INT, MIN_INT, normalizeInt } from "../values/scalars.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { CHAR, FLOAT, fallible, INDEX, INT, NUMBER, STRING } from "./kinds.ts";
import { trimmed } from "./strings/whitespace.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;
const NOT_A_NUMBER = /^[+-]?nan$/i;
const LONGEST_QUOTE = 40;

function unreadable(text: string, problem: string): Failure {
  const excerpt = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return new Failure({ kind: "Arithmetic", message: `${JSON.stringify(excerpt)} ${problem}` });
}

function digitOf(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = (code | 0x20) - 0x61;
  return letter >= 0 && letter < 26 ? letter + 10 : Number.POSITIVE_INFINITY;
}

function parseInteger(text: string, radix = 10): Int | Failure {
  if (radix < 2 || radix > 36) fail("Arithmetic", `the radix must be from 2 to 36, not ${radix}`);
  const bare = trimmed(text);
  const start = Number(bare[0] === "-" || bare[0] === "+");
  const sign = bare[0] === "-" ? -1 : 1;
  let result: Int = 0;
  let offset = start;
  for (; offset < bare.length; offset++) {
    const digit = digitOf(bare.charCodeAt(offset));
    if (digit >= radix) break;
    if (typeof result === "number" && Math.abs(result) < 2 ** 47) result = result * radix + sign * digit;
    else result = BigInt(result) * BigInt(radix) + BigInt(sign * digit);
    if (typeof result === "bigint" && (result > MAX_INT || result < MIN_INT))
      return unreadable(text, "does not fit in a 64-bit integer");
  }
  if (offset === start || offset < bare.length)
    return unreadable(text, radix === 10 ? "is not an integer" : `is not an integer in base ${radix}`);
  return typeof result === "number" ? result + 0 : normalizeInt(result);
}

function parseFloatText(text: string): number | Failure {
  const bare = trimmed(text);
  if (DECIMAL.test(bare)) return Number(bare);
  if (INFINITY.test(bare)) return bare[0] === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return NOT_A_NUMBER.test(bare) ? Number.NaN : unreadable(text, "is not a number");
}

function floatToInt(x: number): Int {
  // Adding zero turns -0 into 0.
  if (Math.abs(x) <= Number.MAX_SAFE_INTEGER) return Math.trunc(x) + 0;
  if (Number.isNaN(x)) return 0;
  if (Math.abs(x) > 2 ** 63) fail("Arithmetic", `${floatText(x)} does not fit in a 64-bit integer`);
  // The largest integer rounds up to 2^63 as a float, and has to come back.
  return x === 2 ** 63 ? MAX_INT : BigInt(x);
}

export const CONVERSIONS: BuiltIn[] = [
  builtIn("parse_int", {
    params: { text: STRING, radix: optional(INDEX) },
    returns: fallible(INT),
    doc: "Reads an integer, in base 10 or a radix from 2 to 36. Any other text is an error.",
    example: 'parse_int("ff", 16) // => 255',
    run: ({ text, radix }) => parseInteger(text, radix),
  }),
  builtIn("parse_float", {
    params: { text: STRING },
    returns: fallible(FLOAT),
    doc: "Reads a float. Any other text is an error.",
    example: 'parse_float("2.5e3") // => 2500.0',
    run: ({ text }) => parseFloatText(text),
  }),
  builtIn("to_int", {
    params: { n: INT },
    returns: INT,
    doc: "Gives an integer unchanged.",
    example: "to_int(7) // => 7",
    run: ({ n }) => n,
  }),
  builtIn("to_int", {
    params: { x: FLOAT },
    returns: INT,
    doc: "Drops the fraction of a float. A float too large for an integer is an error, and NaN gives 0.",
    example: "to_int(-2.9) // => -2",
    run: ({ x }) => floatToInt(x),
  }),
  builtIn("to_int", {
    params: { char: CHAR },
    returns: INDEX,
    doc: "Gives the code point of a character.",
    example: "to_int('A') // => 65",
    run: ({ char }) => char.code,
  }),
  builtIn("to_float", {
    params: { x: NUMBER },
    returns: FLOAT,
    doc: "Gives the float nearest to a number.",
    example: "to_float(7) // => 7.0",
    run: ({ x }) => x,
  }),
];
