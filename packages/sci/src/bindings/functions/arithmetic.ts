/** Element-wise arithmetic, and the standard library's functions of one float, on arrays. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { power, shiftedPoint } from "../../core/floats.ts";
import { add, type Int, multiply, negate, subtract } from "../../core/integers.ts";
import { combine, mapItems, mapNumbers } from "../elementwise.ts";
import { asGiven, gives, ofTensor, takes } from "../kinds.ts";
import { reserveLike, walk } from "../nesting.ts";
import { int } from "../numbers.ts";
import type { Argument } from "../scalars.ts";
import { tensorIn } from "../scalars.ts";

type Binary = (a: number, b: number) => number;

/** `Math.round` takes halves upward. */
const roundAwayFromZero = (x: number): number => (x < 0 ? -Math.round(-x) : Math.round(x));

/** As the everyday package rounds a float, which this one must not need. */
function roundToPlaces(x: number, places: number): number {
  const shifted = shiftedPoint(x, places);
  return Math.abs(shifted) < 2 ** 52 ? shiftedPoint(roundAwayFromZero(shifted), -places) : x;
}

function abs(x: Argument): Value {
  if (tensorIn(x.value)) return mapNumbers(x, Math.abs);
  reserveLike(x.value);
  let hasFloats = false;
  walk(
    x.value,
    (floats) => {
      hasFloats ||= floats.length > 0;
    },
    (item) => {
      hasFloats ||= values.kindOf(item) === "float";
    },
  );
  if (hasFloats) return mapNumbers(x, Math.abs);
  return mapItems(x, (number, item) => (number < 0 ? int(negate(values.intOf(item) ?? 0)) : item));
}

/** Gives a way to define functions of one number, which map over arrays. */
export const scalarFunctions =
  (define: Define) =>
  (name: string, doc: string, example: string, f: (x: number) => number): void =>
    define(name, {
      params: { x: takes.numeric },
      returns: gives.numeric,
      doc: `${doc} Maps over arrays.`,
      example,
      run: ({ x }) => mapNumbers(x, f),
    });

