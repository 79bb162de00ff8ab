import { floatPower } from "../../runtime/floats.ts";
import * as integers from "../../runtime/integers.ts";
import type { Int } from "../../values/scalars.ts";
import type { Declaration } from "../declare.ts";

/** At least one side is a float, so that inference knows two ints to give an int. */
function floatOperands(operator: string): string[] {
  return [`${operator}(float, number) -> float`, `${operator}(index, float) -> float`];
}

export const ARITHMETIC_OPERATORS: Declaration[] = [
  {
    signature: "+(int, int) -> int",
    doc: "Adds two integers. Overflow is an error.",
    example: "40 + 2 // => 42",
    run: integers.add,
  },
  {
    signature: "-(int, int) -> int",
    doc: "Subtracts one integer from another. Overflow is an error.",
    example: "5 - 8 // => -3",
    run: integers.subtract,
  },
  {
    signature: "*(int, int) -> int",
    doc: "Multiplies two integers. Overflow is an error.",
    example: "6 * 7 // => 42",
    run: integers.multiply,
  },
  {
    signature: "/(int, int) -> int",
    doc: "Divides two integers, rounding toward zero. A zero divisor is an error.",
    example: "-7 / 2 // => -3",
    run: integers.divide,
  },
  {
    signature: "%(int, int) -> int",
    doc: "Gives the remainder of a division, with the sign of the dividend.",
    example: "-7 % 2 // => -1",
    run: integers.remainder,
  },
  {
    signature: "**(int, int) -> int",
    doc: "Raises an integer to a power. Overflow or a negative exponent is an error.",
    example: "2 ** 10 // => 1024",
    run: integers.power,
  },
  {
    signature: "-(int) -> int",
    doc: "Negates an integer.",
    example: "let n = 3; -n // => -3",
    run: integers.negate,
  },
  {
    signature: ["+(int) -> int", "+(float) -> float"],
    doc: "Gives a number unchanged.",
    example: "let n = 3; +n // => 3",
    run: (n: Int) => n,
  },
  {
    signature: floatOperands("+"),
    doc: "Adds two numbers as floats.",
    example: "1.5 + 2 // => 3.5",
    run: (x: number, y: number) => x + y,
  },
  {
    signature: floatOperands("-"),
    doc: "Subtracts two numbers as floats.",
    example: "2 - 0.5 // => 1.5",
    run: (x: number, y: number) => x - y,
  },
  {
    signature: floatOperands("*"),
    doc: "Multiplies two numbers as floats.",
    example: "1.5 * 4 // => 6.0",
    run: (x: number, y: number) => x * y,
  },
  {
    signature: floatOperands("/"),
    doc: "Divides two numbers as floats. A zero divisor gives an infinity or NaN.",
    example: "7 / 2.0 // => 3.5",
    run: (x: number, y: number) => x / y,
  },
  {
    signature: floatOperands("%"),
    doc: "Gives the remainder of a float division, with the sign of the dividend.",
    example: "7.5 % 2 // => 1.5",
    run: (x: number, y: number) => x % y,
  },
  {
    signature: floatOperands("**"),
    doc: "Raises a number to a power, as floats.",
    example: "9 ** 0.5 // => 3.0",
    run: floatPower,
  },
  {
    signature: "-(float) -> float",
    doc: "Negates a float.",
    example: "let x = 2.5; -x // => -2.5",
    run: (x: number) => -x,
  },
  {
    signature: "&(int, int) -> int",
    doc: "Keeps the bits that are set in both integers.",
    example: "0b110 & 0b011 // => 2",
    run: integers.bitAnd,
  },
  {
    signature: "|(int, int) -> int",
    doc: "Keeps the bits that are set in either integer.",
    example: "0b110 | 0b011 // => 7",
    run: integers.bitOr,
  },
  {
    signature: "^(int, int) -> int",
    doc: "Keeps the bits that are set in just one of two integers.",
    example: "0b110 ^ 0b011 // => 5",
    run: integers.bitXor,
  },
  {
    signature: "<<(int, int) -> int",
    doc: "Shifts bits left, losing the highest. A negative count shifts right.",
    example: "3 << 4 // => 48",
    run: integers.shiftLeft,
  },
  {
    signature: ">>(int, int) -> int",
    doc: "Shifts bits right, keeping the sign. A negative count shifts left.",
    example: "-48 >> 4 // => -3",
    run: integers.shiftRight,
  },
  {
    signature: "!(bool) -> bool",
    doc: "Gives the opposite truth value.",
    example: "!true // => false",
    run: (a: boolean) => !a,
  },
  {
    signature: "&(bool, bool) -> bool",
    doc: "Tells whether both sides are true. Unlike `&&`, it always evaluates both.",
    example: "true & false // => false",
    run: (a: boolean, b: boolean) => a && b,
  },
  {
    signature: "|(bool, bool) -> bool",
    doc: "Tells whether either side is true. Unlike `||`, it always evaluates both.",
    example: "true | false // => true",
    run: (a: boolean, b: boolean) => a || b,
  },
  {
    signature: "^(bool, bool) -> bool",
    doc: "Tells whether just one side is true.",
    example: "true ^ true // => false",
    run: (a: boolean, b: boolean) => a !== b,
  },
];
