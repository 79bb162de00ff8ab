/** Functions from many numbers to one: of a whole array, or of each column or row. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { type Floats, hasNaN } from "../../core/floats.ts";
import { add, type Int, multiply } from "../../core/integers.ts";
import { kurtosis, mean, prod, rms, skewness, std, sum, variance } from "../../statistics/moments.ts";
import { argmax, argmin, iqr, mad, max, median, min, mode, quantiles } from "../../statistics/order.ts";
import { axisOf, mapAxis, reduceAxis } from "../axes.ts";
import { isTensorCall } from "../call.ts";
import { fromLines } from "../cells.ts";
import { valueOfTensor } from "../conversion.ts";
import { combine } from "../elementwise.ts";
import type { Grid, Numbers } from "../grid-reader.ts";
import { gridOf, gridOrMaskOf } from "../grid-reader.ts";
import { dimensionOf, listOf, mapLines } from "../grids.ts";
import { asGiven, gives, loose, takes } from "../kinds.ts";
import { choosingAmong, sumOfObjects } from "../non-numbers.ts";
import { indicesWhere, int, integersOf, orderingOf, pick, withoutOffset } from "../numbers.ts";
import { list, packed } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { isArrayLike, isText, mismatch, numberOf, splitFlag } from "../scalars.ts";

/** `origins` gives each number's index before the skipped ones were dropped. */
type Reducer = (x: Numbers, origins?: Int32Array) => Value;

/** Where only NaNs are left out and nothing remains, a reduction that needs values gives NaN. */
const orNaN =
  (reduce: Reducer): Reducer =>
  (x, origins) =>
    x.floats.length === 0 && !x.isInt ? reduce({ floats: [NaN], isInt: false }) : reduce(x, origins);

function reduceLine(x: Numbers, reduce: Reducer, omitsNaN: boolean): Value {
  const { floats, gaps } = x;
  if (!gaps && !(omitsNaN && hasNaN(floats))) return reduce(x);
  const kept = indicesWhere(floats.length, (at) => !(omitsNaN ? Number.isNaN(floats[at]) : gaps?.[at]));
  return reduce(pick(x, kept), kept);
}

/** A dimension, "omitnan", both or neither. */
type Modifiers = Readonly<Partial<Record<"dim" | "omitnan", Argument>>>;

const omitnan = param.optional(loose(param.oneOf("omitnan"), asGiven));
const modifiers = { dim: param.optional(loose(["int", param.oneOf("omitnan")], asGiven)), omitnan };

/** With `givesLines`, the lists that `reduce` gives run along the dimension. */
function reduceArray(grid: Grid, options: Modifiers, reduce: Reducer, { givesLines = false } = {}): Value {
  const { rest, isSet: omitsNaN } = splitFlag([options.dim, options.omitnan], "omitnan");
  if (rest.length > 1) mismatch(rest[1], '"omitnan"');
  if (rest.length === 0) return reduceLine(grid, reduce, omitsNaN);
  const work = (line: Numbers): Value => reduceLine(line, reduce, omitsNaN);
  if (isTensorCall()) {
    const axis = axisOf(rest[0], grid.shape);
    return givesLines ? mapAxis(grid, axis, work) : valueOfTensor(reduceAxis(grid, axis, work));
  }
  const dim = dimensionOf(rest[0]);
  const results = mapLines(grid, dim, work);
  return givesLines ? fromLines(results, dim) : values.array(results);
}

function foldInts(x: Numbers, step: (soFar: Int, next: Int) => Int, start: Int): Int {
  const integers = integersOf(x);
  let result = start;
  for (let index = 0; index < integers.length; index++) result = step(result, integers[index]);
  return result;
}

const ofFloats =
  (f: (x: Floats) => number): Reducer =>
  (x) =>
    values.float(f(x.floats));

const ofSpread =
  (f: (x: Floats) => number): Reducer =>
  (x) =>
    values.float(f(withoutOffset(x)));

