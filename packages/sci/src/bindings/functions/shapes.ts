/** Questions about the shape and contents of arrays. */

import type { Define } from "@rhaikit/engine";
import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { hasArrays } from "../cells.ts";
import { unpacked } from "../conversion.ts";
import { takes } from "../kinds.ts";
import { censusOf, packedFloats, reserveLike, shapeOf, walk } from "../nesting.ts";
import { describe, isArray, isMissing } from "../scalars.ts";

const isNumber = (item: Value): boolean => values.numberOf(item) !== undefined;

function isListOf(array: Value, kinds: readonly string[]): boolean {
  if (packedFloats(array)) return kinds.includes("float");
  return values.itemsOf(array).every((item) => kinds.includes(values.kindOf(item)));
}

function isMatrix(array: Value): boolean {
  const [, columns] = shapeOf(array);
  if (columns === undefined) return false;
  const isRow = (row: Value): boolean => isArray(row) && values.lengthOf(row) === columns && !hasArrays(row);
  // The same row may be there many times over.
  return [...new Set(values.itemsOf(array))].every(isRow);
}

function isNumericArray(array: Value): boolean {
  reserveLike(array);
  let isNumeric = true;
  walk(
    array,
    () => {},
    (item) => {
      isNumeric &&= isNumber(item);
    },
  );
  return isNumeric;
}

function countNonzero(array: Value): number {
  reserveLike(array);
  let count = 0;
  walk(
    array,
    (floats) => {
      for (let index = 0; index < floats.length; index++) count += Number(floats[index] !== 0);
    },
    (item) => {
      if (!isNumber(item) && !isMissing(item)) refuse(`a must hold numbers, but holds ${describe(item)}`);
      if (isNumber(item) && values.numberOf(item) !== 0) count++;
    },
  );
  return count;
}

export function defineShapes(define: Define): void {
  const test = (name: string, what: string, example: string, holds: (array: Value) => boolean): void =>
    define(name, {
      params: { a: takes.array },
      returns: "bool",
      doc: `Tells whether an array ${what}.`,
      example: `${name}(${example}) // => true`,
      run: ({ a }) => holds(unpacked(a.value)),
    });

  define("size", {
    params: { a: takes.array },
    returns: "arrayValue",
    doc: "Gives the length in each dimension, following first items.",
    example: "size([[1, 2, 3], [4, 5, 6]]) // => [2, 3]",
    run: ({ a }) => values.intArray(shapeOf(a.value)),
  });
  define("ndims", {
    params: { a: takes.array },
    returns: "int",
    doc: "Gives the number of dimensions, following first items.",
    example: "ndims([[1, 2, 3]]) // => 2",
    run: ({ a }) => shapeOf(a.value).length,
  });
  define("numel", {
    params: { a: takes.array },
    returns: "int",
    doc: "Counts the items at every depth that are not arrays.",
    example: "numel([[1, 2], [3], 4]) // => 4",
    run({ a }) {
      const { leaves } = censusOf(a.value);
      return Number.isSafeInteger(leaves) ? leaves : refuse("there are too many items to count");
    },
  });
  define("nnz", {
    params: { a: takes.array },
    returns: "int",
    doc: "Counts the numbers at every depth that are not zero.",
    example: "nnz([[0, -2], [0.5, 0]]) // => 2",
    run: ({ a }) => countNonzero(a.value),
  });
  test("is_list", "holds no arrays", '[1, "two"]', (a) => !hasArrays(a));
  test("is_int_list", "holds only INT values", "[1, 2]", (a) => isListOf(a, ["int"]));
  test("is_float_list", "holds only FLOAT values", "[1.0, 2.5]", (a) => isListOf(a, ["float"]));
  test("is_numeric_list", "holds only numbers", "[1, 2.5]", (a) => isListOf(a, ["int", "float"]));
  test("is_numeric_array", "holds only numbers, at any depth", "[[1, 2.5], [3]]", isNumericArray);
  test("is_matrix", "holds only lists, all equally long", "[[1, 2], [3, 4]]", isMatrix);
  test("is_row_vector", "is a matrix of one row", "[[1, 2]]", (a) => isMatrix(a) && shapeOf(a)[0] === 1);
  test(
    "is_column_vector",
    "is a matrix of one column",
    "[[1], [2]]",
    (a) => isMatrix(a) && shapeOf(a)[1] === 1,
  );
}