export function defineArithmetic(define: Define): void {
  const scalarFunction = scalarFunctions(define);
  const binary = (
    name: string,
    verb: string,
    example: string,
    onFloats: Binary,
    onInts?: (a: Int, b: Int) => Int,
  ): void =>
    define(name, {
      params: { a: takes.numeric, b: takes.numeric },
      returns: gives.numeric,
      doc: `${verb} item by item, broadcasting as NumPy does. The result is ${onInts ? "INT if all items are" : "FLOAT"}.`,
      example,
      run: ({ a, b }) => combine([a, b], onFloats, onInts),
    });
  // The scalar forms of these names stay as the standard library has them.
  const onArrays = (name: string, example: string, f: (x: number) => number): void =>
    define(name, {
      params: { x: takes.array },
      returns: gives.array,
      doc: `Applies \`${name}\` to each number, at any depth.`,
      example: name + example,
      run: ({ x }) => mapNumbers(x, f),
    });
  function onArraysWith(name: string, [first, second]: string[], example: string, f: Binary): void {
    const number = param.kind("number", { read: (given, name) => ({ name, value: values.float(given) }) });
    for (const [left, right] of [
      [takes.array, takes.numeric],
      [number, ofTensor(asGiven)],
    ]) {
      define(name, {
        params: { [first]: left, [second]: right },
        returns: gives.array,
        doc: "Applies the function of two numbers item by item, broadcasting as NumPy does.",
        example,
        run: (args) => combine([args[first], args[second]], f),
      });
    }
  }

  binary("plus", "Adds", "plus([[1, 2], [3, 4]], [10, 20]) // => [[11, 22], [13, 24]]", (a, b) => a + b, add);
  binary("minus", "Subtracts", "minus([5, 7], 1) // => [4, 6]", (a, b) => a - b, subtract);
  binary("times", "Multiplies", "times([1, 2], [0.5, 3]) // => [0.5, 6.0]", (a, b) => a * b, multiply);
  binary("rdivide", "Divides", "rdivide([1, 6], 4) // => [0.25, 1.5]", (a, b) => a / b);
  binary("power", "Raises to a power", "power([2, 3], 2) // => [4.0, 9.0]", power);
  define("abs", {
    params: { x: takes.array },
    returns: gives.array,
    doc: "Gives the magnitude of each number, at any depth. The result is INT if all items are.",
    example: "abs([-2, 3]) // => [2, 3]",
    run: ({ x }) => abs(x),
  });
  define("sign", {
    params: { x: takes.array },
    returns: gives.array,
    doc: "Gives the sign of each number, at any depth, as the INT -1, 0 or 1.",
    example: "sign([-2.5, 0, 7]) // => [-1, 0, 1]",
    run: ({ x }) =>
      mapItems(x, (number) =>
        Number.isNaN(number) ? refuse("NaN has no sign") : int(Math.sign(number) + 0),
      ),
  });
  onArrays("sqrt", "([4, 2.25]) // => [2.0, 1.5]", Math.sqrt);
  onArrays("exp", "([0, -inf]) // => [1.0, 0.0]", Math.exp);
  onArrays("ln", "([1, e]) // => [0.0, 1.0]", Math.log);
  onArrays("log", "([1, 1000]) // => [0.0, 3.0]", Math.log10);
  onArrays("floor", "([-1.5, 1.5]) // => [-2.0, 1.0]", Math.floor);
  onArrays("ceiling", "([-1.5, 1.5]) // => [-1.0, 2.0]", Math.ceil);
  onArrays("round", "([-1.5, 0.4, 2.5]) // => [-2.0, 0.0, 3.0]", roundAwayFromZero);
  onArrays("sin", "([0, pi / 2]) // => [0.0, 1.0]", Math.sin);
  onArrays("cos", "([0, pi]) // => [1.0, -1.0]", Math.cos);
  onArrays("tan", "([0, pi / 4]).round() // => [0.0, 1.0]", Math.tan);
  onArrays("asin", "([0, 1]).rad2deg() // => [0.0, 90.0]", Math.asin);
  onArrays("acos", "([1, -1]).rad2deg() // => [0.0, 180.0]", Math.acos);
  onArrays("atan", "([0, 1]).rad2deg() // => [0.0, 45.0]", Math.atan);
  onArrays("sinh", "([0, 3]).round() // => [0.0, 10.0]", Math.sinh);
  onArrays("cosh", "([0, 3]).round() // => [1.0, 10.0]", Math.cosh);
  onArrays("tanh", "([0, 50]) // => [0.0, 1.0]", Math.tanh);
  onArrays("asinh", "([0, 10]).round() // => [0.0, 3.0]", Math.asinh);
  onArrays("acosh", "([1, 10]).round() // => [0.0, 3.0]", Math.acosh);
  onArrays("atanh", "([0, 1]) // => [0.0, inf]", Math.atanh);
  onArraysWith(
    "log",
    ["x", "base"],
    "log([4, 16], 4) // => [1.0, 2.0]",
    (x, base) => Math.log(x) / Math.log(base),
  );
  onArraysWith("atan", ["y", "x"], "atan([1, -1], 0).rad2deg() // => [90.0, -90.0]", Math.atan2);
  onArraysWith("hypot", ["x", "y"], "hypot([3, 5], [4, 12]) // => [5.0, 13.0]", Math.hypot);
  define("round", {
    params: { x: ofTensor(asGiven), places: param.integer(-400, 400) },
    returns: gives.array,
    doc: "Rounds each number to some decimal places, halves away from zero.",
    example: "round(tensor([1.005, 27.5]), 2) // => tensor([1.01, 27.5])",
    run: ({ x, places }) => mapNumbers(x, (number) => roundToPlaces(number, places)),
  });
  scalarFunction("log2", "Gives the logarithm to base 2.", "log2(1024) // => 10.0", Math.log2);
  scalarFunction("log1p", "Gives ln(1 + x), accurately for small x.", "log1p(1e-20) // => 1e-20", Math.log1p);
  scalarFunction(
    "expm1",
    "Gives exp(x) - 1, accurately for small x.",
    "expm1(1e-20) // => 1e-20",
    Math.expm1,
  );
}
