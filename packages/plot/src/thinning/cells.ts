import type { CellsMark, Strips } from "../chart/chart.ts";
import { between, clamp, missing } from "../numbers.ts";
import type { Scale } from "../scale/axis.ts";

/** Neighbouring columns or rows of a heatmap that are drawn as one, between two places. */
export interface Band {
  readonly first: number;
  last: number;
  from: number;
  to: number;
}

/** The columns or rows in view, joined until each band is `least` wide. */
export function bandsOf({ count, low, high }: Strips, scale: Scale, length: number, least: number): Band[] {
  const edge = (index: number): number => clamp(scale(between(low, high, index / count)), 0, length);
  const bands: Band[] = [];
  let unitOfLast = Number.NaN;
  for (let index = 0; index < count; index++) {
    const [from, to] = [Math.min(edge(index), edge(index + 1)), Math.max(edge(index), edge(index + 1))];
    if (to - from < 1e-9) continue;
    const unit = Math.floor((from + to) / 2 / least);
    const band = bands[bands.length - 1];
    if (unit === unitOfLast) {
      Object.assign(band, { last: index, from: Math.min(band.from, from), to: Math.max(band.to, to) });
    } else bands.push({ first: index, last: index, from, to });
    unitOfLast = unit;
  }
  return bands;
}

function meanOf(values: Float64Array): number {
  let [total, count] = [0, 0];
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) continue;
    total += values[index] / values.length;
    count++;
  }
  return total * (values.length / count);
}

/** A value for each pair of bands, row by row: that which is farthest from the mean, so that no peak is lost. */
export function bandValues(mark: CellsMark, columns: readonly Band[], rows: readonly Band[]): Float64Array {
  const mean = meanOf(mark.values);
  const merged = missing(columns.length * rows.length);
  rows.forEach((rowBand, down) => {
    for (let row = rowBand.first; row <= rowBand.last; row++) {
      columns.forEach(({ first, last }, across) => {
        const target = down * columns.length + across;
        for (let column = first; column <= last; column++) {
          const value = mark.values[row * mark.columns.count + column];
          const isFarther = Math.abs(value - mean) > Math.abs(merged[target] - mean);
          if (isFarther || Number.isNaN(merged[target])) merged[target] = value;
        }
      });
    }
  });
  return merged;
}
