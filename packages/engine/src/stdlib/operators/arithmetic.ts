import { floatPower } from "../../runtime/floats.ts";
import * as integers from "../../runtime/integers.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { BOOL, FLOAT, FLOAT_PAIRS, fallible, INT } from "../kinds.ts";

type OnFloats = (args: { left: number; right: number }) => number;

export function onFloats(name: string, doc: string, example: string, run: OnFloats): BuiltIn[] {
  return FLOAT_PAIRS.map((params) => builtIn(name, { params, returns: FLOAT, doc, example, run }));
}

export const ARITHMETIC_OPERATORS: BuiltIn[] = [
  builtIn("+", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Adds two integers. Overflow is an error.",
    example: "40 + 2 // => 42",
    run: ({ left, right }) => integers.add(left, right),
  }),
  builtIn("-", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Subtracts one integer from another. Overflow is an error.",
    example: "5 - 8 // => -3",
    run: ({ left, right }) => integers.subtract(left, right),
  }),
  builtIn("*", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Multiplies two integers. Overflow is an error.",
    example: "6 * 7 // => 42",
    run: ({ left, right }) => integers.multiply(left, right),
  }),
  builtIn("/", {
    params: { left: INT, right: INT },
    returns: fallible(INT),
    doc: "Divides two integers, rounding toward zero. A zero divisor is an error.",
    example: "-7 / 2 // => -3",
    run: ({ left, right }) => integers.divide(left, right),
  }),
  builtIn("%", {
    params: { left: INT, right: INT },
    returns: fallible(INT),
    doc: "Gives the remainder of a division, with the sign of the dividend.",
    example: "-7 % 2 // => -1",
    run: ({ left, right }) => integers.remainder(left, right),
  }),
  builtIn("**", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Raises an integer to a power. Overflow or a negative exponent is an error.",
    example: "2 ** 10 // => 1024",
    run: ({ left, right }) => integers.power(left, right),
  }),
  builtIn("-", {
    params: { n: INT },
    returns: INT,
    doc: "Negates an integer.",
    example: "let n = 3; -n // => -3",
    run: ({ n }) => integers.negate(n),
  }),
  ...[INT, FLOAT].map((kind) =>
    builtIn("+", {
      params: { n: kind },
      returns: kind,
      doc: "Gives a number unchanged.",
      example: "let n = 3; +n // => 3",
      run: ({ n }) => n,
    }),
  ),
  ...onFloats("+", "Adds two numbers as floats.", "1.5 + 2 // => 3.5", ({ left, right }) => left + right),
  ...onFloats(
    "-",
    "Subtracts two numbers as floats.",
    "2 - 0.5 // => 1.5",
    ({ left, right }) => left - right,
  ),
  ...onFloats(
    "*",
    "Multiplies two numbers as floats.",
    "1.5 * 4 // => 6.0",
    ({ left, right }) => left * right,
  ),
  ...onFloats(
    "/",
    "Divides two numbers as floats. A zero divisor gives an infinity or NaN.",
    "7 / 2.0 // => 3.5",
    ({ left, right }) => left / right,
  ),
  ...onFloats(
    "%",
    "Gives the remainder of a float division, with the sign of the dividend.",
    "7.5 % 2 // => 1.5",
    ({ left, right }) => left % right,
  ),
  ...onFloats("**", "Raises a number to a power, as floats.", "9 ** 0.5 // => 3.0", ({ left, right }) =>
    floatPower(left, right),
  ),
  builtIn("-", {
    params: { x: FLOAT },
    returns: FLOAT,
    doc: "Negates a float.",
    example: "let x = 2.5; -x // => -2.5",
    run: ({ x }) => -x,
  }),
  builtIn("&", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Keeps the bits that are set in both integers.",
    example: "0b110 & 0b011 // => 2",
    run: ({ left, right }) => integers.bitAnd(left, right),
  }),
  builtIn("|", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Keeps the bits that are set in either integer.",
    example: "0b110 | 0b011 // => 7",
    run: ({ left, right }) => integers.bitOr(left, right),
  }),
  builtIn("^", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Keeps the bits that are set in just one of two integers.",
    example: "0b110 ^ 0b011 // => 5",
    run: ({ left, right }) => integers.bitXor(left, right),
  }),
  builtIn("<<", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Shifts bits left, losing the highest. A negative count shifts right.",
    example: "3 << 4 // => 48",
    run: ({ left, right }) => integers.shiftLeft(left, right),
  }),
  builtIn(">>", {
    params: { left: INT, right: INT },
    returns: INT,
    doc: "Shifts bits right, keeping the sign. A negative count shifts left.",
    example: "-48 >> 4 // => -3",
    run: ({ left, right }) => integers.shiftRight(left, right),
  }),
  builtIn("!", {
    params: { a: BOOL },
    returns: BOOL,
    doc: "Gives the opposite truth value.",
    example: "!true // => false",
    run: ({ a }) => !a,
  }),
  builtIn("&", {
    params: { a: BOOL, b: BOOL },
    returns: BOOL,
    doc: "Tells whether both sides are true. Unlike `&&`, it always evaluates both.",
    example: "true & false // => false",
    run: ({ a, b }) => a && b,
  }),
  builtIn("|", {
    params: { a: BOOL, b: BOOL },
    returns: BOOL,
    doc: "Tells whether either side is true. Unlike `||`, it always evaluates both.",
    example: "true | false // => true",
    run: ({ a, b }) => a || b,
  }),
  builtIn("^", {
    params: { a: BOOL, b: BOOL },
    returns: BOOL,
    doc: "Tells whether just one side is true.",
    example: "true ^ true // => false",
    run: ({ a, b }) => a !== b,
  }),
];
