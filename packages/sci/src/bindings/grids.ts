/** Reads arrays of numbers: lists, matrices, and anything else whose nesting is regular. */
import { type Value, values } from "@rhaikit/engine";
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import type { Int } from "../core/integers.ts";
import type { Matrix } from "../linear/matrix.ts";
import {
  isVector,
  packedFloats,
  placeText,
  reserveShape,
  type Shape,
  shapeOf,
  shapeText,
} from "./nesting.ts";
import { gather, indicesWhere, type Numbers, pick } from "./numbers.ts";
import { type Argument, describe, intOf, isArray, isMissing, mismatch } from "./scalars.ts";

/** Numbers in row-major order. */
export interface Grid extends Numbers {
  readonly name: string;
  readonly shape: Shape;
}

/** The indices that lead to an item, from its position in row-major order. */
function pathOf(shape: Shape, position: number): number[] {
  let rest = position;
  const fromLast = shape.toReversed().map((length) => {
    const index = rest % length;
    rest = (rest - index) / length;
    return index;
  });
  return fromLast.reverse();
}

class GridReader {
  private readonly floats: Float64Array;
  private readonly wideInts = new Map<number, bigint>();
  private gaps: Uint8Array | undefined;
  private isInt = true;

  constructor(
    private readonly name: string,
    private readonly shape: Shape,
  ) {
    this.floats = new Float64Array(reserveShape(shape));
  }

  read(value: Value): Grid {
    if (this.shape.length === 0) this.readNumber(value, 0);
    else this.readArray(value, 0, 0);
    const { name, shape, floats, isInt, gaps, wideInts } = this;
    const exactAt = (float: number, index: number): Int => wideInts.get(index) ?? (float || 0);
    const wide = isInt && wideInts.size > 0 ? Array.from(floats, exactAt) : undefined;
    return { name, shape, floats, isInt, wide, gaps };
  }

  /** `position` counts the arrays before this one at its depth. */
  private readArray(array: Value, depth: number, position: number): void {
    const length = this.shape[depth];
    if (!isArray(array) || values.lengthOf(array) !== length) this.refuseRagged(array, depth, position);
    const start = position * length;
    const isInnermost = depth === this.shape.length - 1;
    const packed = isInnermost ? packedFloats(array) : undefined;
    if (packed) {
      this.floats.set(packed, start);
      this.isInt = false;
      return;
    }
    const items = values.itemsOf(array);
    for (let index = 0; index < length; index++) {
      if (isInnermost) this.readNumber(items[index], start + index);
      else this.readArray(items[index], depth + 1, start + index);
    }
  }

  private readNumber(item: Value, position: number): void {
    const integer = values.intOf(item);
    if (typeof integer === "number") {
      this.floats[position] = integer;
      return;
    }
    const number = values.numberOf(item);
    this.floats[position] = number ?? NaN;
    if (integer !== undefined) {
      this.wideInts.set(position, integer);
    } else if (number !== undefined) {
      this.isInt = false;
    } else if (isMissing(item)) {
      this.gaps ??= new Uint8Array(this.floats.length);
      this.gaps[position] = 1;
    } else {
      mismatch({ name: placeText(this.name, pathOf(this.shape, position)), value: item }, "a number");
    }
  }

  private refuseRagged(array: Value, depth: number, position: number): never {
    const outer = this.shape.slice(0, depth);
    const found = isArray(array) ? `has length ${values.lengthOf(array)}` : `is ${describe(array)}`;
    const first = placeText(this.name, pathOf(outer, 0));
    return refuse(
      `${first} has length ${this.shape[depth]}, but ${placeText(this.name, pathOf(outer, position))} ${found}`,
    );
  }
}

/** The floats of a matrix whose rows still lie end to end in one buffer, as those of our own results do. */
function adjacentRows(matrix: Value, [rows, columns]: Shape): Float64Array | undefined {
  const first = packedFloats(values.itemAt(matrix, 0));
  if (!(first instanceof Float64Array)) return undefined;
  for (let index = 1; index < rows; index++) {
    const row = packedFloats(values.itemAt(matrix, index));
    if (!(row instanceof Float64Array) || row.buffer !== first.buffer || row.length !== columns)
      return undefined;
    if (row.byteOffset !== first.byteOffset + index * first.byteLength) return undefined;
  }
  return new Float64Array(first.buffer, first.byteOffset, rows * columns);
}

/** A number, or regular arrays of numbers. Values may be missing. The floats may be the script's own. */
export function gridOf({ name, value }: Argument): Grid {
  const shape = shapeOf(value);
  const floats = shape.length === 2 ? adjacentRows(value, shape) : packedFloats(value);
  if (!floats) return new GridReader(name, shape).read(value);
  spend(floats.length);
  return { name, shape, floats, isInt: false };
}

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
