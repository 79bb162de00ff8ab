import { spend } from "../core/budget.ts";
import { exponentOf, powerOfTwo, timesPowerOfTwo } from "../core/floats.ts";
import { equilibrate } from "./equilibrate.ts";
import { factor } from "./lu.ts";
import { entryOf, type Matrix, requireFiniteEntries, requireSquare, rowsOf } from "./matrix.ts";

const MOST_ROWS_DONE_EXACTLY = 16;

/** Elimination in which every division is exact (Bareiss, 1968). */
function integerDeterminant(a: Matrix): bigint {
  spend(64 * a.rows ** 3);
  let rows = rowsOf(a).map((row) => Array.from(row, BigInt));
  let sign = 1n;
  let previous = 1n;
  while (rows.length > 0) {
    const position = rows.findIndex((row) => row[0] !== 0n);
    if (position < 0) return 0n;
    if (position % 2 === 1) sign = -sign;
    const [pivot, ...pivotRow] = rows.splice(position, 1)[0];
    const divisor = previous;
    rows = rows.map(([lead, ...rest]) =>
      rest.map((entry, at) => (entry * pivot - lead * pivotRow[at]) / divisor),
    );
    previous = pivot;
  }
  return sign * previous;
}

function permutationSign(order: Int32Array): number {
  const rest = order.slice();
  let sign = 1;
  for (let index = 0; index < rest.length; index++) {
    while (rest[index] !== index) {
      const other = rest[index];
      rest[index] = rest[other];
      rest[other] = other;
      sign = -sign;
    }
  }
  return sign;
}

export function det(a: Matrix): number {
  requireSquare(a);
  requireFiniteEntries(a);
  if (a.rows <= MOST_ROWS_DONE_EXACTLY && a.data.every(Number.isSafeInteger))
    return Number(integerDeterminant(a));

  const { scaled, rowScales, columnScales } = equilibrate(a);
  const { packed, order } = factor(scaled);
  // The exponent is kept apart, since a partial product may overflow where the whole does not.
  let fraction = permutationSign(order);
  let exponent = 0;
  for (let index = 0; index < a.rows; index++) {
    fraction *= entryOf(packed, index, index);
    const excess = exponentOf(fraction);
    fraction *= powerOfTwo(-excess);
    exponent += excess + exponentOf(rowScales[index]) + exponentOf(columnScales[index]);
  }
  return timesPowerOfTwo(fraction, exponent) + 0;
}
