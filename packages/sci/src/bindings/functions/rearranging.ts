/** Functions that move the items of arrays about, or join arrays. */

import type { Define } from "@rhaikit/engine";
import { param, type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { buildMatrix, entryOf, type Matrix, sizeText } from "../../linear/matrix.ts";
import { filledShape } from "../../tensor/layout.ts";
import { type Cells, cellsOf, hasArrays, transposed } from "../cells.ts";
import { matrixOf } from "../grids.ts";
import type { Help } from "../kinds.ts";
import { gives, takes } from "../kinds.ts";
import { reserveLike, reserveShape, walk } from "../nesting.ts";
import { floatGrid, list, matrix } from "../results.ts";
import type { Argument } from "../scalars.ts";
import { tensorIn } from "../scalars.ts";

function flatten(array: Value): Value {
  const tensor = tensorIn(array);
  if (tensor) return values.from(tensor.copy([tensor.size]));
  const floats = new Float64Array(reserveLike(array).leaves);
  let filled = 0;
  const copyFloats = (run: ArrayLike<number>): void => {
    floats.set(run, filled);
    filled += run.length;
  };
  walk(array, copyFloats, () => {});
  if (filled === floats.length) return list(floats);

  const items: Value[] = [];
  const boxFloats = (run: ArrayLike<number>): void => {
    for (let index = 0; index < run.length; index++) items.push(values.float(run[index]));
  };
  walk(array, boxFloats, (item) => items.push(item));
  return values.array(items);
}

function flipped(a: Argument, source: (row: number, column: number, cells: Cells) => number): Value {
  const cells = cellsOf(a);
  const { rows, columns, isList, arrange } = cells;
  return arrange(isList ? [columns] : [rows, columns], (at) =>
    source(Math.floor(at / columns), at % columns, cells),
  );
}

function rot90(a: Argument, k: bigint): Value {
  const turns = Number(BigInt.asUintN(2, k));
  const { rows, columns, arrange } = cellsOf(a);
  const last = rows * columns - 1;
  const once = (at: number): number => (at % rows) * columns + (columns - 1 - Math.floor(at / rows));
  const sources = [(at: number) => at, once, (at: number) => last - at, (at: number) => once(last - at)];
  return arrange(turns % 2 === 0 ? [rows, columns] : [columns, rows], sources[turns]);
}

function reshape(a: Argument, rows: number, columns: number): Value {
  const flat = cellsOf({ name: a.name, value: flatten(a.value) });
  return flat.arrange(filledShape([rows, columns], flat.columns), (at) => at);
}

function column(a: Argument, index: number): Value {
  const { rows, columns, arrange } = cellsOf(a);
  if (index >= columns || index < -columns)
    refuse(`there is no column ${index} among ${columns}, counting from 0`);
  return arrange([rows], (row) => row * columns + ((index + columns) % columns));
}

/** `[]` joins with anything, so that a matrix can be grown from it. */
function joinable(args: readonly Argument[], side: "rows" | "columns"): [Matrix, Matrix] {
  const [a, b] = args.map(matrixOf);
  if (a.rows === 0) return [{ ...a, [side]: b[side] }, b];
  if (b.rows === 0) return [a, { ...b, [side]: a[side] }];
  if (a[side] !== b[side])
    refuse(`cannot join ${sizeText(a)} and ${sizeText(b)}: the numbers of ${side} differ`);
  return [a, b];
}

function horzcat(args: readonly Argument[]): Value {
  const [a, b] = joinable(args, "rows");
  const result = buildMatrix(a.rows, a.columns + b.columns, (row, at) =>
    at < a.columns ? entryOf(a, row, at) : entryOf(b, row, at - a.columns),
  );
  return args.some(({ value }) => hasArrays(value)) ? matrix(result) : list(result.data);
}

function vertcat(args: readonly Argument[]): Value {
  const [a, b] = joinable(args, "columns");
  const shape = [a.rows + b.rows, a.columns];
  const data = new Float64Array(reserveShape(shape));
  data.set(a.data);
  data.set(b.data, a.data.length);
  return floatGrid(shape, data);
}

function repmat(tile: Matrix, down: number, across: number): Value {
  const [rows, columns] = [tile.rows * down, tile.columns * across];
  reserveShape([rows, columns]);
  return matrix(buildMatrix(rows, columns, (row, at) => entryOf(tile, row % tile.rows, at % tile.columns)));
}

export function defineRearranging(define: Define): void {
  define("flatten", {
    params: { a: takes.array },
    returns: gives.array,
    doc: "Gives the items at every depth as one list, row by row.",
    example: "flatten([[1, 2], [3, [4]]]) // => [1, 2, 3, 4]",
    run: ({ a }) => flatten(a.value),
  });
  const moving = (name: string, move: (a: Argument) => Value, help: Help): void =>
    define(name, { ...help, params: { A: takes.array }, returns: gives.array, run: ({ A }) => move(A) });
  moving("transpose", (a) => transposed(cellsOf(a)), {
    doc: "Exchanges rows and columns. A list is one row.",
    example: "transpose([[1, 2], [3, 4]]) // => [[1, 3], [2, 4]]",
  });
  moving("fliplr", (a) => flipped(a, (row, at, { columns }) => (row + 1) * columns - 1 - at), {
    doc: "Reverses each row.",
    example: "fliplr([[1, 2], [3, 4]]) // => [[2, 1], [4, 3]]",
  });
  moving("flipud", (a) => flipped(a, (row, at, { rows, columns }) => (rows - 1 - row) * columns + at), {
    doc: "Reverses the order of the rows. A list is one row.",
    example: "flipud([[1, 2], [3, 4]]) // => [[3, 4], [1, 2]]",
  });
  define("rot90", {
    params: { A: takes.array, k: param.optional("bigint", 1n) },
    returns: gives.array,
    doc: "Turns a matrix counter-clockwise by a quarter turn, or by k of them.",
    example: "rot90([[1, 2], [3, 4]]) // => [[2, 4], [1, 3]]",
    run: ({ A, k }) => rot90(A, k),
  });
  define("reshape", {
    params: { a: takes.array, rows: "bigint", columns: "bigint" },
    returns: gives.array,
    doc: "Lays the items out row by row in a matrix. One size may be -1, to take what is needed.",
    example: "reshape([1, 2, 3, 4], -1, 2) // => [[1, 2], [3, 4]]",
    run: ({ a, rows, columns }) => reshape(a, Number(rows), Number(columns)),
  });
  define("column", {
    params: { A: takes.array, j: takes.int },
    returns: gives.array,
    doc: "Gives column j as a list, counting from 0, or from the end if j is negative.",
    example: "column([[1, 2], [3, 4]], 1) // => [2, 4]",
    run: ({ A, j }) => column(A, Number(j)),
  });
  define("horzcat", {
    params: { A: takes.array, B: takes.array },
    returns: gives.array,
    doc: "Joins two matrices side by side, or two lists end to end.",
    example: "horzcat([[1], [2]], [[3], [4]]) // => [[1.0, 3.0], [2.0, 4.0]]",
    run: ({ A, B }) => horzcat([A, B]),
  });
  define("vertcat", {
    params: { A: takes.array, B: takes.array },
    returns: gives.array,
    doc: "Puts one matrix above another. A list is one row.",
    example: "vertcat([1, 2], [3, 4]) // => [[1.0, 2.0], [3.0, 4.0]]",
    run: ({ A, B }) => vertcat([A, B]),
  });
  define("repmat", {
    params: { A: takes.matrix, down: takes.size, across: takes.size },
    returns: gives.array,
    doc: "Tiles a matrix with copies of itself.",
    example: "repmat([[1, 2]], 1, 2) // => [[1.0, 2.0, 1.0, 2.0]]",
    run: ({ A, down, across }) => repmat(A, down, across),
  });
}
