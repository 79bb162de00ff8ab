/** Matrices whose items, of any type, are moved about unchanged. */

import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../core/error.ts";
import { tabulate } from "../core/floats.ts";
import type { Shape } from "../tensor/layout.ts";
import { shapeText } from "../tensor/layout.ts";
import type { Tensor } from "../tensor/tensor.ts";
import { unpacked } from "./conversion.ts";
import { packedFloats, reserveShape, shapeOf } from "./nesting.ts";
import { floatGrid, itemGrid } from "./results.ts";
import { type Argument, describe, isArray, isArrayLike, tensorIn } from "./scalars.ts";

export interface Cells {
  readonly rows: number;
  readonly columns: number;
  /** A list counts as one row. */
  readonly isList: boolean;
  /** Arrays of a shape, where `source` gives the row-major position here of the item for each position there. */
  arrange(shape: Shape, source: (position: number) => number): Value;
}

export function hasArrays(array: Value): boolean {
  if (tensorIn(array)) return shapeOf(array).length > 1;
  return !packedFloats(array) && values.itemsOf(array).some(isArrayLike);
}

/** The rows of a matrix, which must be equally long. */
export function rowsIn({ name, value }: Argument): readonly Value[] {
  const rows = values.itemsOf(value).map(unpacked);
  for (const [index, row] of rows.entries()) {
    if (!isArray(row)) refuse(`${name} has rows, but ${name}[${index}] is ${describe(row)}`);
    const [first, length] = [values.lengthOf(rows[0]), values.lengthOf(row)];
    if (length !== first)
      refuse(`${name}[0] has length ${first}, but ${name}[${index}] has length ${length}`);
  }
  return rows;
}

function cellsOfTensor(tensor: Tensor, name: string): Cells {
  const { shape } = tensor;
  if (shape.length > 2)
    refuse(`${name} must be a list or a matrix, but is ${shapeText(shape)}; see permute and slice`);
  const isList = shape.length === 1;
  const [rows, columns] = isList ? [Math.min(1, shape[0]), shape[0]] : shape;
  const arrange: Cells["arrange"] = (shape, source) =>
    values.from(tensor.select({ shape, positions: tabulate(reserveShape(shape), source) }));
  return { rows, columns, isList, arrange };
}

export function cellsOf(argument: Argument): Cells {
  const tensor = tensorIn(argument.value);
  if (tensor) return cellsOfTensor(tensor, argument.name);
  const isList = !hasArrays(argument.value);
  const lines = isList ? [argument.value] : rowsIn(argument);
  const columns = values.lengthOf(lines[0]);
  const floatLines = lines.map((line) => packedFloats(line));
  const arrange = (shape: Shape, source: (position: number) => number): Value => {
    if (floatLines.every((line) => line !== undefined)) {
      const floatAt = (at: number): number => floatLines[Math.floor(at / columns)][at % columns];
      return floatGrid(
        shape,
        tabulate(reserveShape(shape), (position) => floatAt(source(position))),
      );
    }
    const itemAt = (at: number): Value => values.itemAt(lines[Math.floor(at / columns)], at % columns);
    return itemGrid(shape, (position) => itemAt(source(position)));
  };
  return { rows: isList && columns === 0 ? 0 : lines.length, columns, isList, arrange };
}

export function transposed({ rows, columns, arrange }: Cells): Value {
  return arrange([columns, rows], (at) => (at % rows) * columns + Math.floor(at / rows));
}

/** Lists that were computed along a dimension, put back as the columns (1) or rows (2) of a matrix. */
export function fromLines(lines: Value[], dim: 1 | 2): Value {
  const value = values.array(lines);
  return dim === 2 ? value : transposed(cellsOf({ name: "the result", value }));
}
