/** Functions that prepare data: both NaN and `()` count as missing here. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { mapFloats } from "../../core/floats.ts";
import type { Int } from "../../core/integers.ts";
import { fillmissing } from "../../statistics/missing.ts";
import { zscore } from "../../statistics/moments.ts";
import { axisOf, mapAxis } from "../axes.ts";
import { isTensorCall } from "../call.ts";
import { fromLines } from "../cells.ts";
import { combine } from "../elementwise.ts";
import type { Grid, Numbers } from "../grid-reader.ts";
import { completeRows, dimensionOf, flatIfVector, mapLines, sizeOf } from "../grids.ts";
import { asGiven, gives, loose, takes } from "../kinds.ts";
import { isVector } from "../nesting.ts";
import { int, integersOf, present, withoutOffset } from "../numbers.ts";
import { floatGrid, gridWithGaps, itemGrid } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { choiceOf, isText, mismatch, numberOf } from "../scalars.ts";

/** Works on a list as a whole, and on a matrix along a dimension: by default, down each column. */
function byLines(grid: Grid, dim: Argument | undefined, work: (line: Numbers) => Value): Value {
  if (isTensorCall() && (dim || !isVector(grid.shape)))
    return mapAxis(grid, dim ? axisOf(dim, grid.shape) : 0, work);
  const along = dim ? dimensionOf(dim) : 1;
  if (dim ? grid.shape.length === 1 && along === 2 : isVector(grid.shape)) return work(grid);
  return fromLines(mapLines(grid, along, work), along);
}

function standardize(line: Numbers): Value {
  const scores = zscore(withoutOffset(present(line)));
  const { floats, gaps } = line;
  let next = 0;
  return gridWithGaps(
    [floats.length],
    gaps ? mapFloats(floats, (_, at) => (gaps[at] ? NaN : scores[next++])) : scores,
    gaps,
  );
}

function rmmissing(x: Grid): Value {
  const grid = flatIfVector(x);
  if (grid.shape.length > 1) sizeOf(grid);
  const { floats } = grid;
  const gaps = new Uint8Array(floats.length).map((_, at) => Number(Number.isNaN(floats[at])));
  const [kept] = completeRows({ ...grid, gaps });
  if (!kept.isInt) return floatGrid(kept.shape, new Float64Array(kept.floats));
  return itemGrid(kept.shape, (at) => int(integersOf(kept)[at]));
}

function fill(x: Grid, filling: Argument): Value {
  const method = isText(filling)
    ? choiceOf(filling, ["previous", "linear"])
    : (values.numberOf(filling.value) ?? mismatch(filling, 'a number, "previous" or "linear"'));
  return byLines(x, undefined, ({ floats, gaps }) => {
    const filled = fillmissing(floats, method);
    const unfilled =
      typeof method === "string" ? gaps?.map((gap, at) => gap & Number(Number.isNaN(filled[at]))) : undefined;
    return gridWithGaps([filled.length], filled, unfilled);
  });
}

function larger(a: Int, b: Int): Int {
  if (a > b) return a;
  return b;
}

export function defineCleaning(define: Define): void {
  define("rmmissing", {
    params: { x: takes.grid },
    returns: gives.array,
    doc: "Drops each NaN and () from a list, or each row of a matrix that holds one.",
    example: "rmmissing([1.5, nan, (), 4.0]) // => [1.5, 4.0]",
    run: ({ x }) => rmmissing(x),
  });
  define(["fillmissing", "fill_missing"], {
    params: { x: takes.grid, filling: loose(["number", param.oneOf("previous", "linear")], asGiven) },
    returns: gives.array,
    doc: 'Replaces each NaN and () by a number, by the "previous" value, or by "linear" interpolation. A matrix is filled by column.',
    example: 'fillmissing([1, nan, (), 7], "linear") + fill_missing([()], 0) // => [1.0, 3.0, 5.0, 7.0, 0.0]',
    run: ({ x, filling }) => fill(x, filling),
  });
  define("clip", {
    params: { x: takes.numeric, low: takes.numeric, high: takes.numeric },
    returns: gives.numeric,
    doc: "Moves each number that is outside the limits to the nearer one. The result is INT if all are.",
    example: "clip([-2, 5, (), 14], 0, 10) // => [0, 5, (), 10]",
    run({ x, low, high }) {
      if (numberOf(low) > numberOf(high)) refuse("low must not be above high");
      const raised = combine([x, low], Math.max, larger);
      return combine([{ name: x.name, value: raised }, high], Math.min, (a, b) =>
        larger(a, b) === a ? b : a,
      );
    },
  });
  define("zscore", {
    params: { x: takes.grid, dim: param.optional(takes.dimension) },
    returns: gives.array,
    doc: "Gives each value's distance from the mean in standard deviations. A matrix is taken by column, or by row with dim 2.",
    example: "zscore([10, 20, 30]) // => [-1.0, 0.0, 1.0]",
    run: ({ x, dim }) => byLines(x, dim, standardize),
  });
}
