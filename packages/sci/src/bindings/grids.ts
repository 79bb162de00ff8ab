/** Sees grids as lists, matrices and rows of observations. */

import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import type { Matrix } from "../linear/matrix.ts";
import { shapeText } from "../tensor/layout.ts";
import type { Grid, Numbers } from "./grid-reader.ts";
import { gridOf, pathOf } from "./grid-reader.ts";
import { isVector, placeText, reserveShape } from "./nesting.ts";
import { gather, indicesWhere, pick } from "./numbers.ts";
import { type Argument, intOf, mismatch } from "./scalars.ts";

export function complete(grid: Grid): Grid {
  const gap = grid.gaps?.indexOf(1) ?? -1;
  if (gap < 0) return grid;
  const place = placeText(grid.name, pathOf(grid.shape, gap));
  return refuse(`${place} is missing; rmmissing drops such values, and fillmissing replaces them`);
}

function refuseShape({ name, shape }: Grid, wanted: string): never {
  return refuse(`${name} must be ${wanted}, but is ${shapeText(shape)}`);
}

/** A matrix of one row or column becomes a list. Anything else stays as it is. */
export function flatIfVector(grid: Grid): Grid {
  return isVector(grid.shape) ? { ...grid, shape: [grid.floats.length] } : grid;
}

/** A list, in which values may be missing. */
export function vectorOf(argument: Argument): Grid {
  const grid = gridOf(argument);
  return isVector(grid.shape) ? flatIfVector(grid) : refuseShape(grid, "a list");
}

export function listOf(argument: Argument): Floats {
  return complete(vectorOf(argument)).floats;
}

/** Rows and columns. A list is one row. */
export function sizeOf(grid: Grid): [number, number] {
  const { shape } = grid;
  if (shape.length === 1) return [Math.min(shape[0], 1), shape[0]];
  return shape.length === 2 ? [shape[0], shape[1]] : refuseShape(grid, "a matrix");
}

export function asMatrix(grid: Grid): Matrix {
  const [rows, columns] = sizeOf(grid);
  const { floats } = complete(grid);
  return { rows, columns, data: floats instanceof Float64Array ? floats : new Float64Array(floats) };
}

export const matrixOf = (argument: Argument): Matrix => asMatrix(gridOf(argument));

/** A matrix with a row for each of `count` observations, where a list, or one row that long, is a column. */
export function asObservations(grid: Grid, count: number): Grid {
  const { shape, floats } = grid;
  const isColumn = shape.length === 1 || (isVector(shape) && floats.length === count);
  return { ...grid, shape: isColumn ? [floats.length, 1] : sizeOf(grid) };
}

/** Lists and matrices whose rows belong together, less the rows in which any has a missing value. */
export function completeRows(...grids: Grid[]): Grid[] {
  const [{ name, shape }] = grids;
  const other = grids.find((grid) => grid.shape[0] !== shape[0]);
  if (other)
    refuse(`${name} and ${other.name} must have the same length, not ${shape[0]} and ${other.shape[0]}`);
  if (!grids.some(({ gaps }) => gaps)) return grids;

  const widthOf = (grid: Grid): number => grid.shape[1] ?? 1;
  const hasGap = new Uint8Array(shape[0]);
  for (const grid of grids) {
    grid.gaps?.forEach((gap, index) => {
      hasGap[Math.floor(index / widthOf(grid))] |= gap;
    });
  }
  const rows = indicesWhere(hasGap.length, (row) => hasGap[row] === 0);
  return grids.map((grid) => {
    const width = widthOf(grid);
    const kept = new Int32Array(rows.length * width).map(
      (_, at) => rows[Math.floor(at / width)] * width + (at % width),
    );
    return { ...pick(grid, kept), name: grid.name, shape: grid.shape.with(0, rows.length) };
  });
}

/** Two lists that belong together, less the pairs with a missing value. */
export function pairsOf(x: Grid, y: Grid): [Floats, Floats] {
  const [first, second] = completeRows(x, y);
  return [first.floats, second.floats];
}

export type Dimension = 1 | 2;

export function dimensionOf(argument: Argument): Dimension {
  const dim = intOf(argument);
  return dim === 1 || dim === 2 ? dim : mismatch(argument, "1 (down each column) or 2 (along each row)");
}

/** What `work` gives for each column (dimension 1) or each row (dimension 2). */
export function mapLines<T>(grid: Grid, dim: Dimension, work: (line: Numbers) => T): T[] {
  const [rows, columns] = sizeOf(grid);
  reserveShape([dim === 1 ? columns : rows, 0]);
  return dim === 1
    ? Array.from({ length: columns }, (_, column) =>
        work(gather(grid, rows, (row) => row * columns + column)),
      )
    : Array.from({ length: rows }, (_, row) =>
        work(gather(grid, columns, (column) => row * columns + column)),
      );
}
