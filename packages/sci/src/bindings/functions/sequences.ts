/** Functions from a list to a list: running and moving statistics, selections and sets. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import type { Floats } from "../../core/floats.ts";
import { add, type Int, multiply, subtract } from "../../core/integers.ts";
import { cummax, cummin, cumprod, cumsum, diff } from "../../statistics/cumulative.ts";
import { type MovingStatistic, moving } from "../../statistics/moving.ts";
import { intersect, maxk, mink, unique } from "../../statistics/order.ts";
import { centredWindows, foldWindows } from "../../statistics/windows.ts";
import { axisOf, mapAxis } from "../axes.ts";
import { isTensorCall } from "../call.ts";
import { cellsOf, fromLines } from "../cells.ts";
import type { Grid, Numbers } from "../grid-reader.ts";
import { complete, dimensionOf, mapLines } from "../grids.ts";
import { gives, takes } from "../kinds.ts";
import { choosingAmong } from "../non-numbers.ts";
import { int, integersOf, intList, joined, orderingOf, present, withoutOffset } from "../numbers.ts";
import { list, packed } from "../results.ts";
import type { Argument } from "../scalars.ts";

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

function scanAlong(grid: Grid, dim: Argument | undefined, scan: (x: Numbers) => Value): Value {
  if (!dim) return scan(grid);
  if (isTensorCall()) return mapAxis(grid, axisOf(dim, grid.shape), scan);
  const along = dimensionOf(dim);
  const value = fromLines(mapLines(grid, along, scan), along);
  return grid.shape.length === 1 ? cellsOf({ name: grid.name, value }).arrange(grid.shape, Number) : value;
}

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
  return packed(values.array(results));
}

function slide(statistic: MovingStatistic, numbers: Numbers, k: number, omitNaN: boolean): Value {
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

export function defineSequences(define: Define): void {
  const running = (name: string, what: string, example: string, scan: (x: Numbers) => Value): void =>
    define(name, {
      params: { x: takes.grid, dim: param.optional(takes.dimension) },
      returns: gives.array,
      doc: `Gives the ${what} so far at each item: of all items in order, or down each column (dim 1) or along each row (dim 2).`,
      example,
      run: ({ x, dim }) => scanAlong(complete(x), dim, scan),
    });
  const windowed = (name: string, statistic: MovingStatistic, result: string): void =>
    define(name, {
      params: { x: takes.vector, k: "bigint", omitnan: param.optional(takes.word("omitnan")) },
      returns: gives.array,
      doc: `Applies \`${statistic}\` to the k values around each item. Windows are cut short at the ends, and an even one leans back.`,
      example: `${name}([1, 3, 5, 7], ${statistic === "std" ? "3)[1]" : "3)"} // => ${result}`,
      run: ({ x, k, omitnan }) => slide(statistic, complete(x), Number(k), omitnan !== undefined),
    });

  running("cumsum", "total", "cumsum([2, 3, 5]) // => [2, 5, 10]", (x) => accumulate(x, cumsum, add));
  running("cumprod", "product", "cumprod([2, 3, 5]) // => [2, 6, 30]", (x) =>
    accumulate(x, cumprod, multiply),
  );
  running("cummax", "largest value", "cummax([2, 6, 5]) // => [2, 6, 6]", (x) => choose(x, cummax));
  running("cummin", "smallest value", "cummin([4, 6, 1]) // => [4, 4, 1]", (x) => choose(x, cummin));
  define("diff", {
    params: { x: takes.vector },
    returns: gives.array,
    doc: "Gives each value less the one before it.",
    example: "diff([1, 4, 9]) // => [3, 5]",
    run({ x }) {
      const numbers = complete(x);
      if (!numbers.isInt) return list(diff(numbers.floats));
      const integers = integersOf(numbers);
      return intList(integers.length - 1, (index) => subtract(integers[index + 1], integers[index]));
    },
  });
  windowed("movsum", "sum", "[4, 9, 15, 12]");
  windowed("movprod", "prod", "[3, 15, 105, 35]");
  windowed("movmin", "min", "[1, 1, 3, 5]");
  windowed("movmax", "max", "[3, 5, 7, 7]");
  windowed("movmean", "mean", "[2.0, 3.0, 5.0, 6.0]");
  windowed("movmedian", "median", "[2.0, 3.0, 5.0, 6.0]");
  windowed("movvar", "variance", "[2.0, 4.0, 4.0, 2.0]");
  windowed("movstd", "std", "2.0");
  windowed("movmad", "mad", "[1.0, 2.0, 2.0, 1.0]");
  const extremes = (name: string, which: string, result: string, f: typeof maxk): void =>
    define(name, {
      params: { x: takes.grid, k: takes.size },
      returns: gives.array,
      doc: `Gives the k ${which} values, in ascending order.`,
      example: `${name}([5, 1, 9, 3], 2) // => ${result}`,
      run: ({ x, k }) => choose(present(x), (keys) => f(keys, k)),
    });
  extremes("maxk", "largest", "[5, 9]", maxk);
  extremes("mink", "smallest", "[1, 3]", mink);
  define("unique", {
    params: { x: takes.array },
    returns: gives.array,
    doc: "Gives the distinct numbers or strings, in ascending order.",
    example: "unique([5, 1, 5, 3]) // => [1, 3, 5]",
    run: ({ x }, ctx) => choosingAmong(x, (grid) => choose(complete(grid), unique), ctx),
  });
  define("union", {
    params: { a: takes.grid, b: takes.grid },
    returns: gives.array,
    doc: "Gives the distinct numbers that are in either list, in ascending order.",
    example: "union([5, 1], [3, 5]) // => [1, 3, 5]",
    run: ({ a, b }) => choose(joined(complete(a), complete(b)), unique),
  });
  define("intersect", {
    params: { a: takes.grid, b: takes.grid },
    returns: gives.array,
    doc: "Gives the distinct numbers that are in both lists, in ascending order.",
    example: "intersect([5, 1, 7], [7, 3, 5]) // => [5, 7]",
    run({ a, b }) {
      const split = a.floats.length;
      return choose(joined(complete(a), complete(b)), (keys) =>
        intersect(keys.slice(0, split), keys.slice(split)),
      );
    },
  });
}