/** For a function that gives one of its values. */
const choosing = (f: (x: Floats) => number): Reducer =>
  orNaN((x) => {
    const { keys, value } = orderingOf(x);
    return value(f(keys));
  });

const locating =
  (f: (x: Floats) => number): Reducer =>
  (x, origins) => {
    const index = f(orderingOf(x).keys);
    return values.int(origins ? origins[index] : index);
  };

/** As in MATLAB, `max(a, b)` compares two operands, so a dimension must follow an empty array. */
function defineExtreme(define: Define, name: "max" | "min", word: string, examples: string[]): void {
  const reduce = choosing(name === "max" ? max : min);
  const ofInts = (a: Int, b: Int): Int => (a > b === (name === "max") ? a : b);
  define(name, {
    params: {
      x: takes.array,
      other: param.optional(loose([takes.numeric, param.oneOf("omitnan")], asGiven)),
    },
    returns: gives.numeric,
    doc: `Gives the ${word} value, skipping NaN if other is "omitnan". With numbers as other, compares item by item.`,
    example: examples[0],
    run: ({ x, other }) =>
      !other || isText(other)
        ? reduceArray(gridOf(x), { omitnan: other }, reduce)
        : combine([x, other], Math[name], ofInts),
  });
  define(name, {
    params: { x: takes.numeric, other: takes.array },
    returns: gives.array,
    doc: `Gives the ${word} of each pair of items, broadcasting as NumPy does.`,
    example: examples[1],
    run: ({ x, other }) => combine([x, other], Math[name], ofInts),
  });
  define(name, {
    params: { x: takes.grid, empty: "arrayValue", dim: takes.dimension, omitnan },
    returns: gives.numeric,
    doc: `Gives the ${word} value of each column (dim 1) or row (dim 2). The second argument must be [].`,
    example: examples[2],
    run({ x, empty, ...options }) {
      if (values.lengthOf(empty) > 0) refuse("with a dimension, the second argument must be []");
      return reduceArray(x, options, reduce);
    },
  });
}

function atLevels(x: Grid, level: Argument, options: Modifiers, whole: 1 | 100): Value {
  const isMany = isArrayLike(level.value);
  const levels = isMany ? listOf(level) : [numberOf(level)];
  // A percentage given as a fraction would otherwise be clamped, and pass for the maximum.
  const stray = whole === 1 ? levels.find((q) => q < 0 || q > 1) : undefined;
  if (stray !== undefined) refuse(`q must lie between 0 and 1, not ${stray}; prctile takes percentages`);
  const reduce = orNaN(({ floats }) => {
    const results = quantiles(floats, levels, whole);
    return isMany ? list(results) : values.float(results[0]);
  });
  return reduceArray(x, options, reduce, { givesLines: isMany });
}

const [least, greatest] = [choosing(min), choosing(max)];

