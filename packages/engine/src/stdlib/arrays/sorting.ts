import { fail } from "../../diagnostics/error.ts";
import { allocate, checkBudget } from "../../runtime/limits.ts";
import { active } from "../../runtime/run.ts";
import type { Steps } from "../../runtime/suspension.ts";
import { typeName } from "../../runtime/type-names.ts";
import { type Floats, RhaiArray } from "../../values/array.ts";
import { Kind, mayBe, type Type } from "../../values/kind.ts";
import type { Char, Float, Int } from "../../values/scalars.ts";
import { compareStrings, stringOf, type Text } from "../../values/string.ts";
import { kindOf, share, untag, type Value } from "../../values/value.ts";
import { spend } from "../../values/work.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { bind, type Callable } from "../callbacks.ts";
import { ARRAY, CALLBACK, POINTER, receiver, writable } from "../kinds.ts";
import { MergeSort } from "./merge-sort.ts";

const ORDERED: Type = Kind.Unit | Kind.Bool | Kind.Number | Kind.Char | Kind.String;
/** Below this length, copying into a typed array costs more than its sort saves. */
const SHORT_LIST = 32;
/** JavaScript's own sort cannot be interrupted, and takes up to a tenth of a second over this many items. */
const LONGEST_PIECE = 2 ** 19;
const WORK_PER_COMPARISON = 16;

function typeOf(value: Value): Type {
  const kind = kindOf(untag(value));
  return mayBe(kind, Kind.Int) ? Kind.Int : kind;
}

function unsortable(what: string): never {
  return fail("FunctionNotFound", `cannot sort ${what} without a comparer`, {
    hint: "pass a function that compares two items, as in `sort(|a, b| ...)`",
  });
}

function commonType(items: readonly Value[]): Type {
  const type = typeOf(items[0]);
  const odd = items.findIndex((item) => typeOf(item) !== type);
  if (odd >= 0) unsortable(`a mixture of ${typeName(items[0])} and ${typeName(items[odd])}`);
  return mayBe(type, ORDERED) ? type : unsortable(`items of type ${typeName(items[0])}`);
}

/** NaN goes last, and the two zeros are equal. */
function compareFloats(x: number, y: number): number {
  return x - y || Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}

function comparerFor(type: Type): (a: Value, b: Value) => number {
  if (type === Kind.Float) return (a, b) => compareFloats((a as Float).value, (b as Float).value);
  if (mayBe(type, Kind.String | Kind.Char)) {
    return (a, b) => compareStrings(stringOf(a as Text | Char), stringOf(b as Text | Char));
  }
  return (a, b) => Number((a as Int) > (b as Int)) - Number((a as Int) < (b as Int));
}

function sortedFloats(floats: Floats): Floats {
  // A typed array's own sort would put -0.0 before an earlier 0.0.
  const needsComparer = floats.length < SHORT_LIST || floats.some((x) => Object.is(x, -0));
  return needsComparer ? Array.from(floats).sort(compareFloats) : Array.from(new Float64Array(floats).sort());
}

function isInt32(item: Value): item is number {
  return typeof item === "number" && item === (item | 0);
}

/** No item that has an order can be changed in place, except for a tagged one. */
function sortedItems(items: readonly Value[]): Value[] {
  if (items.length < 2) return items.map(share);
  if (items.every(isInt32)) {
    return items.length < SHORT_LIST
      ? items.toSorted((a, b) => a - b)
      : Array.from(new Int32Array(items).sort());
  }
  // Without surrogates, JavaScript's own order is by code point.
  if (items.every((item) => typeof item === "string")) return items.toSorted();
  const compare = comparerFor(commonType(items));
  return items.map(share).sort((a, b) => compare(untag(a), untag(b)));
}

/** Sorts pieces, and then merges them with a comparer that looks at the clock. */
function ascendingInPieces(array: RhaiArray): RhaiArray {
  const compare = comparerFor(array.isPacked ? Kind.Float : commonType(array.items));
  const items: Value[] = [];
  for (let start = 0; start < array.length; start += LONGEST_PIECE) {
    const piece = Array.from({ length: Math.min(LONGEST_PIECE, array.length - start) }, (_, at) =>
      array.at(start + at),
    );
    for (const item of ascending(RhaiArray.of(piece)).values()) items.push(item);
    checkBudget();
  }
  return RhaiArray.of(
    items.sort((a, b) => {
      spend(WORK_PER_COMPARISON);
      return compare(untag(a), untag(b));
    }),
  );
}

function ascending(array: RhaiArray): RhaiArray {
  if (array.length > LONGEST_PIECE && active.run.isTimed) return ascendingInPieces(array);
  return array.isPacked
    ? RhaiArray.ofFloats(sortedFloats(array.floats))
    : RhaiArray.of(sortedItems(array.items));
}

function descending(array: RhaiArray): RhaiArray {
  const sorted = ascending(array);
  (sorted.isPacked ? sorted.floats : sorted.items).reverse();
  return sorted;
}

function* sortedBy(array: RhaiArray, comparer: Callable): Steps<RhaiArray> {
  // Two lists, and a box for each packed float.
  allocate(array.length * (array.isPacked ? 56 : 16));
  const sort = new MergeSort(
    array.isPacked ? (share(array).values() as Value[]) : share(array).items.map(share),
    bind(comparer, [2]).call,
  );
  for (let wait = sort.advance(); wait; wait = sort.advance()) sort.answer(yield* wait.steps);
  return RhaiArray.of(sort.items);
}

export const ARRAY_SORTING: BuiltIn[] = [
  builtIn("sort", {
    params: { array: writable(ARRAY) },
    doc: "Sorts numbers, strings, characters or booleans, all of one type, into ascending order.",
    example: "let a = [10, 2, 7]; a.sort(); a // => [2, 7, 10]",
    run: ({ array }) => array.become(ascending(array)),
  }),
  builtIn("sort_desc", {
    params: { array: writable(ARRAY) },
    doc: "Sorts items of one type into descending order.",
    example: "let a = [10, 2, 7]; a.sort_desc(); a // => [10, 7, 2]",
    run: ({ array }) => array.become(descending(array)),
  }),
  ...Object.entries({ sort: CALLBACK, sort_by: POINTER }).map(([name, comparer]) =>
    builtIn(name, {
      params: { array: receiver(ARRAY), comparer },
      doc: "Sorts by a function of `(a, b)` that gives a negative integer, or `true`, when `a` goes first. Equal items keep their order.",
      example: `let a = ["plum", "fig"]; a.${name}(|a, b| a.len - b.len); a // => ["fig", "plum"]`,
      *steps({ array: target, comparer }) {
        target.set(yield* sortedBy(target.value, comparer));
      },
    }),
  ),
  builtIn("order", {
    params: { array: ARRAY },
    returns: ARRAY,
    doc: "Gives a copy in ascending order.",
    example: "[10, 2, 7].order() // => [2, 7, 10]",
    run: ({ array }) => ascending(array),
  }),
  builtIn("order_desc", {
    params: { array: ARRAY },
    returns: ARRAY,
    doc: "Gives a copy in descending order.",
    example: "[10, 2, 7].order_desc() // => [10, 7, 2]",
    run: ({ array }) => descending(array),
  }),
  builtIn(["order", "order_by"], {
    params: { array: ARRAY, comparer: POINTER },
    returns: ARRAY,
    doc: "Gives a copy that is sorted by a comparer, as with `sort`.",
    example: "[10, 2, 7].order_by(|a, b| b - a) // => [10, 7, 2]",
    steps: ({ array, comparer }) => sortedBy(array, comparer),
  }),
];
