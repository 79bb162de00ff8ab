/** Array functions that call nothing back. */

import { reserveArray } from "../../runtime/limits.ts";
import { LONG_LIST, RhaiArray } from "../../values/array.ts";
import { Float } from "../../values/scalars.ts";
import { share, untag, type Value } from "../../values/value.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { ANY, ARRAY, BOOL, INDEX, writable } from "../kinds.ts";
import { equalityOperators } from "../operators/comparison.ts";
import { clamp, itemPosition, nearestPosition, SPAN, spanWithin, withSpan } from "../positions.ts";
import { shiftItem, unshiftItem } from "./queue.ts";

/** The list that holds an array's items, packed or not, for changes that add nothing. */
function storageOf(array: RhaiArray): unknown[] {
  return array.isPacked ? array.resizableFloats() : array.unpacked();
}

function push(array: RhaiArray, item: Value): void {
  reserveArray(array.length + 1, 1);
  array.push(share(item));
}

function append(array: RhaiArray, other: RhaiArray): void {
  const { items, floats, length } = other;
  reserveArray(array.length + length, length);
  if (other.isPacked) {
    for (let index = 0; index < length; index++) array.pushFloat(floats[index]);
  } else {
    for (let index = 0; index < length; index++) array.push(share(items[index]));
  }
}

/** `head + tail`, for a `head` that nothing else will use. */
export function appended(head: RhaiArray, tail: RhaiArray): RhaiArray {
  append(head, tail);
  return head;
}

function insert(array: RhaiArray, index: number, item: Value): void {
  reserveArray(array.length + 1, 1);
  const position = nearestPosition(array.length, index);
  if (position === array.length) array.push(share(item));
  else if (position === 0 && !array.isPacked) unshiftItem(array, share(item));
  else if (array.isPacked && item instanceof Float) array.resizableFloats().splice(position, 0, item.value);
  else array.unpacked().splice(position, 0, share(item));
}

/** V8 makes a dictionary of a list whose length is set to more than this. */
const LONGEST_SET_LENGTH = 2 ** 25 - 1;

/** Not by `concat`, which also makes a dictionary once any library has used `Symbol.isConcatSpreadable`. */
function padded<T>(list: T[], length: number, item: T): T[] {
  const start = list.length;
  const atOnce = Math.min(length, LONGEST_SET_LENGTH);
  let longer = list;
  if (atOnce - start > Math.max(start, LONG_LIST)) {
    longer = new Array<T>(atOnce).fill(item);
    for (let index = 0; index < start; index++) longer[index] = list[index];
  }
  while (longer.length < length) longer.push(item);
  return longer;
}

function pad(array: RhaiArray, length: number, item: Value): void {
  if (length <= array.length) return;
  reserveArray(length, length - array.length);
  if (item instanceof Float && array.items.length === 0) {
    array.floats = padded(array.resizableFloats(), length, item.value);
  } else {
    array.items = padded(array.unpacked(), length, share(item));
  }
}

function remove(array: RhaiArray, index: number): Value {
  const position = itemPosition(array.length, index);
  if (position < 0) return undefined;
  if (position === 0 && !array.isPacked) return shiftItem(array);
  const item = array.at(position);
  if (position === 0) storageOf(array).shift();
  else storageOf(array).splice(position, 1);
  return item;
}

function extract(array: RhaiArray, index: number, count = array.length): RhaiArray {
  const { start, end } = spanWithin(array.length, index, count);
  return array.slice(start, end);
}

function drain(array: RhaiArray, index: number, count = array.length): RhaiArray {
  const { start, end } = spanWithin(array.length, index, count);
  if (array.isPacked) return RhaiArray.ofFloats(array.resizableFloats().splice(start, end - start));
  return RhaiArray.of(array.unpacked().splice(start, end - start));
}

