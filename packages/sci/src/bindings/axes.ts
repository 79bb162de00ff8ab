/** Work along one dimension of a tensor, which may have any number of them. */

import { type Value, values } from "@rhaikit/engine";
import { spend } from "../core/budget.ts";
import { allocate } from "../core/floats.ts";
import type { Shape } from "../tensor/layout.ts";
import { permuting, strided, stridesOf } from "../tensor/layout.ts";
import type { Tensor } from "../tensor/tensor.ts";
import type { Grid, Numbers } from "./grid-reader.ts";
import { gather } from "./numbers.ts";
import { packedTensor } from "./results.ts";
import type { Argument } from "./scalars.ts";
import { intOf, mismatch } from "./scalars.ts";

export function axisOf(dim: Argument, { length }: Shape): number {
  const number = intOf(dim);
  return number >= 1 && number <= length ? Number(number) - 1 : mismatch(dim, `from 1 to ${length}`);
}

/** What `work` gives for each line, in the shape of the other dimensions, followed by that of its results. It must not keep the line. */
export function reduceAxis(grid: Grid, axis: number, work: (line: Numbers) => Value): Tensor {
  const length = grid.shape[axis];
  const others = grid.shape.toSpliced(axis, 1);
  const strides = stridesOf(grid.shape);
  const { positions } = strided(others, strides.toSpliced(axis, 1));
  const { floats, isInt, gaps, wide } = grid;
  const stride = strides[axis];
  // One buffer serves all the lines, since making one costs more than most reductions do.
  const line = { floats: allocate(length), isInt };
  const results = Array.from(positions, (start) => {
    if (gaps || wide) return work(gather(grid, length, (at) => start + at * stride));
    spend(length);
    for (let at = 0; at < length; at++) line.floats[at] = floats[start + at * stride];
    return work(line);
  });
  const all = packedTensor(values.array(results));
  return all.copy([...others, ...all.shape.slice(1)]);
}

/** For `work` that gives lists, which take the place of the lines. */
export function mapAxis(grid: Grid, axis: number, work: (line: Numbers) => Value): Value {
  const lines = reduceAxis(grid, axis, work);
  if (lines.shape.length < grid.shape.length) return values.from(lines.copy(grid.shape));
  const last = grid.shape.length - 1;
  const order = Array.from({ length: last }, (_, at) => at).toSpliced(axis, 0, last);
  return values.from(axis === last ? lines : lines.select(permuting(lines.shape, order)));
}
