import { grouped, PlotError, quoted } from "../errors.ts";
import { MOST_CELLS } from "../limits.ts";
import { between, distinctSorted, missing, smallestGap } from "../numbers.ts";
import type { Layer } from "./layer.ts";
import {
  asCategories,
  categoryVariable,
  indexVariable,
  numberVariable,
  type Origin,
  requireNumbers,
  type Variable,
} from "./variable.ts";

// A heatmap's pair holds the centres of its columns and of its rows, which are evenly spaced.

/** Rounded coordinates, such as 0.33 and 0.67, still count as even. */
const SPACING_TOLERANCE = 0.05;

function emptyGrid(columns: number, rows: number): Float64Array {
  if (columns * rows <= MOST_CELLS) return missing(columns * rows);
  throw new PlotError(
    `a heatmap of ${grouped(rows)} rows and ${grouped(columns)} columns is over the limit of ` +
      `${grouped(MOST_CELLS)} cells`,
  );
}

/** Rows are asked for one at a time, so that too large a matrix is refused before it is copied. */
export function matrixLayer(rowCount: number, rowAt: (index: number) => Variable): Layer {
  const first = rowCount > 0 ? rowAt(0) : indexVariable(0);
  const columnCount = first.values.length;
  const cells = emptyGrid(columnCount, rowCount);
  let infinities = 0;
  for (let index = 0; index < rowCount; index++) {
    const row = rowAt(index);
    requireNumbers(row);
    if (row.values.length !== columnCount) {
      throw new PlotError(
        `the rows of a matrix must have one length, but row 0 has ${columnCount} values ` +
          `and row ${index} has ${row.values.length}`,
      );
    }
    cells.set(row.values, index * columnCount);
    infinities += row.infinities;
  }
  return {
    kind: "heatmap",
    pairs: [{ x: indexVariable(columnCount), y: indexVariable(rowCount), name: undefined }],
    shades: { ...numberVariable(cells, { subject: "the matrix" }), infinities },
  };
}

function isEvenlySpaced(levels: Float64Array): boolean {
  const gap = smallestGap(levels);
  if (gap === undefined) return false;
  const last = levels.length - 1;
  return levels.every(
    (level, index) =>
      Math.abs(level - between(levels[0], levels[last], index / last)) <= gap * SPACING_TOLERANCE,
  );
}

/** Which column or row each value belongs to, and where those stand on the axis. */
export function sideOf(variable: Variable): { slots: Variable; centres: Variable } {
  const levels = distinctSorted([variable.values]);
  const slots = asCategories(variable, levels);
  if (variable.kind !== "category" && isEvenlySpaced(levels)) {
    return { slots, centres: { ...variable, values: levels } };
  }
  return { slots, centres: categoryVariable(indexVariable(levels.length).values, slots.labels, variable) };
}

export function heatmapLayer(x: Variable, y: Variable, amounts: Variable): Layer {
  requireNumbers(amounts);
  const [columns, rows] = [sideOf(x), sideOf(y)];
  const columnCount = columns.centres.values.length;
  const cells = emptyGrid(columnCount, rows.centres.values.length);
  amounts.values.forEach((amount, index) => {
    const [column, row] = [columns.slots.values[index], rows.slots.values[index]];
    const cell = row * columnCount + column;
    if (Number.isNaN(cell) || Number.isNaN(amount)) return;
    if (!Number.isNaN(cells[cell])) {
      throw new PlotError(
        `${amounts.subject} has a second value, at index ${index}, for the cell at ` +
          `${quoted(columns.slots.labels[column])} and ${quoted(rows.slots.labels[row])}; ` +
          "combine them first with group_by(…).agg(…)",
      );
    }
    cells[cell] = amount;
  });
  return {
    kind: "heatmap",
    pairs: [{ x: columns.centres, y: rows.centres, name: undefined }],
    shades: { ...amounts, values: cells },
  };
}

/** The columns of a table as those of a heatmap. */
export function wideLayer(all: readonly Variable[]): Layer {
  const names = all[0]?.kind === "number" ? undefined : all[0];
  const columns = names ? all.slice(1) : all;
  const rowCount = all[0]?.values.length ?? 0;
  const cells = emptyGrid(columns.length, rowCount);
  columns.forEach((column, index) => {
    requireNumbers(column);
    for (let row = 0; row < rowCount; row++) cells[row * columns.length + index] = column.values[row];
  });
  const inOrder = (labels: string[], origin: Origin): Variable =>
    categoryVariable(indexVariable(labels.length).values, labels, origin);
  const x = inOrder(
    columns.map(({ name }) => name ?? ""),
    { subject: "the column names" },
  );
  const rows = names && asCategories(names);
  const y = rows
    ? inOrder(
        Array.from(rows.values, (code) => rows.labels[code] ?? ""),
        rows,
      )
    : indexVariable(rowCount);
  const infinities = columns.reduce((total, column) => total + column.infinities, 0);
  return {
    kind: "heatmap",
    pairs: [{ x, y, name: undefined }],
    shades: { ...numberVariable(cells, { subject: "the table" }), infinities },
  };
}