function splice(array: RhaiArray, index: number, count: number, replacement: RhaiArray): void {
  const { start, end } = spanWithin(array.length, index, count);
  reserveArray(array.length - (end - start) + replacement.length, replacement.length);
  const middle = replacement === array ? array.copy() : replacement;
  const tail = drain(array, end);
  storageOf(array).length = start;
  append(array, middle);
  for (let position = 0; position < tail.length; position++) array.push(tail.at(position));
}

export const ARRAY_OPERATORS: BuiltIn[] = [
  builtIn("+=", {
    params: { array: writable(ARRAY), addition: ANY },
    doc: "Adds the items of another array to the end, or any other value as one item.",
    example: "let a = [1]; a += [2, 3]; a += 4; a // => [1, 2, 3, 4]",
    run({ array, addition }) {
      const other = untag(addition);
      if (other instanceof RhaiArray) append(array, other);
      else push(array, addition);
    },
  }),
];

export const ARRAY_EDITING: BuiltIn[] = [
  builtIn("+", {
    params: { head: ARRAY, tail: ARRAY },
    returns: ARRAY,
    doc: "Joins two arrays into a new one.",
    example: "[1] + [2, 3] // => [1, 2, 3]",
    run({ head, tail }) {
      reserveArray(head.length + tail.length);
      const joined = head.copy();
      append(joined, tail);
      return joined;
    },
  }),
  ...equalityOperators(ARRAY, "[1, [2]]"),
  builtIn("len", {
    params: { array: ARRAY },
    returns: INDEX,
    property: "also",
    doc: "Counts the items of an array.",
    example: "[4, 5, 6].len // => 3",
    run: ({ array }) => array.length,
  }),
  builtIn("is_empty", {
    params: { array: ARRAY },
    returns: BOOL,
    property: "also",
    doc: "Tells whether an array has no items.",
    example: "[].is_empty // => true",
    run: ({ array }) => array.length === 0,
  }),
  builtIn("get", {
    params: { array: ARRAY, position: INDEX },
    returns: ANY,
    doc: "Gives the item at a position, or `()` if there is none.",
    example: "[4, 5, 6].get(-1) // => 6",
    run({ array, position: index }) {
      const position = itemPosition(array.length, index);
      return position < 0 ? undefined : share(array.at(position));
    },
  }),
  builtIn("extract", {
    params: { array: ARRAY, start: INDEX },
    returns: ARRAY,
    doc: "Copies the items from a position to the end.",
    example: "[4, 5, 6].extract(1) // => [5, 6]",
    run: ({ array, start }) => extract(array, start),
  }),
  ...withSpan("extract", {
    params: { array: ARRAY, ...SPAN },
    returns: ARRAY,
    doc: "Copies a part of an array.",
    example: "[4, 5, 6].extract(0..2) // => [4, 5]",
    run: ({ array, start, count }) => extract(array, start, count),
  }),
  builtIn("set", {
    params: { array: writable(ARRAY), position: INDEX, item: ANY },
    doc: "Replaces the item at a position, if there is one.",
    example: "let a = [4, 5]; a.set(-1, 9); a // => [4, 9]",
    run({ array, position: index, item }) {
      const position = itemPosition(array.length, index);
      if (position >= 0) array.set(position, share(item));
    },
  }),
  builtIn("insert", {
    params: { array: writable(ARRAY), position: INDEX, item: ANY },
    doc: "Inserts an item before a position, or at the nearest end.",
    example: "let a = [4, 6]; a.insert(1, 5); a // => [4, 5, 6]",
    run: ({ array, position, item }) => insert(array, position, item),
  }),
  builtIn("push", {
    params: { array: writable(ARRAY), item: ANY },
    doc: "Adds an item to the end.",
    example: "let a = [4]; a.push([5]); a // => [4, [5]]",
    run: ({ array, item }) => push(array, item),
  }),
  builtIn("append", {
    params: { array: writable(ARRAY), other: ARRAY },
    doc: "Adds the items of another array to the end.",
    example: "let a = [4]; a.append([5, 6]); a // => [4, 5, 6]",
    run: ({ array, other }) => append(array, other),
  }),
  builtIn("pad", {
    params: { array: writable(ARRAY), len: INDEX, item: ANY },
    doc: "Adds copies of an item to the end until the array has `len` items.",
    example: "let a = [4]; a.pad(3, 0); a // => [4, 0, 0]",
    run: ({ array, len, item }) => pad(array, len, item),
  }),
  builtIn("pop", {
    params: { array: writable(ARRAY) },
    returns: ANY,
    doc: "Removes the last item and gives it, or `()` if there is none.",
    example: "let a = [4, 5]; [a.pop(), a] // => [5, [4]]",
    run: ({ array }) => array.pop(),
  }),
  builtIn("shift", {
    params: { array: writable(ARRAY) },
    returns: ANY,
    doc: "Removes the first item and gives it, or `()` if there is none.",
    example: "let a = [4, 5]; [a.shift(), a] // => [4, [5]]",
    run: ({ array }) => remove(array, 0),
  }),
  builtIn("remove", {
    params: { array: writable(ARRAY), position: INDEX },
    returns: ANY,
    doc: "Removes the item at a position and gives it, or `()` if there is none.",
    example: "let a = [4, 5, 6]; [a.remove(1), a] // => [5, [4, 6]]",
    run: ({ array, position }) => remove(array, position),
  }),
  builtIn("clear", {
    params: { array: writable(ARRAY) },
    doc: "Removes all items.",
    example: "let a = [4, 5]; a.clear(); a // => []",
    run: ({ array }) => array.become(RhaiArray.of([])),
  }),
  builtIn("reverse", {
    params: { array: writable(ARRAY) },
    doc: "Reverses the order of the items.",
    example: "let a = [4, 5, 6]; a.reverse(); a // => [6, 5, 4]",
    run: ({ array }) => storageOf(array).reverse(),
  }),
  builtIn("truncate", {
    params: { array: writable(ARRAY), len: INDEX },
    doc: "Keeps only the first `len` items.",
    example: "let a = [4, 5, 6]; a.truncate(2); a // => [4, 5]",
    run({ array, len }) {
      storageOf(array).length = clamp(len, 0, array.length);
    },
  }),
  builtIn("chop", {
    params: { array: writable(ARRAY), len: INDEX },
    doc: "Keeps only the last `len` items.",
    example: "let a = [4, 5, 6]; a.chop(2); a // => [5, 6]",
    run: ({ array, len }) => drain(array, 0, array.length - len),
  }),
  ...withSpan("splice", {
    params: { array: writable(ARRAY), ...SPAN, replacement: ARRAY },
    doc: "Replaces a part of an array with the items of another.",
    example: "let a = [4, 5, 6]; a.splice(1, 1, [0, 0]); a // => [4, 0, 0, 6]",
    run: ({ array, start, count, replacement }) => splice(array, start, count, replacement),
  }),
  builtIn("split", {
    params: { array: writable(ARRAY), position: INDEX },
    returns: ARRAY,
    doc: "Removes the items from a position to the end, and gives them.",
    example: "let a = [4, 5, 6]; [a.split(1), a] // => [[5, 6], [4]]",
    run: ({ array, position }) => drain(array, position),
  }),
  ...withSpan("drain", {
    params: { array: writable(ARRAY), ...SPAN },
    returns: ARRAY,
    doc: "Removes a part of an array, and gives it.",
    example: "let a = [4, 5, 6]; [a.drain(1..2), a] // => [[5], [4, 6]]",
    run: ({ array, start, count }) => drain(array, start, count),
  }),
  ...withSpan("retain", {
    params: { array: writable(ARRAY), ...SPAN },
    returns: ARRAY,
    doc: "Keeps only a part of an array, and gives the rest.",
    example: "let a = [4, 5, 6]; [a.retain(1..2), a] // => [[4, 6], [5]]",
    run({ array, start, count }) {
      const kept = drain(array, start, count);
      const rest = new RhaiArray(array.items, array.floats);
      array.become(kept);
      return rest;
    },
  }),
];
