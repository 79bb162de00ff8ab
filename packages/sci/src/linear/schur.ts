/**
 * The real Schur form, by Francis's double-shift QR iteration. ml-matrix has this iteration too, but with no
 * limit on its rounds, and it never ends on some finite matrices.
 */
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { EPSILON } from "../core/floats.ts";
import { hessenberg } from "./householder.ts";
import { entryOf, type Matrix, transpose } from "./matrix.ts";

const MOST_SWEEPS_PER_EIGENVALUE = 500;
const SWEEPS_BEFORE_ODD_SHIFT = 10;

/** Beside a largest entry near 1, anything smaller is zero: its square would underflow. */
const NEGLIGIBLE = 1e-150;

/** The reflection I - weight·v·vᵀ, where v is (1, second, third). */
interface SmallReflection {
  readonly weight: number;
  readonly second: number;
  readonly third: number;
}

function reflectionOntoFirst(x: number, y: number, z: number): SmallReflection {
  if (y === 0 && z === 0) return { weight: 0, second: 0, third: 0 };
  const size = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  const [head, second, third] = [x / size, y / size, z / size];
  const length = (head < 0 ? -1 : 1) * Math.sqrt(head * head + second * second + third * third);
  return {
    weight: (head + length) / length,
    second: second / (head + length),
    third: third / (head + length),
  };
}

/** Reflects `count` short vectors. Their entries lie `gap` apart, and the vectors `step` apart. */
function reflectEach(
  data: Float64Array,
  { weight, second, third }: SmallReflection,
  start: number,
  gap: number,
  step: number,
  count: number,
): void {
  const hasThird = third !== 0;
  for (let at = start; at < start + count * step; at += step) {
    const amount =
      weight * (data[at] + second * data[at + gap] + (hasThird ? third * data[at + 2 * gap] : 0));
    data[at] -= amount;
    data[at + gap] -= amount * second;
    if (hasThird) data[at + 2 * gap] -= amount * third;
  }
}

/** The first row of the last block that has no negligible subdiagonal entry. Zeroes the entry before it. */
function blockStart(h: Matrix, last: number, sweeps: number): number {
  for (let row = last; row > 0; row--) {
    const neighbours = Math.abs(entryOf(h, row - 1, row - 1)) + Math.abs(entryOf(h, row, row));
    // A block that will not split beside its neighbours may split beside the matrix as a whole.
    const scale = sweeps > 3 * SWEEPS_BEFORE_ODD_SHIFT ? Math.max(neighbours, 1) : neighbours;
    if (Math.abs(entryOf(h, row, row - 1)) <= Math.max(EPSILON * scale, NEGLIGIBLE)) {
      h.data[row * h.columns + row - 1] = 0;
      return row;
    }
  }
  return 0;
}

/** The shifts are re ± i·im: the trailing block's eigenvalues if complex, or else twice the nearer one. */
function chooseShift(h: Matrix, last: number, sweeps: number): { re: number; im: number } {
  const corner = entryOf(h, last, last);
  if (sweeps % SWEEPS_BEFORE_ODD_SHIFT === 0) {
    // The usual shifts can cycle. Any unrelated pair breaks the cycle.
    const size = Math.abs(entryOf(h, last, last - 1)) + Math.abs(entryOf(h, last - 1, last - 2));
    return { re: corner + size * Math.cos(sweeps), im: size * Math.sin(sweeps) };
  }
  const half = (entryOf(h, last - 1, last - 1) - corner) / 2;
  const discriminant = half * half + entryOf(h, last, last - 1) * entryOf(h, last - 1, last);
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return { re: corner + half, im: root };
  return { re: corner + half - (half < 0 ? -root : root), im: 0 };
}

/** Starts a bulge at the top of the block and chases it off the bottom. `basis` holds Z transposed. */
function sweep(h: Matrix, basis: Matrix, first: number, last: number, sweeps: number): void {
  const { columns: size, data } = h;
  const { re, im } = chooseShift(h, last, sweeps);
  const top = entryOf(h, first, first) - re;
  const below = entryOf(h, first + 1, first);
  let reflection = reflectionOntoFirst(
    top * top + im * im + below * entryOf(h, first, first + 1),
    below * (top + entryOf(h, first + 1, first + 1) - re),
    below * entryOf(h, first + 2, first + 1),
  );
  for (let row = first; row < last; row++) {
    const hasThird = row + 2 <= last;
    const left = Math.max(first, row - 1);
    const corner = row * size + left;
    if (row > first) {
      reflection = reflectionOntoFirst(
        data[corner],
        data[corner + size],
        hasThird ? data[corner + 2 * size] : 0,
      );
    }
    reflectEach(data, reflection, corner, size, 1, size - left);
    reflectEach(data, reflection, row, 1, size, Math.min(row + 3, last) + 1);
    reflectEach(basis.data, reflection, row * size, size, 1, size);
    if (row > first) data[corner + size] = 0;
    if (row > first && hasThird) data[corner + 2 * size] = 0;
  }
}

/** A = z·t·zᵀ, where t is upper triangular but for 2×2 diagonal blocks. A's largest entry must be near 1. */
export function schur(a: Matrix): { t: Matrix; z: Matrix } {
  const { h, q } = hessenberg(a);
  const basis = transpose(q);
  let last = a.rows - 1;
  let sweeps = 0;
  while (last > 0) {
    const first = blockStart(h, last, sweeps);
    if (last - first < 2) {
      last = first - 1;
      sweeps = 0;
    } else {
      if (++sweeps > MOST_SWEEPS_PER_EIGENVALUE) refuse("the eigenvalue iteration did not converge");
      spend(10 * a.rows * (last - first));
      sweep(h, basis, first, last, sweeps);
    }
  }
  return { t: h, z: transpose(basis) };
}
