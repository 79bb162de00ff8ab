import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { BOOL, FLOAT } from "./kinds.ts";

const ALSO_PROPERTIES = ["floor", "ceiling", "round", "int", "fraction"];

/** A function from one float to another. */
function unary(name: string, doc: string, example: string, apply: (x: number) => number): BuiltIn {
  const property = ALSO_PROPERTIES.includes(name) ? "also" : undefined;
  return builtIn(name, {
    params: { x: FLOAT },
    returns: FLOAT,
    property,
    doc,
    example,
    run: ({ x }) => apply(x),
  });
}

/** `Math.round` takes halves upward, where Rhai takes them away from zero. */
function round(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

export const MATH: BuiltIn[] = [
  unary("floor", "Rounds down to a whole number.", "floor(-2.5) // => -3.0", Math.floor),
  unary("ceiling", "Rounds up to a whole number.", "ceiling(2.1) // => 3.0", Math.ceil),
  unary(
    "round",
    "Rounds to the nearest whole number, halves away from zero.",
    "round(-2.5) // => -3.0",
    round,
  ),
  unary("int", "Drops the fraction.", "int(-2.75) // => -2.0", Math.trunc),
  unary("fraction", "Drops the whole part.", "fraction(-2.75) // => -0.75", (x) => x - Math.trunc(x)),
  unary("sqrt", "Gives the square root.", "sqrt(6.25) // => 2.5", Math.sqrt),
  unary("exp", "Raises e to a power.", "exp(0.0) // => 1.0", Math.exp),
  unary("ln", "Gives the natural logarithm.", "ln(E()) // => 1.0", Math.log),
  unary("log", "Gives the logarithm to base 10.", "log(1000.0) // => 3.0", Math.log10),
  unary("sin", "Gives the sine of an angle in radians.", "sin(PI() / 2) // => 1.0", Math.sin),
  unary("cos", "Gives the cosine of an angle in radians.", "cos(PI()) // => -1.0", Math.cos),
  unary("tan", "Gives the tangent of an angle in radians.", "tan(PI() / 4).round() // => 1.0", Math.tan),
  unary("asin", "Gives the angle, in radians, that has this sine.", "asin(1.0) / PI() // => 0.5", Math.asin),
  unary(
    "acos",
    "Gives the angle, in radians, that has this cosine.",
    "acos(-1.0) / PI() // => 1.0",
    Math.acos,
  ),
  unary(
    "atan",
    "Gives the angle, in radians, that has this tangent.",
    "atan(1.0) / PI() // => 0.25",
    Math.atan,
  ),
  unary("sinh", "Gives the hyperbolic sine.", "sinh(3.0).round() // => 10.0", Math.sinh),
  unary("cosh", "Gives the hyperbolic cosine.", "cosh(0.0) // => 1.0", Math.cosh),
  unary("tanh", "Gives the hyperbolic tangent.", "tanh(100.0) // => 1.0", Math.tanh),
  unary("asinh", "Gives the inverse hyperbolic sine.", "asinh(10.0).round() // => 3.0", Math.asinh),
  unary("acosh", "Gives the inverse hyperbolic cosine.", "acosh(1.0) // => 0.0", Math.acosh),
  unary("atanh", "Gives the inverse hyperbolic tangent.", "atanh(1.0) // => inf", Math.atanh),
  unary(
    "to_radians",
    "Turns degrees into radians.",
    "to_radians(90.0) / PI() // => 0.5",
    (x) => x * (Math.PI / 180),
  ),
  unary(
    "to_degrees",
    "Turns radians into degrees.",
    "to_degrees(PI()) // => 180.0",
    (x) => x * (180 / Math.PI),
  ),
  builtIn("log", {
    params: { x: FLOAT, base: FLOAT },
    returns: FLOAT,
    doc: "Gives the logarithm to any base.",
    example: "log(16.0, 4.0) // => 2.0",
    run: ({ x, base }) => Math.log(x) / Math.log(base),
  }),
  builtIn("atan", {
    params: { y: FLOAT, x: FLOAT },
    returns: FLOAT,
    doc: "Gives the angle, in radians, from the x axis to a point.",
    example: "atan(1.0, -1.0).to_degrees() // => 135.0",
    run: ({ y, x }) => Math.atan2(y, x),
  }),
  builtIn("hypot", {
    params: { x: FLOAT, other: FLOAT },
    returns: FLOAT,
    doc: "Gives the longest side of a right triangle from the other two.",
    example: "hypot(3.0, 4.0) // => 5.0",
    run: ({ x, other }) => Math.hypot(x, other),
  }),
  builtIn("is_nan", {
    params: { x: FLOAT },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a float is NaN, the result of an undefined operation.",
    example: "is_nan(0.0 / 0.0) // => true",
    run: ({ x }) => Number.isNaN(x),
  }),
  builtIn("is_finite", {
    params: { x: FLOAT },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a float is neither infinite nor NaN.",
    example: "is_finite(1e300) // => true",
    run: ({ x }) => Number.isFinite(x),
  }),
  builtIn("is_infinite", {
    params: { x: FLOAT },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a float is an infinity of either sign.",
    example: "is_infinite(-1.0 / 0.0) // => true",
    run: ({ x }) => Math.abs(x) === Number.POSITIVE_INFINITY,
  }),
  builtIn("PI", {
    returns: FLOAT,
    doc: "Gives the ratio of a circle's circumference to its diameter.",
    example: "PI() // => 3.141592653589793",
    run: () => Math.PI,
  }),
  builtIn("E", {
    returns: FLOAT,
    doc: "Gives the base of the natural logarithm.",
    example: "E() // => 2.718281828459045",
    run: () => Math.E,
  }),
];
