/** Functions that move the items of arrays about, or join arrays. */
import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../../core/error.ts";
import { buildMatrix, entryOf, type Matrix, sizeText } from "../../linear/matrix.ts";
import { type Cells, cellsOf, hasArrays, transposed } from "../cells.ts";
import type { Argument, Declaration } from "../declare.ts";
import { matrixOf } from "../grids.ts";
import { reserveLike, reserveShape, walk } from "../nesting.ts";
import { floatGrid, list, matrix } from "../results.ts";
import { countOf, intOf } from "../scalars.ts";

function flatten(array: Value): Value {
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

function rot90([a, k]: readonly Argument[]): Value {
  const turns = k ? Number(BigInt.asUintN(2, BigInt(intOf(k)))) : 1;
  const { rows, columns, arrange } = cellsOf(a);
  const last = rows * columns - 1;
  const once = (at: number): number => (at % rows) * columns + (columns - 1 - Math.floor(at / rows));
  const sources = [(at: number) => at, once, (at: number) => last - at, (at: number) => once(last - at)];
  return arrange(turns % 2 === 0 ? [rows, columns] : [columns, rows], sources[turns]);
}

function reshape([a, r, c]: readonly Argument[]): Value {
  const flat = cellsOf({ name: a.name, value: flatten(a.value) });
  const count = flat.columns;
  const [rows, columns] = [Number(intOf(r)), Number(intOf(c))];
  if (rows === -1 && columns === -1) refuse("only one size can be -1");
  const shape = [rows === -1 ? count / columns : rows, columns === -1 ? count / rows : columns];
  if (!shape.every((length) => Number.isInteger(length) && length >= 0) || shape[0] * shape[1] !== count) {
    refuse(`${count} items do not fill ${rows}×${columns}`);
  }
  return flat.arrange(shape, (at) => at);
}

function column([a, j]: readonly Argument[]): Value {
  const { rows, columns, arrange } = cellsOf(a);
  const index = Number(intOf(j));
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

function repmat([a, r, c]: readonly Argument[]): Value {
  const tile = matrixOf(a);
  const [rows, columns] = [tile.rows * countOf(r), tile.columns * countOf(c)];
  reserveShape([rows, columns]);
  return matrix(buildMatrix(rows, columns, (row, at) => entryOf(tile, row % tile.rows, at % tile.columns)));
}

export const REARRANGING: Declaration[] = [
  {
    signature: "flatten(a: array) -> array",
    doc: "Gives the items at every depth as one list, row by row.",
    example: "flatten([[1, 2], [3, [4]]]) // => [1, 2, 3, 4]",
    run: ([a]) => flatten(a.value),
  },
  {
    signature: "transpose(A: array) -> array",
    doc: "Exchanges rows and columns. A list is one row.",
    example: "transpose([[1, 2], [3, 4]]) // => [[1, 3], [2, 4]]",
    run: ([a]) => transposed(cellsOf(a)),
  },
  {
    signature: "fliplr(A: array) -> array",
    doc: "Reverses each row.",
    example: "fliplr([[1, 2], [3, 4]]) // => [[2, 1], [4, 3]]",
    run: ([a]) => flipped(a, (row, at, { columns }) => (row + 1) * columns - 1 - at),
  },
  {
    signature: "flipud(A: array) -> array",
    doc: "Reverses the order of the rows. A list is one row.",
    example: "flipud([[1, 2], [3, 4]]) // => [[3, 4], [1, 2]]",
    run: ([a]) => flipped(a, (row, at, { rows, columns }) => (rows - 1 - row) * columns + at),
  },
  {
    signature: "rot90(A: array, k?: int) -> array",
    doc: "Turns a matrix counter-clockwise by a quarter turn, or by k of them.",
    example: "rot90([[1, 2], [3, 4]]) // => [[2, 4], [1, 3]]",
    run: rot90,
  },
  {
    signature: "reshape(a: array, rows: int, columns: int) -> array",
    doc: "Lays the items out row by row in a matrix. One size may be -1, to take what is needed.",
    example: "reshape([1, 2, 3, 4], -1, 2) // => [[1, 2], [3, 4]]",
    run: reshape,
  },
  {
    signature: "column(A: array, j) -> array",
    doc: "Gives column j as a list, counting from 0, or from the end if j is negative.",
    example: "column([[1, 2], [3, 4]], 1) // => [2, 4]",
    run: column,
  },
  {
    signature: "horzcat(A: array, B: array) -> array",
    doc: "Joins two matrices side by side, or two lists end to end.",
    example: "horzcat([[1], [2]], [[3], [4]]) // => [[1.0, 3.0], [2.0, 4.0]]",
    run: horzcat,
  },
  {
    signature: "vertcat(A: array, B: array) -> array",
    doc: "Puts one matrix above another. A list is one row.",
    example: "vertcat([1, 2], [3, 4]) // => [[1.0, 2.0], [3.0, 4.0]]",
    run: vertcat,
  },
  {
    signature: "repmat(A: array, down: int, across: int) -> array",
    doc: "Tiles a matrix with copies of itself.",
    example: "repmat([[1, 2]], 1, 2) // => [[1.0, 2.0, 1.0, 2.0]]",
    run: repmat,
  },
];
