import { type Job, reserveTable } from "../core/job.ts";
import { uniqueNames } from "../grid/names.ts";
import { NumberColumn, typedColumn } from "../table/column.ts";
import { Table } from "../table/table.ts";

/** Pearson's, on the rows where both have a value. NaN if either does not vary there. */
function correlation(xs: Float64Array, ys: Float64Array): number {
  const isPair = (row: number) => !Number.isNaN(xs[row]) && !Number.isNaN(ys[row]);
  const first = xs.findIndex((_, row) => isPair(row));
  // Measured from the first pair, a large offset costs no digits, and equal values differ by exactly 0.
  let [count, meanX, meanY, scaleX, scaleY] = [0, 0, 0, 0, 0];
  for (let row = 0; row < xs.length; row++) {
    if (!isPair(row)) continue;
    count++;
    meanX += xs[row] - xs[first];
    meanY += ys[row] - ys[first];
    scaleX = Math.max(scaleX, Math.abs(xs[row] - xs[first]));
    scaleY = Math.max(scaleY, Math.abs(ys[row] - ys[first]));
  }
  let [squaresX, squaresY, products] = [0, 0, 0];
  for (let row = 0; row < xs.length; row++) {
    if (!isPair(row)) continue;
    // Scaled, so that no square overflows or vanishes.
    const x = (xs[row] - xs[first] - meanX / count) / scaleX;
    const y = (ys[row] - ys[first] - meanY / count) / scaleY;
    squaresX += x * x;
    squaresY += y * y;
    products += x * y;
  }
  return Math.max(-1, Math.min(1, products / Math.sqrt(squaresX * squaresY)));
}

/** The names, and then a column for each. */
export function correlations(columns: ReadonlyMap<string, Float64Array>, job: Job): Table {
  const series = [...columns.values()];
  reserveTable(job, series.length, series.length + 1);
  const results = series.map(() => new Float64Array(series.length));
  for (const [a, xs] of series.entries()) {
    for (let b = 0; b <= a; b++) {
      job.tick(xs.length + 1);
      results[a][b] = results[b][a] = correlation(xs, series[b]);
    }
  }
  const names = [...columns.keys()];
  const label = uniqueNames([...names, "column"])[names.length];
  return new Table([
    [label, typedColumn("string", names)],
    ...names.map((name, at) => [name, new NumberColumn("float", results[at])] as const),
  ]);
}