export function defineReductions(define: Define): void {
  const reduction = (name: string, doc: string, example: string, reduce: Reducer): void =>
    define(name, {
      params: { x: takes.array, ...modifiers },
      returns: gives.numeric,
      doc: `${doc} With dim 1 or 2 it does so for each column or row, and a last "omitnan" skips NaN.`,
      example,
      run({ x, ...options }, ctx) {
        const reduced = (grid: Grid): Value => reduceArray(grid, options, reduce);
        if (name === "mode") return choosingAmong(x, reduced, ctx);
        const total = name === "sum" && !options.dim ? sumOfObjects(x.value, ctx) : undefined;
        return total ?? reduced(name === "sum" || name === "mean" ? gridOrMaskOf(x) : gridOf(x));
      },
    });

  reduction(
    "sum",
    "Adds the values, exactly if all are INT, or counts the bools that are true. Decimals are added as decimals. More than 1000 are added in twice the precision.",
    "sum([[1, 2], [3, 4]], 1) // => [4, 6]",
    (x) => (x.isInt ? int(foldInts(x, add, 0)) : values.float(sum(x.floats))),
  );
  reduction("prod", "Multiplies the values, exactly if all are INT.", "prod([2, 3, 7]) // => 42", (x) =>
    x.isInt ? int(foldInts(x, multiply, 1)) : values.float(prod(x.floats)),
  );
  reduction(
    "mean",
    "Gives the arithmetic mean, or the share of bools that are true.",
    'mean([1, nan, 4], "omitnan") // => 2.5',
    (x) => values.float(x.wide ? Number(foldInts(x, add, 0)) / x.wide.length : mean(x.floats)),
  );
  reduction(
    "median",
    "Gives the middle value, or the mean of the middle two.",
    "median([9, 1, 4, 2]) // => 3.0",
    orNaN(ofFloats(median)),
  );
  reduction(
    "mode",
    "Gives the commonest number or string; of tied ones, the one seen last.",
    "mode([3, 7, 3, 1]) // => 3",
    choosing(mode),
  );
  reduction(
    "variance",
    "Gives the sample variance, which divides by n - 1.",
    "variance([1, 5, 9]) // => 16.0",
    ofSpread(variance),
  );
  reduction(
    "std",
    "Gives the sample standard deviation, which divides by n - 1.",
    "std([1, 5, 9]) // => 4.0",
    ofSpread(std),
  );
  reduction("rms", "Gives the root of the mean square.", "rms([1, -7]) // => 5.0", ofFloats(rms));
  reduction(
    "mad",
    "Gives the median absolute deviation from the median, unscaled.",
    "mad([1, 2, 4, 100]) // => 1.5",
    orNaN(ofSpread(mad)),
  );
  reduction(
    "iqr",
    "Gives the distance between the quartiles.",
    "iqr([0, 10, 20, 30, 40]) // => 20.0",
    orNaN(ofSpread(iqr)),
  );
  reduction(
    "skewness",
    "Gives the skewness, without bias correction.",
    "skewness([2, 4, 6]) // => 0.0",
    ofSpread(skewness),
  );
  reduction(
    "kurtosis",
    "Gives the kurtosis, which is 3 for a normal distribution, without bias correction.",
    "kurtosis([-1, 1]) // => 1.0",
    ofSpread(kurtosis),
  );
  reduction(
    "argmax",
    "Gives the index of the first largest value.",
    "argmax([4, 9, 2, 9]) // => 1",
    locating(argmax),
  );
  reduction(
    "argmin",
    "Gives the index of the first smallest value.",
    "argmin([4, 9, 2, 9]) // => 2",
    locating(argmin),
  );
  reduction("bounds", "Gives the smallest and the largest value.", "bounds([4, 9, 2]) // => [2, 9]", (x) =>
    packed(values.array([least(x), greatest(x)])),
  );
  defineExtreme(define, "max", "largest", [
    "max([4, 9, 2]) // => 9",
    "max(0, [-3, 5]) // => [0, 5]",
    "max([[1, 8], [6, 2]], [], 1) // => [6, 8]",
  ]);
  defineExtreme(define, "min", "smallest", [
    "min([4, 9, 2]) // => 2",
    "min(0, [-3, 5]) // => [-3, 0]",
    "min([[1, 8], [6, 2]], [], 2) // => [1, 2]",
  ]);
  define("prctile", {
    params: { x: takes.grid, p: takes.numeric, ...modifiers },
    returns: gives.numeric,
    doc: "Gives the percentile p, or a list of them, by linear interpolation in the sorted data, as NumPy does.",
    example: "prctile([10, 20, 30], [25, 50]) // => [15.0, 20.0]",
    run: ({ x, p, ...options }) => atLevels(x, p, options, 100),
  });
  define("quantile", {
    params: { x: takes.grid, q: takes.numeric, ...modifiers },
    returns: gives.numeric,
    doc: "Gives the quantile q, from 0 to 1, or a list of them, as prctile does.",
    example: "quantile([10, 20, 30], 0.75) // => 25.0",
    run: ({ x, q, ...options }) => atLevels(x, q, options, 1),
  });
}
