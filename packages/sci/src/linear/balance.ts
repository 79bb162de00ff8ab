import { spend } from "../core/budget.ts";
import { exponentOf, powerOfTwo } from "../core/floats.ts";
import type { Matrix } from "./matrix.ts";

const MOST_PASSES = 200;

/** Keeps the scales, and their ratios, far from overflow. */
const LARGEST_SCALE = 2 ** 480;

/**
 * D⁻¹·A·D, for a diagonal D of powers of two that gives each row about the weight of its column.
 * The eigenvalues stay the same, but rounding disturbs them less.
 */
export function balance(a: Matrix): { balanced: Matrix; scales: Float64Array } {
  const size = a.rows;
  const data = a.data.slice();
  const scales = new Float64Array(size).fill(1);
  for (let pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
    spend(2 * data.length);
    changed = false;
    for (let index = 0; index < size; index++) {
      // The diagonal counts, or a nearly triangular matrix is scaled so far that its vectors suffer.
      let rowWeight = 0;
      let columnWeight = 0;
      for (let other = 0; other < size; other++) {
        rowWeight += Math.abs(data[index * size + other]);
        columnWeight += Math.abs(data[other * size + index]);
      }
      const factor = powerOfTwo(Math.trunc((exponentOf(rowWeight) - exponentOf(columnWeight)) / 2));
      const scale = scales[index] * factor;
      const helps = columnWeight * factor + rowWeight / factor < 0.95 * (columnWeight + rowWeight);
      if (!helps || rowWeight === 0 || columnWeight === 0 || Math.max(scale, 1 / scale) > LARGEST_SCALE)
        continue;
      for (let other = 0; other < size; other++) {
        if (other === index) continue;
        data[index * size + other] /= factor;
        data[other * size + index] *= factor;
      }
      scales[index] = scale;
      changed = true;
    }
  }
  return { balanced: { ...a, data }, scales };
}
