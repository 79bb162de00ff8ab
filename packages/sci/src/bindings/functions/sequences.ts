/** Functions from a list to a list: running and moving statistics, selections and sets. */
import { type Value, values } from "@rhaikit/engine";
import type { Floats } from "../../core/floats.ts";
import { add, type Int, multiply, subtract } from "../../core/integers.ts";
import { cummax, cummin, cumprod, cumsum, diff } from "../../statistics/cumulative.ts";
import { type MovingStatistic, moving } from "../../statistics/moving.ts";
import { intersect, maxk, mink, unique } from "../../statistics/order.ts";
import { centredWindows, foldWindows } from "../../statistics/windows.ts";
import { cellsOf, fromLines } from "../cells.ts";
import type { Argument, Declaration } from "../declare.ts";
import { complete, dimensionOf, gridOf, mapLines, vectorOf } from "../grids.ts";
import {
  int,
  integersOf,
  intList,
  joined,
  type Numbers,
  orderingOf,
  present,
  withoutOffset,
} from "../numbers.ts";
import { list } from "../results.ts";
import { choiceOf, countOf, intOf } from "../scalars.ts";

type IntStep = (soFar: Int, next: Int) => Int;

/** For a function that gives some of its values. */
function choose(x: Numbers, f: (keys: Floats) => Float64Array): Value {
  const ordering = orderingOf(x);
  return ordering.list(f(ordering.keys));
}

function accumulate(x: Numbers, onFloats: (x: Floats) => Float64Array, step: IntStep): Value {
  if (!x.isInt) return list(onFloats(x.floats));
  const integers = integersOf(x);
  let soFar: Int = 0;
  return intList(integers.length, (index) => {
    soFar = index === 0 ? integers[0] : step(soFar, integers[index]);
    return soFar;
  });
}

const running = (name: string, what: string, example: string, scan: (x: Numbers) => Value): Declaration => ({
  signature: `${name}(x: array, dim?) -> array`,
  doc: `Gives the ${what} so far at each item: of all items in order, or down each column (dim 1) or along each row (dim 2).`,
  example,
  run([x, dim]) {
    const grid = complete(gridOf(x));
    if (!dim) return scan(grid);
    const along = dimensionOf(dim);
    const value = fromLines(mapLines(grid, along, scan), along);
    return grid.shape.length === 1 ? cellsOf({ name: x.name, value }).arrange(grid.shape, Number) : value;
  },
});

function foldIntWindows(x: Numbers, k: number, merge: IntStep): Value {
  const integers = integersOf(x);
  const results: Value[] = [];
  foldWindows<Int>(
    centredWindows(integers.length, k),
    { single: (index) => integers[index], merge },
    (_, result) => {
      results.push(int(result ?? 0));
    },
  );
  return values.array(results);
}

function slide(statistic: MovingStatistic, [x, window, omitnan]: readonly Argument[]): Value {
  const numbers = complete(vectorOf(x));
  const k = Number(intOf(window));
  const omitNaN = omitnan !== undefined && choiceOf(omitnan, ["omitnan"]) === "omitnan";
  const over = (floats: Floats): Float64Array => moving(statistic, floats, k, { omitNaN });
  switch (statistic) {
    case "sum":
    case "prod":
      return numbers.isInt
        ? foldIntWindows(numbers, k, statistic === "sum" ? add : multiply)
        : list(over(numbers.floats));
    case "min":
    case "max":
      return choose(numbers, over);
    case "mean":
    case "median":
      return list(over(numbers.floats));
    default:
      return list(over(withoutOffset(numbers)));
  }
}

const windowed = (name: string, statistic: MovingStatistic, result: string): Declaration => ({
  signature: `${name}(x: array, k: int, omitnan?) -> array`,
  doc: `Applies \`${statistic}\` to the k values around each item. Windows are cut short at the ends, and an even one leans back.`,
  example: `${name}([1, 3, 5, 7], ${statistic === "std" ? "3)[1]" : "3)"} // => ${result}`,
  run: (args) => slide(statistic, args),
});

const members = (x: Argument): Numbers => complete(gridOf(x));

export const SEQUENCES: Declaration[] = [
  running("cumsum", "total", "cumsum([2, 3, 5]) // => [2, 5, 10]", (x) => accumulate(x, cumsum, add)),
  running("cumprod", "product", "cumprod([2, 3, 5]) // => [2, 6, 30]", (x) =>
    accumulate(x, cumprod, multiply),
  ),
  running("cummax", "largest value", "cummax([2, 6, 5]) // => [2, 6, 6]", (x) => choose(x, cummax)),
  running("cummin", "smallest value", "cummin([4, 6, 1]) // => [4, 4, 1]", (x) => choose(x, cummin)),
  {
    signature: "diff(x: array) -> array",
    doc: "Gives each value less the one before it.",
    example: "diff([1, 4, 9]) // => [3, 5]",
    run([x]) {
      const numbers = complete(vectorOf(x));
      if (!numbers.isInt) return list(diff(numbers.floats));
      const integers = integersOf(numbers);
      return intList(integers.length - 1, (index) => subtract(integers[index + 1], integers[index]));
    },
  },
  windowed("movsum", "sum", "[4, 9, 15, 12]"),
  windowed("movprod", "prod", "[3, 15, 105, 35]"),
  windowed("movmin", "min", "[1, 1, 3, 5]"),
  windowed("movmax", "max", "[3, 5, 7, 7]"),
  windowed("movmean", "mean", "[2.0, 3.0, 5.0, 6.0]"),
  windowed("movmedian", "median", "[2.0, 3.0, 5.0, 6.0]"),
  windowed("movvar", "variance", "[2.0, 4.0, 4.0, 2.0]"),
  windowed("movstd", "std", "2.0"),
  windowed("movmad", "mad", "[1.0, 2.0, 2.0, 1.0]"),
  {
    signature: "maxk(x: array, k: int) -> array",
    doc: "Gives the k largest values, in ascending order.",
    example: "maxk([5, 1, 9, 3], 2) // => [5, 9]",
    run: ([x, k]) => choose(present(gridOf(x)), (keys) => maxk(keys, countOf(k))),
  },
  {
    signature: "mink(x: array, k: int) -> array",
    doc: "Gives the k smallest values, in ascending order.",
    example: "mink([5, 1, 9, 3], 2) // => [1, 3]",
    run: ([x, k]) => choose(present(gridOf(x)), (keys) => mink(keys, countOf(k))),
  },
  {
    signature: "unique(x: array) -> array",
    doc: "Gives the distinct numbers, in ascending order.",
    example: "unique([5, 1, 5, 3]) // => [1, 3, 5]",
    run: ([x]) => choose(members(x), unique),
  },
  {
    signature: "union(a: array, b: array) -> array",
    doc: "Gives the distinct numbers that are in either list, in ascending order.",
    example: "union([5, 1], [3, 5]) // => [1, 3, 5]",
    run: ([a, b]) => choose(joined(members(a), members(b)), unique),
  },
  {
    signature: "intersect(a: array, b: array) -> array",
    doc: "Gives the distinct numbers that are in both lists, in ascending order.",
    example: "intersect([5, 1, 7], [7, 3, 5]) // => [5, 7]",
    run([a, b]) {
      const first = members(a);
      const split = first.floats.length;
      return choose(joined(first, members(b)), (keys) => intersect(keys.slice(0, split), keys.slice(split)));
    },
  },
];
