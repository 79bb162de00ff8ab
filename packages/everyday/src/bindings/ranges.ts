import { type Define, param, raw, values } from "@rhaikit/engine";
import { extremeOf, meanOf, productOf, sumOf } from "../collections/totals.ts";
import { anyGives, filtered } from "../collections/walking.ts";
import { rangeItems, rangeList } from "./parameters.ts";

/** For the standard `map` and `reduce`, which are quicker than a call of ours, and let a result grow in place. */
const asArray = param.kind(rangeList, { read: (items) => values.array(items) });

const TOTALS = [
  ["sum", "the sum", "10", sumOf],
  ["prod", "the product", "24", productOf],
  ["mean", "the mean", "2.5", meanOf],
] as const;

function defineReductions(define: Define): void {
  const shared = { params: { range: rangeItems }, returns: ["int", "float"] } as const;
  for (const [name, what, result, code] of TOTALS) {
    define(name, {
      ...shared,
      doc: `Gives ${what} of the numbers in a range.`,
      example: `${name}(1..=4) // => ${result}`,
      run: ({ range }, ctx) => raw(code(range, ctx)),
    });
  }
  for (const [name, what, result] of [
    ["min", "least", 1],
    ["max", "greatest", 7],
  ] as const) {
    define(name, {
      ...shared,
      doc: `Gives the ${what} number in a range.`,
      example: `${name}(range(1, 9, 3)) // => ${result}`,
      run: ({ range }, ctx) => raw(extremeOf(range, name, ctx)),
    });
  }
  define("reduce", {
    params: { range: asArray, combine: "Fn", initial: param.optional("value") },
    returns: "value",
    doc: "Folds a range with a function of `(result, item)`, starting from `initial` or `()`.",
    example: "(1..=4).reduce(|product, n| product * n, 1) // => 24",
    steps: ({ range, combine, initial }, ctx) => ctx.nativeSteps("reduce", raw(range), combine, raw(initial)),
  });
  define("some", {
    params: { range: rangeItems, test: "Fn" },
    returns: "bool",
    doc: "Tells whether any number in a range passes a test.",
    example: "(2..9).some(|n| 9 % n == 0) // => true",
    steps: ({ range, test }, ctx) => anyGives(range, test, true, ctx),
  });
  define("all", {
    params: { range: rangeItems, test: "Fn" },
    returns: "bool",
    doc: "Tells whether every number in a range passes a test.",
    example: "(2..7).all(|n| 7 % n != 0) // => true",
    *steps({ range, test }, ctx) {
      return !(yield* anyGives(range, test, false, ctx));
    },
  });
}

export function defineRanges(define: Define): void {
  define("to_array", {
    params: { range: asArray },
    returns: "arrayValue",
    doc: "Gives the items of a range.",
    example: "range(0, 10, 4).to_array() // => [0, 4, 8]",
    run: ({ range }) => range,
  });
  define("map", {
    params: { range: asArray, change: "Fn" },
    returns: "arrayValue",
    doc: "Gives an array of what a closure makes of each item of a range.",
    example: "(1..4).map(|n| n * n) // => [1, 4, 9]",
    steps: ({ range, change }, ctx) => ctx.nativeSteps("map", raw(range), change),
  });
  define("filter", {
    params: { range: rangeItems, test: "Fn" },
    returns: "arrayValue",
    doc: "Gives an array of the items of a range that pass a test.",
    example: "(1..10).filter(|n| n % 4 == 0) // => [4, 8]",
    steps: ({ range, test }, ctx) => filtered(range, test, ctx),
  });
  defineReductions(define);
}
