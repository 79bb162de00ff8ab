/** Signs, parity, and the lesser or greater of two. */

import { fail } from "../diagnostics/error.ts";
import { bitAnd, negate } from "../runtime/integers.ts";
import type { Char, Int } from "../values/scalars.ts";
import { compareStrings, stringOf, type Text } from "../values/string.ts";
import type { Declaration } from "./declare.ts";

function sign(x: number): number {
  if (Number.isNaN(x)) fail("Arithmetic", "NaN has no sign");
  return Number(x > 0) - Number(x < 0);
}

export const SIGNS: Declaration[] = [
  {
    signature: "abs(int) -> int",
    doc: "Gives an integer without its sign.",
    example: "abs(-5) // => 5",
    run: (n: Int) => (n < 0 ? negate(n) : n),
  },
  {
    signature: "abs(float) -> float",
    doc: "Gives a float without its sign.",
    example: "abs(-2.5) // => 2.5",
    run: Math.abs,
  },
  {
    signature: "sign(number) -> index",
    doc: "Gives -1 for a negative number, 1 for a positive one, and 0 for zero.",
    example: "sign(-2.5) // => -1",
    run: sign,
  },
  {
    signature: "[.]is_zero(number) -> bool",
    doc: "Tells whether a number is exactly zero.",
    example: "is_zero(0.0) // => true",
    run: (x: number) => x === 0,
  },
  {
    signature: "[.]is_odd(int) -> bool",
    doc: "Tells whether an integer is odd.",
    example: "is_odd(-3) // => true",
    run: (n: Int) => bitAnd(n, 1) === 1,
  },
  {
    signature: "[.]is_even(int) -> bool",
    doc: "Tells whether an integer is even.",
    example: "is_even(10) // => true",
    run: (n: Int) => bitAnd(n, 1) === 0,
  },
];

function numberPairs(name: string): string[] {
  return [`${name}(int, int) -> int`, `${name}(float, number) -> float`, `${name}(index, float) -> float`];
}

export const EXTREMES: Declaration[] = [
  {
    signature: numberPairs("min"),
    doc: "Gives the lesser of two numbers, as a float if either is one.",
    example: "min(3, 4.5) // => 3.0",
    run: (a: Int, b: Int) => (a <= b ? a : b),
  },
  {
    signature: numberPairs("max"),
    doc: "Gives the greater of two numbers, as a float if either is one.",
    example: "max(3, 4) // => 4",
    run: (a: Int, b: Int) => (a >= b ? a : b),
  },
  {
    signature: ["min(text, text) -> text", "min(char, char) -> char"],
    doc: "Gives the string or character that comes first by code point.",
    example: 'min("pear", "fig") // => "fig"',
    run: (a: Text | Char, b: Text | Char) => (compareStrings(stringOf(a), stringOf(b)) <= 0 ? a : b),
  },
  {
    signature: ["max(text, text) -> text", "max(char, char) -> char"],
    doc: "Gives the string or character that comes last by code point.",
    example: 'max("pear", "fig") // => "pear"',
    run: (a: Text | Char, b: Text | Char) => (compareStrings(stringOf(a), stringOf(b)) >= 0 ? a : b),
  },
];
