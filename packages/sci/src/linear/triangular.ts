/** Substitution for one right-hand side, which is too little work to hand to the kernels. */
import { tabulate } from "../core/floats.ts";
import type { Factors } from "./backend.ts";
import type { Matrix } from "./matrix.ts";

/** Σ data[offset + i] · x[i] for i from `start` to before `end`. Two sums halve the wait for each addition. */
export function partialDot(
  data: Float64Array,
  offset: number,
  x: Float64Array,
  start: number,
  end: number,
): number {
  let even = 0;
  let odd = 0;
  let index = start;
  for (; index + 1 < end; index += 2) {
    even += data[offset + index] * x[index];
    odd += data[offset + index + 1] * x[index + 1];
  }
  return even + odd + (index < end ? data[offset + index] * x[index] : 0);
}

/** x[i] -= factor · data[offset + i] for i from `start` to before `end`. */
export function subtractMultiple(
  x: Float64Array,
  factor: number,
  data: Float64Array,
  offset: number,
  start: number,
  end: number,
): void {
  for (let index = start; index < end; index++) x[index] -= factor * data[offset + index];
}

/** Replaces x by U⁻¹·x, reading only the upper triangle. */
export function solveUpper({ columns: size, data }: Matrix, x: Float64Array): Float64Array {
  for (let row = size - 1; row >= 0; row--) {
    x[row] = (x[row] - partialDot(data, row * size, x, row + 1, size)) / data[row * size + row];
  }
  return x;
}

/** Replaces x by U⁻ᵀ·x, reading only the upper triangle. */
export function solveUpperTransposed({ columns: size, data }: Matrix, x: Float64Array): Float64Array {
  for (let row = 0; row < size; row++) {
    x[row] /= data[row * size + row];
    subtractMultiple(x, x[row], data, row * size, row + 1, size);
  }
  return x;
}

/** Solves A·x = b, where `b` gives each entry of the right-hand side. */
export function substitute({ packed, order }: Factors, b: (row: number) => number): Float64Array {
  const size = packed.rows;
  const x = tabulate(size, (row) => b(order[row]));
  for (let row = 1; row < size; row++) x[row] -= partialDot(packed.data, row * size, x, 0, row);
  return solveUpper(packed, x);
}

/** Solves Aᵀ·x = b. */
export function substituteTransposed({ packed, order }: Factors, b: (row: number) => number): Float64Array {
  const size = packed.rows;
  const permuted = solveUpperTransposed(packed, tabulate(size, b));
  const x = new Float64Array(size);
  for (let row = size - 1; row >= 0; row--) {
    subtractMultiple(permuted, permuted[row], packed.data, row * size, 0, row);
    x[order[row]] = permuted[row];
  }
  return x;
}
