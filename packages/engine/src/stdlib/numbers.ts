/** Signs, parity, and the lesser or greater of two. */

import { fail } from "../diagnostics/error.ts";
import type { Param } from "../functions/param.ts";
import { bitAnd, negate } from "../runtime/integers.ts";
import type { Char, Int } from "../values/scalars.ts";
import { compareStrings, stringOf, type Text } from "../values/string.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { BOOL, CHAR, FLOAT, FLOAT_PAIRS, INDEX, INT, NUMBER, TEXT } from "./kinds.ts";

function sign(x: number): number {
  if (Number.isNaN(x)) fail("Arithmetic", "NaN has no sign");
  return Number(x > 0) - Number(x < 0);
}

export const SIGNS: BuiltIn[] = [
  builtIn("abs", {
    params: { n: INT },
    returns: INT,
    doc: "Gives an integer without its sign.",
    example: "abs(-5) // => 5",
    run: ({ n }) => (n < 0 ? negate(n) : n),
  }),
  builtIn("abs", {
    params: { x: FLOAT },
    returns: FLOAT,
    doc: "Gives a float without its sign.",
    example: "abs(-2.5) // => 2.5",
    run: ({ x }) => Math.abs(x),
  }),
  builtIn("sign", {
    params: { x: NUMBER },
    returns: INDEX,
    doc: "Gives -1 for a negative number, 1 for a positive one, and 0 for zero.",
    example: "sign(-2.5) // => -1",
    run: ({ x }) => sign(x),
  }),
  builtIn("is_zero", {
    params: { x: NUMBER },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a number is exactly zero.",
    example: "is_zero(0.0) // => true",
    run: ({ x }) => x === 0,
  }),
  builtIn("is_odd", {
    params: { n: INT },
    returns: BOOL,
    property: "also",
    doc: "Tells whether an integer is odd.",
    example: "is_odd(-3) // => true",
    run: ({ n }) => bitAnd(n, 1) === 1,
  }),
  builtIn("is_even", {
    params: { n: INT },
    returns: BOOL,
    property: "also",
    doc: "Tells whether an integer is even.",
    example: "is_even(10) // => true",
    run: ({ n }) => bitAnd(n, 1) === 0,
  }),
];

function extreme(name: "min" | "max", isLeft: (a: Int, b: Int) => boolean): BuiltIn[] {
  const [which, place, number, text] =
    name === "min" ? ["lesser", "first", "3.0", "fig"] : ["greater", "last", "4.5", "pear"];
  const ofNumbers = {
    doc: `Gives the ${which} of two numbers, as a float if either is one.`,
    example: `${name}(3, 4.5) // => ${number}`,
    run: <T extends Int>({ left, right }: { left: T; right: T }) => (isLeft(left, right) ? left : right),
  };
  const ofTexts = (kind: Param<Text | Char>) =>
    builtIn(name, {
      params: { left: kind, right: kind },
      returns: kind,
      doc: `Gives the string or character that comes ${place} by code point.`,
      example: `${name}("pear", "fig") // => "${text}"`,
      run: ({ left, right }) => (isLeft(compareStrings(stringOf(left), stringOf(right)), 0) ? left : right),
    });
  return [
    builtIn(name, { params: { left: INT, right: INT }, returns: INT, ...ofNumbers }),
    ...FLOAT_PAIRS.map((params) => builtIn(name, { params, returns: FLOAT, ...ofNumbers })),
    ...[TEXT, CHAR].map(ofTexts),
  ];
}

export const EXTREMES: BuiltIn[] = [...extreme("min", (a, b) => a <= b), ...extreme("max", (a, b) => a >= b)];
