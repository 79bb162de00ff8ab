/** An expression's functions on numbers. */
import { type Define, param } from "@rhaikit/engine";
import { floatText } from "../../core/datum.ts";
import { floatFunction, numberFunction, rounding, toInteger } from "../../expressions/arithmetic.ts";
import { binning, larger, smaller } from "../../expressions/choices.ts";
import { Expr, type Kernel } from "../../expressions/expr.ts";
import { columnOf, neverDate } from "../../table/column.ts";
import { sample } from "../examples.ts";
import { cellParam } from "../parameters.ts";
import { operandParam } from "./parameters.ts";

/** Each with what it gives, and an argument whose result is exact. */
const FLOAT_FUNCTIONS: readonly [
  name: string,
  what: string,
  compute: (x: number) => number,
  argument: number,
][] = [
  ["sqrt", "square root", Math.sqrt, 4],
  ["exp", "exponential", Math.exp, 0],
  ["ln", "natural logarithm", Math.log, 1],
  ["log", "logarithm to base 10", Math.log10, 100],
  ["log10", "logarithm to base 10", Math.log10, 100],
  ["log2", "logarithm to base 2", Math.log2, 8],
  ["sin", "sine", Math.sin, 0],
  ["cos", "cosine", Math.cos, 0],
  ["tan", "tangent", Math.tan, 0],
  ["asin", "inverse sine", Math.asin, 0],
  ["acos", "inverse cosine", Math.acos, 1],
  ["atan", "inverse tangent", Math.atan, 0],
  ["sinh", "hyperbolic sine", Math.sinh, 0],
  ["cosh", "hyperbolic cosine", Math.cosh, 0],
  ["tanh", "hyperbolic tangent", Math.tanh, 0],
  ["asinh", "inverse hyperbolic sine", Math.asinh, 0],
  ["acosh", "inverse hyperbolic cosine", Math.acosh, 1],
  ["atanh", "inverse hyperbolic tangent", Math.atanh, 0],
  ["to_degrees", "angle in degrees", (x) => x * (180 / Math.PI), 0],
  ["to_radians", "angle in radians", (x) => x * (Math.PI / 180), 0],
  ["to_float", "float", (x) => x, 2],
];

const same = (integer: bigint): bigint => integer;

/** With their results for -1.5 and 2.25. */
const OTHER_FUNCTIONS: readonly [name: string, doc: string, compute: Kernel, result: string][] = [
  ["abs", "The size of each number.", numberFunction(Math.abs, (x) => (x < 0n ? -x : x)), "[1.5, 2.25]"],
  ["sign", "-1, 0 or 1.", numberFunction(Math.sign, (x) => BigInt(Math.sign(Number(x)))), "[-1.0, 1.0]"],
  ["floor", "Rounds down.", numberFunction(Math.floor, same), "[-2.0, 2.0]"],
  ["ceiling", "Rounds up.", numberFunction(Math.ceil, same), "[-1.0, 3.0]"],
  ["to_int", "Drops the fraction, and gives integers.", toInteger, "[-1, 2]"],
];

/** With their results for 3 and 4. */
const PAIR_FUNCTIONS: readonly [name: string, doc: string, compute: Kernel, result: string][] = [
  ["hypot", "The length of the diagonal with these sides.", floatFunction(Math.hypot), "5.0"],
  [
    "atan",
    "The angle of the point that is the first number up and the second across.",
    floatFunction(Math.atan2),
    "0.6435011087932844",
  ],
  [
    "log",
    "The logarithm to a base.",
    floatFunction((x, base) => Math.log2(x) / Math.log2(base)),
    "0.792481250360578",
  ],
  ["max", "The larger of the two cells in each row.", larger, "4"],
  ["min", "The smaller of the two cells in each row.", smaller, "3"],
];

const negative = numberFunction(
  (x) => -x,
  (x) => -x,
);

export function defineNumberExprs(define: Define): void {
  const unary = (name: string | string[], doc: string, compute: Kernel, example: string) =>
    define(name, {
      params: { x: Expr },
      returns: Expr,
      doc,
      example,
      run: ({ x }, ctx) => Expr.cells(ctx.fnName, compute, [x]),
    });
  for (const [name, what, compute, argument] of FLOAT_FUNCTIONS) {
    const example = sample(`[${argument}]`, `col("x").${name}()`, `[${floatText(compute(argument))}]`);
    unary(
      name,
      `The ${what} of each number, or a missing cell where there is none.`,
      floatFunction(compute),
      example,
    );
  }
  for (const [name, doc, compute, result] of OTHER_FUNCTIONS) {
    unary(name, doc, compute, sample("[-1.5, 2.25]", `col("x").${name}()`, result));
  }
  unary("-", "Changes the sign of each number.", negative, sample("[7, -1]", '-col("x")', "[-7, 1]"));
  for (const [name, doc, compute, result] of PAIR_FUNCTIONS) {
    const common = { returns: Expr, doc, example: sample("[3]", `col("x").${name}(4)`, `[${result}]`) };
    const run = ({ x, y }: { x: Expr; y: Expr }) => Expr.cells(name, compute, [x, y]);
    define(name, { ...common, params: { x: Expr, y: operandParam }, run });
    define(name, {
      ...common,
      params: { x: param.kind(["bigint", "float"], { read: Expr.constant }), y: Expr },
      run,
    });
  }
  define("round", {
    params: { x: Expr, places: param.optional("int", 0) },
    returns: Expr,
    doc: "Rounds to so many decimal places, with halves away from zero.",
    example: sample("[1.005, -2.5]", 'col("x").round(2)', "[1.01, -2.5]"),
    run: ({ x, places }) => Expr.cells("round", rounding(places), [x], [BigInt(places)]),
  });
  define("cut", {
    params: { x: Expr, edges: param.listOf("number"), labels: param.optional(param.listOf(cellParam)) },
    returns: Expr,
    doc: "The label of the bin that each number is in. A bin has its upper edge and not its lower.",
    example: sample("[2, 3, 9]", 'col("x").cut([0, 2, 5])', '["(0, 2]", "(2, 5]", ()]'),
    run: ({ x, edges, labels }) =>
      Expr.cells("cut", binning(edges, labels && columnOf(labels, neverDate)), [x], [edges]),
  });
}
