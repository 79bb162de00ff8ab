import { scaleOf, tabulate } from "../core/floats.ts";
import { type Matrix, zeros } from "./matrix.ts";

/** A matrix whose rows, then columns, were divided by powers of two to bring their largest entries near 1. */
export interface Equilibrated {
  readonly scaled: Matrix;
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
  /** The further divisors that would make those entries exactly 1, which is how singularity is judged. */
  readonly rowRests: Float64Array;
  readonly columnRests: Float64Array;
  /** The 1-norm after dividing by the rests too. */
  readonly norm: number;
}

const SLIGHT_SCALE = 1 / 8;

export function equilibrate({ rows, columns, data }: Matrix): Equilibrated {
  const scaled = zeros(rows, columns);
  const target = scaled.data;
  const rowScales = new Float64Array(rows);
  const rowRests = new Float64Array(rows);
  const columnPeaks = new Float64Array(columns);
  const columnSums = new Float64Array(columns);
  for (let row = 0; row < rows; row++) {
    const start = row * columns;
    let peak = 0;
    for (let column = 0; column < columns; column++) {
      const size = Math.abs(data[start + column]);
      if (size > peak) peak = size;
    }
    rowScales[row] = scaleOf(peak);
    rowRests[row] = peak / rowScales[row] || 1;
    const shrink = 1 / rowScales[row];
    const shrinkRest = 1 / rowRests[row];
    for (let column = 0; column < columns; column++) {
      const entry = data[start + column] * shrink;
      const size = Math.abs(entry) * shrinkRest;
      target[start + column] = entry;
      columnSums[column] += size;
      if (size > columnPeaks[column]) columnPeaks[column] = size;
    }
  }

  // Scaling a column changes no rounding in the elimination, so it is left out where it would be slight.
  const isLopsided = columnPeaks.some((peak) => peak < SLIGHT_SCALE);
  const columnScales = columnPeaks.map((peak) => (isLopsided ? scaleOf(peak) : 1));
  const shrinks = columnScales.map((scale) => 1 / scale);
  for (let start = 0; isLopsided && start < target.length; start += columns) {
    for (let column = 0; column < columns; column++) target[start + column] *= shrinks[column];
  }
  const columnRests = tabulate(columns, (column) => columnPeaks[column] / columnScales[column] || 1);
  const norm = columnSums.reduce(
    (most, total, column) => Math.max(most, total / columnPeaks[column] || 0),
    0,
  );
  return { scaled, rowScales, columnScales, rowRests, columnRests, norm };
}
