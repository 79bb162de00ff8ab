/** Matrices whose items, of any type, are moved about unchanged. */
import { type Value, values } from "@rhaikit/engine";
import { refuse } from "../core/error.ts";
import { tabulate } from "../core/floats.ts";
import { packedFloats, reserveShape, type Shape } from "./nesting.ts";
import { floatGrid, itemGrid } from "./results.ts";
import { type Argument, describe, isArray } from "./scalars.ts";

export interface Cells {
  readonly rows: number;
  readonly columns: number;
  /** A list counts as one row. */
  readonly isList: boolean;
  /** Arrays of a shape, where `source` gives the row-major position here of the item for each position there. */
  arrange(shape: Shape, source: (position: number) => number): Value;
}

export const hasArrays = (array: Value): boolean =>
  !packedFloats(array) && values.itemsOf(array).some(isArray);

/** The rows of a matrix, which must be equally long. */
export function rowsIn({ name, value }: Argument): readonly Value[] {
  const rows = values.itemsOf(value);
  for (const [index, row] of rows.entries()) {
    if (!isArray(row)) refuse(`${name} has rows, but ${name}[${index}] is ${describe(row)}`);
    const [first, length] = [values.lengthOf(rows[0]), values.lengthOf(row)];
    if (length !== first)
      refuse(`${name}[0] has length ${first}, but ${name}[${index}] has length ${length}`);
  }
  return rows;
}

export function cellsOf(argument: Argument): Cells {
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
