/** Calls a script's function, which may have to wait, on behalf of the numerics. */

import type { Steps, Value } from "@rhaikit/engine";
import type { Floats } from "../core/floats.ts";
import type { Search } from "../core/search.ts";
import { listOf } from "./grids.ts";
import { list } from "./results.ts";
import { isArrayLike, numberOf } from "./scalars.ts";

const RESULT = "the result of f";

export const numberFrom = (value: Value): number => numberOf({ name: RESULT, value });

/** A list, or a number for a list of one. */
export const listFromResult = (value: Value, name = RESULT): Floats =>
  isArrayLike(value) ? listOf({ name, value }) : [numberOf({ name, value })];

/** A copy, since the script may keep or change it. */
export const lend = (floats: Floats): Value => list(new Float64Array(floats));

/** Answers each point of a search by calling the script. */
export function* follow<Result, Point, Answer, Given>(
  search: Search<Result, Point, Answer>,
  call: (point: Point) => Steps<Given>,
  read: (result: Given) => Answer,
): Steps<Result> {
  let step = search.next();
  while (!step.done) step = search.next(read(yield* call(step.value)));
  return step.value;
}
