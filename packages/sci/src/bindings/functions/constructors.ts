/** Functions that make arrays from sizes and ranges. */

import type { Define } from "@rhaikit/engine";
import { RhaiError, type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { allocate } from "../../core/floats.ts";
import { linspace, logspace } from "../../core/spacing.ts";
import { buildMatrix, identity } from "../../linear/matrix.ts";
import type { Shape } from "../../tensor/layout.ts";
import { shapeText } from "../../tensor/layout.ts";
import { cellsOf } from "../cells.ts";
import { complete, listOf, vectorOf } from "../grids.ts";
import { gives, takes } from "../kinds.ts";
import { reserveShape, shapeOf } from "../nesting.ts";
import { int, integersOf } from "../numbers.ts";
import { floatGrid, itemGrid, list, matrix } from "../results.ts";
import type { Argument } from "../scalars.ts";

const filled = (shape: Shape, value: number): Value =>
  floatGrid(shape, allocate(reserveShape(shape)).fill(value));

function eye(shape: Shape): Value {
  if (shape.length > 2) {
    throw new RhaiError(
      "MismatchDataType",
      `eye: an identity matrix has at most 2 dimensions, not ${shape.length}`,
    );
  }
  reserveShape(shape);
  return floatGrid(shape, (shape.length === 1 ? identity(1, shape[0]) : identity(shape[0], shape[1])).data);
}

function diag(a: Argument): Value {
  const shape = shapeOf(a.value);
  if (shape.length > 2) refuse(`a must be a list or a matrix, but is ${shapeText(shape)}`);
  if (shape.length === 2) {
    const { rows, columns, arrange } = cellsOf(a);
    return arrange([Math.min(rows, columns)], (index) => index * (columns + 1));
  }
  const entries = complete(vectorOf(a));
  const [size] = shape;
  if (!entries.isInt)
    return matrix(buildMatrix(size, size, (row, column) => (row === column ? entries.floats[row] : 0)));
  const integers = integersOf(entries);
  return itemGrid([size, size], (at) => int(at % (size + 1) === 0 ? integers[at / (size + 1)] : 0));
}

function meshgrid(x: Argument, y: Argument): Value {
  const [rows, columns] = [listOf(y).length, listOf(x).length];
  reserveShape([2, rows, columns]);
  return values.map([
    ["x", cellsOf(x).arrange([rows, columns], (at) => at % columns)],
    ["y", cellsOf(y).arrange([rows, columns], (at) => Math.floor(at / columns))],
  ]);
}

export function defineConstructors(define: Define): void {
  function sized(name: string, what: string, examples: string[], make: (shape: Shape) => Value): void {
    define(name, {
      params: { size: takes.shape },
      returns: gives.array,
      doc: `Makes ${what}: n×n for an INT, or with the lengths in a list, so that [n] makes a list.`,
      example: examples[0],
      run: ({ size }) => make(size),
    });
    define(name, {
      params: { rows: takes.size, columns: takes.size },
      returns: gives.array,
      doc: `Makes ${what}, with these rows and columns.`,
      example: examples[1],
      run: ({ rows, columns }) => make([rows, columns]),
    });
  }

  sized(
    "zeros",
    "an array of 0.0",
    ["zeros([3]) // => [0.0, 0.0, 0.0]", "zeros(1, 2) // => [[0.0, 0.0]]"],
    (shape) => filled(shape, 0),
  );
  sized(
    "ones",
    "an array of 1.0",
    ["ones([3]) // => [1.0, 1.0, 1.0]", "ones(2, 1) // => [[1.0], [1.0]]"],
    (shape) => filled(shape, 1),
  );
  sized(
    "eye",
    "an identity matrix",
    ["eye(2) // => [[1.0, 0.0], [0.0, 1.0]]", "eye(1, 3) // => [[1.0, 0.0, 0.0]]"],
    eye,
  );
  define("linspace", {
    params: { a: takes.number, b: takes.number, n: "bigint" },
    returns: gives.array,
    doc: "Gives n evenly spaced values from a to b, both exact.",
    example: "linspace(0, 1, 5) // => [0.0, 0.25, 0.5, 0.75, 1.0]",
    run: ({ a, b, n }) => list(linspace(a, b, Number(n))),
  });
  define("logspace", {
    params: { a: takes.number, b: takes.number, n: "bigint" },
    returns: gives.array,
    doc: "Gives 10 to the power of each of n evenly spaced values from a to b.",
    example: "logspace(-1, 2, 4) // => [0.1, 1.0, 10.0, 100.0]",
    run: ({ a, b, n }) => list(logspace(a, b, Number(n))),
  });
  define("diag", {
    params: { a: takes.array },
    returns: gives.array,
    doc: "Gives the diagonal of a matrix, or the diagonal matrix of a list.",
    example: "diag([3, 8]) // => [[3, 0], [0, 8]]",
    run: ({ a }) => diag(a),
  });
  define("meshgrid", {
    params: { x: takes.array, y: takes.array },
    returns: gives.map,
    doc: "Gives the coordinates x and y of every point of a grid, with a row for each y and a column for each x.",
    example: "meshgrid([1, 2, 3], [8, 9]).y // => [[8, 8, 8], [9, 9, 9]]",
    run: ({ x, y }) => meshgrid(x, y),
  });
}
