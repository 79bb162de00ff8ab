// AssemblyScript. Each routine halves its problem, so that nearly all the work falls to `addProduct`.
import { subtractMultiple } from "./lines";
import { addProduct, ENTRY } from "./product";

/** Up to this size, packing for a product costs more than it saves. */
const SMALLEST_BLOCK: usize = 8;

/** About half, in whole blocks. */
function firstPart(size: usize): usize {
  return max(SMALLEST_BLOCK, (size / 2 / SMALLEST_BLOCK) * SMALLEST_BLOCK);
}

function subtractRow(target: usize, factor: f64, source: usize, count: usize): void {
  subtractMultiple(target / ENTRY, factor, source / ENTRY, count);
}

function divideRow(row: usize, divisor: f64, count: usize): void {
  for (let at = row; at < row + count * ENTRY; at += ENTRY) store<f64>(at, load<f64>(at) / divisor);
}

function swapRows(first: usize, second: usize, count: usize): void {
  for (let at: usize = 0; at < count * ENTRY; at += ENTRY) {
    const held = load<f64>(first + at);
    store<f64>(first + at, load<f64>(second + at));
    store<f64>(second + at, held);
  }
}

/** B = L⁻¹ · B, where L is lower triangular with an implied unit diagonal. */
export function solveLower(
  l: usize,
  lStride: usize,
  b: usize,
  stride: usize,
  size: usize,
  columns: usize,
): void {
  if (size <= SMALLEST_BLOCK) {
    for (let row: usize = 1; row < size; row++) {
      for (let above: usize = 0; above < row; above++) {
        const factor = load<f64>(l + row * lStride + above * ENTRY);
        subtractRow(b + row * stride, factor, b + above * stride, columns);
      }
    }
    return;
  }
  const top = firstPart(size);
  solveLower(l, lStride, b, stride, top, columns);
  addProduct(b + top * stride, -1, l + top * lStride, lStride, b, stride, size - top, top, columns);
  solveLower(l + top * (lStride + ENTRY), lStride, b + top * stride, stride, size - top, columns);
}

/** B = U⁻¹ · B, where U is upper triangular. */
export function solveUpper(
  u: usize,
  uStride: usize,
  b: usize,
  stride: usize,
  size: usize,
  columns: usize,
): void {
  if (size <= SMALLEST_BLOCK) {
    for (let remaining = size; remaining > 0; remaining--) {
      const row = remaining - 1;
      for (let below = remaining; below < size; below++) {
        const factor = load<f64>(u + row * uStride + below * ENTRY);
        subtractRow(b + row * stride, factor, b + below * stride, columns);
      }
      divideRow(b + row * stride, load<f64>(u + row * (uStride + ENTRY)), columns);
    }
    return;
  }
  const top = firstPart(size);
  solveUpper(u + top * (uStride + ENTRY), uStride, b + top * stride, stride, size - top, columns);
  addProduct(b, -1, u + top * ENTRY, uStride, b + top * stride, stride, top, size - top, columns);
  solveUpper(u, uStride, b, stride, top, columns);
}

/** The first row, from the diagonal down, whose entry in `column` is largest. */
function pivotRow(a: usize, stride: usize, rows: usize, column: usize): usize {
  let best = column;
  let largest: f64 = 0;
  for (let row = column; row < rows; row++) {
    const size = abs(load<f64>(a + row * stride + column * ENTRY));
    if (size > largest) {
      largest = size;
      best = row;
    }
  }
  return best;
}

/** Plain Gaussian elimination within columns `first` to before `end`. Rows are exchanged whole. */
function eliminate(a: usize, rows: usize, columns: usize, swaps: usize, first: usize, end: usize): void {
  const stride = columns * ENTRY;
  for (let column = first; column < end; column++) {
    const best = pivotRow(a, stride, rows, column);
    store<u32>(swaps + column * 4, best as u32);
    if (best !== column) swapRows(a + column * stride, a + best * stride, columns);
    const diagonal = a + column * (stride + ENTRY);
    const pivot = load<f64>(diagonal);
    if (pivot === 0) continue;
    for (let entry = diagonal + stride; entry < a + rows * stride; entry += stride) {
      const factor = load<f64>(entry) / pivot;
      store<f64>(entry, factor);
      subtractRow(entry + ENTRY, factor, diagonal + ENTRY, end - column - 1);
    }
  }
}

function factorColumns(a: usize, rows: usize, columns: usize, swaps: usize, first: usize, end: usize): void {
  if (end - first <= SMALLEST_BLOCK) {
    eliminate(a, rows, columns, swaps, first, end);
    return;
  }
  const stride = columns * ENTRY;
  const width = firstPart(end - first);
  const middle = first + width;
  const corner = a + first * (stride + ENTRY);
  const right = corner + width * ENTRY;
  const below = corner + width * stride;
  factorColumns(a, rows, columns, swaps, first, middle);
  solveLower(corner, stride, right, stride, width, end - middle);
  addProduct(below + width * ENTRY, -1, below, stride, right, stride, rows - middle, width, end - middle);
  factorColumns(a, rows, columns, swaps, middle, end);
}

/** Overwrites A with its LU factors. Step i exchanged row i with row `swaps[i]`. */
export function factor(a: usize, rows: usize, columns: usize, swaps: usize): void {
  const stride = columns * ENTRY;
  factorColumns(a, rows, columns, swaps, 0, min(rows, columns));
  if (columns > rows) solveLower(a, stride, a + rows * ENTRY, stride, rows, columns - rows);
}
