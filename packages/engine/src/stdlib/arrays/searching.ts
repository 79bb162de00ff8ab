import { RhaiError } from "../../diagnostics/error.ts";
import { optional } from "../../functions/param-kinds.ts";
import { namesFunction } from "../../runtime/callbacks.ts";
import { valuesEqual } from "../../runtime/equality.ts";
import { active } from "../../runtime/run.ts";
import { type Steps, Suspension } from "../../runtime/suspension.ts";
import type { RhaiArray } from "../../values/array.ts";
import { Kind } from "../../values/kind.ts";
import { stringOf, type Text } from "../../values/string.ts";
import type { Receiver } from "../../values/value.ts";
import { share, untag, type Value } from "../../values/value.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { type Callable, ITEM_ARITIES, isTrue, Walk } from "../callbacks.ts";
import { ANY, ARRAY, BOOL, CALLBACK, INDEX, POINTER, TEXT, walked } from "../kinds.ts";
import { nearestPosition } from "../positions.ts";

function positionOfValue(array: RhaiArray, wanted: Value, index = 0): number {
  const { items, length } = array;
  const start = nearestPosition(length, index);
  if (typeof wanted !== "object" && !array.isPacked) {
    for (let position = start; position < length; position++) {
      const item = items[position];
      if (typeof item === "object" ? valuesEqual(item, wanted) : item === wanted) return position;
    }
    return -1;
  }
  for (let position = start; position < length; position++) {
    if (valuesEqual(array.at(position), wanted)) return position;
  }
  return -1;
}

type Walked = Receiver<RhaiArray>;

/** The first position from `index` at which the test gives `wanted`, or -1. */
function* positionWhere(array: Walked, test: Callable, index = 0, wanted = true): Steps<number> {
  const walk = new Walk(array, test, ITEM_ARITIES);
  const { length } = walk.container;
  for (let position = nearestPosition(length, index); position < length; position++) {
    let answer = walk.visit(position, walk.container.at(position), position);
    if (answer instanceof Suspension) answer = yield* answer.steps;
    if (isTrue(answer) === wanted) return position;
  }
  return -1;
}

function namesNativeTest(name: string): boolean {
  const overloads = active.site.realm.registry.overloads(name);
  return overloads.some((native) => native.returns.type === Kind.Bool && native.params.length === 1);
}

/**
 * A string may be a value to find, or the name of a test. A native's name, such as "is_empty", is too
 * likely to be data, so it counts as a test only if no item equals it.
 */
function* positionOfString(array: Walked, wanted: Text, index = 0): Steps<number> {
  const name = stringOf(wanted);
  if (namesFunction(name, ITEM_ARITIES, false)) return yield* positionWhere(array, wanted, index);
  const position = positionOfValue(array.value, wanted, index);
  if (position >= 0 || !namesNativeTest(name)) return position;
  try {
    return yield* positionWhere(array, wanted, index);
  } catch (error) {
    if (error instanceof RhaiError && error.kind === "FunctionNotFound") return -1;
    throw error;
  }
}

function* findMap(array: Walked, transform: Callable, index = 0): Steps<Value> {
  const walk = new Walk(array, transform, ITEM_ARITIES);
  const { length } = walk.container;
  for (let position = nearestPosition(length, index); position < length; position++) {
    let result = walk.visit(position, walk.container.at(position), position);
    if (result instanceof Suspension) result = yield* result.steps;
    if (untag(result) !== undefined) return result;
  }
  return undefined;
}

export const ARRAY_SEARCHING: BuiltIn[] = [
  builtIn("contains", {
    params: { array: ARRAY, item: ANY },
    returns: BOOL,
    doc: "Tells whether any item equals a value.",
    example: "5 in [4, 5, 6] // => true",
    run: ({ array, item }) => positionOfValue(array, item) >= 0,
  }),
  builtIn("index_of", {
    params: { array: ARRAY, item: ANY, start: optional(INDEX) },
    returns: INDEX,
    doc: "Gives the first position of a value, from `start` if it is given, or -1.",
    example: "[4, 5, 4].index_of(4, 1) // => 2",
    run: ({ array, item, start }) => positionOfValue(array, item, start),
  }),
  builtIn("index_of", {
    params: { array: walked(ARRAY), test: POINTER, start: optional(INDEX) },
    returns: INDEX,
    doc: "Gives the position of the first item that passes a test, from `start` if it is given, or -1.",
    example: "[4, 5, 6].index_of(|n| n > 4) // => 1",
    steps: ({ array, test, start }) => positionWhere(array, test, start),
  }),
  builtIn("index_of", {
    params: { array: walked(ARRAY), item: TEXT, start: optional(INDEX) },
    returns: INDEX,
    doc: "Gives the first position of a string, or -1. The name of a script function is used as a test instead.",
    example: '["fig", "plum"].index_of("plum") // => 1',
    steps: ({ array, item, start }) => positionOfString(array, item, start),
  }),
  builtIn("find", {
    params: { array: walked(ARRAY), test: POINTER, start: optional(INDEX) },
    returns: ANY,
    doc: "Gives the first item that passes a test, from `start` if it is given, or `()`.",
    example: "[4, 5, 6].find(|n| n > 4) // => 5",
    *steps({ array, test, start }) {
      const position = yield* positionWhere(array, test, start);
      return position < 0 ? undefined : share(array.value.at(position));
    },
  }),
  builtIn("find_map", {
    params: { array: walked(ARRAY), transform: POINTER, start: optional(INDEX) },
    returns: ANY,
    doc: "Gives the first result other than `()` that a function has for an item, or `()`.",
    example: "[#{}, #{ id: 7 }].find_map(|row| row.id) // => 7",
    steps: ({ array, transform, start }) => findMap(array, transform, start),
  }),
  builtIn("some", {
    params: { array: walked(ARRAY), test: CALLBACK },
    returns: BOOL,
    doc: "Tells whether any item passes a test.",
    example: "[4, 5, 6].some(|n| n > 5) // => true",
    *steps({ array, test }) {
      return (yield* positionWhere(array, test)) >= 0;
    },
  }),
  builtIn("all", {
    params: { array: walked(ARRAY), test: CALLBACK },
    returns: BOOL,
    doc: "Tells whether every item passes a test.",
    example: "[4, 5, 6].all(|n| n > 5) // => false",
    *steps({ array, test }) {
      return (yield* positionWhere(array, test, 0, false)) < 0;
    },
  }),
];
