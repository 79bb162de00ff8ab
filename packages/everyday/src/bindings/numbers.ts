import { ArgumentError, type Define, param, raw, type Value, values } from "@rhaikit/engine";
import { Decimal, roundDecimal } from "../decimal/decimal.ts";
import { rounded, roundTo } from "../numbers/rounding.ts";
import { count } from "./parameters.ts";

/** The standard functions of a float, each with a call on an integer and its result. */
const OF_A_FLOAT: readonly (readonly [name: string, code: (x: number) => number, example: string])[] = [
  ["sqrt", Math.sqrt, "(16) // => 4.0"],
  ["exp", Math.exp, "(0) // => 1.0"],
  ["ln", Math.log, "(1) // => 0.0"],
  ["log", Math.log10, "(1000) // => 3.0"],
  ["sin", Math.sin, "(0) // => 0.0"],
  ["cos", Math.cos, "(0) // => 1.0"],
  ["tan", Math.tan, "(0) // => 0.0"],
  ["asin", Math.asin, "(1) / PI() // => 0.5"],
  ["acos", Math.acos, "(1) // => 0.0"],
  ["atan", Math.atan, "(1) / PI() // => 0.25"],
  ["sinh", Math.sinh, "(0) // => 0.0"],
  ["cosh", Math.cosh, "(0) // => 1.0"],
  ["tanh", Math.tanh, "(100) // => 1.0"],
  ["asinh", Math.asinh, "(0) // => 0.0"],
  ["acosh", Math.acosh, "(1) // => 0.0"],
  ["atanh", Math.atanh, "(0) // => 0.0"],
  ["to_radians", (x) => x * (Math.PI / 180), "(90) / PI() // => 0.5"],
  ["to_degrees", (x) => x * (180 / Math.PI), "(0) // => 0.0"],
];

const OF_TWO_FLOATS: readonly (readonly [
  name: string,
  code: (a: number, b: number) => number,
  example: string,
])[] = [
  ["log", (x, base) => Math.log(x) / Math.log(base), "(16, 4) // => 2.0"],
  ["atan", Math.atan2, "(1, -1).to_degrees() // => 135.0"],
  ["hypot", Math.hypot, "(3, 4) // => 5.0"],
];

function defineOnIntegers(define: Define): void {
  const doc = "The same for an integer, which is taken as a float.";
  for (const [name, code, example] of OF_A_FLOAT) {
    define(name, {
      params: { x: count },
      returns: "float",
      doc,
      example: name + example,
      run: ({ x }) => code(x),
    });
  }
  for (const [name, code, example] of OF_TWO_FLOATS) {
    const shared = { returns: "float", doc, example: name + example } as const;
    define(name, { ...shared, params: { a: count, b: "number" }, run: ({ a, b }) => code(a, b) });
    define(name, { ...shared, params: { a: "float", b: count }, run: ({ a, b }) => code(a, b) });
  }
  define(["round", "floor", "ceiling"], {
    params: { x: "bigint" },
    returns: "int",
    property: "also",
    doc: "An integer is whole already, and stays an integer.",
    example: "[round(7), floor(7 / 2), ceiling(-1)] // => [7, 3, -1]",
    run: ({ x }) => x,
  });
  for (const [name, answer] of Object.entries({ is_nan: false, is_infinite: false, is_finite: true })) {
    define(name, {
      params: { x: "bigint" },
      returns: "bool",
      property: "also",
      doc: `It is ${answer} for every integer.`,
      example: `${name}(7) // => ${answer}`,
      run: () => answer,
    });
  }
}

export function defineNumbers(define: Define): void {
  define("round", {
    params: { x: "float", places: count },
    returns: "float",
    doc: "Rounds to a number of decimal places, halves away from zero. Negative places round to tens, hundreds and so on.",
    example: "[round(2.34567, 2), round(1250.0, -2)] // => [2.35, 1300.0]",
    run: ({ x, places }) => roundTo(x, places),
  });
  define("round", {
    params: {
      x: [param.kind("bigint", { read: (integer) => values.int(integer) }), "arrayValue"],
      places: count,
    },
    returns: ["int", "array"],
    doc: "Rounds an integer, which stays one, or every number in an array or a matrix. `()` stays.",
    example: "round([0.126, 7, ()], 2) // => [0.13, 7, ()]",
    run({ x, places }, ctx) {
      const other = (item: Value): Value => {
        const object = values.objectOf(item);
        if (object instanceof Decimal) return values.from(roundDecimal(object, places, "half_even"));
        throw new ArgumentError(`round needs numbers, but the array holds ${ctx.engine.typeOf(item)}`);
      };
      return raw(rounded(x, places, other, ctx));
    },
  });
  defineOnIntegers(define);
}
