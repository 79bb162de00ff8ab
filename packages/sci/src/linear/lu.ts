import { spend } from "../core/budget.ts";
import { backendFor, type Factors } from "./backend.ts";
import { buildMatrix, entryOf, type Matrix, requireFactorable } from "./matrix.ts";

export function factor(a: Matrix): Factors {
  const multiplications = a.rows * a.columns * Math.min(a.rows, a.columns);
  spend(multiplications / 3);
  return backendFor(multiplications).factor(a);
}

/** p·A = l·u, by partial pivoting. */
export function lu(a: Matrix): { l: Matrix; u: Matrix; p: Matrix } {
  requireFactorable(a);
  const { packed, order } = factor(a);
  const steps = Math.min(a.rows, a.columns);
  const entry = (row: number, column: number): number => entryOf(packed, row, column) + 0;
  return {
    l: buildMatrix(a.rows, steps, (row, column) =>
      row > column ? entry(row, column) : Number(row === column),
    ),
    u: buildMatrix(steps, a.columns, (row, column) => (row > column ? 0 : entry(row, column))),
    p: buildMatrix(a.rows, a.rows, (row, column) => Number(order[row] === column)),
  };
}
