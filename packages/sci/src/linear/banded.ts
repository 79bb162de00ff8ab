/** What the singular value and symmetric eigenvalue iterations share. Matrices have a largest entry near 1. */
import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import { EPSILON, largestMagnitude } from "../core/floats.ts";
import { clearBelow, type Reflection } from "./householder.ts";
import type { Lines } from "./lines.ts";

/** Anything smaller counts as zero: its fourth power would underflow. */
const NEGLIGIBLE = 1e-70;

const MOST_SWEEPS_PER_VALUE = 200;
const SWEEPS_BEFORE_COARSE_TEST = 30;

export function clearUnlessNegligible(line: Float64Array, start: number): Reflection {
  if (largestMagnitude(line.subarray(start + 1)) < NEGLIGIBLE) line.fill(0, start + 1);
  return clearBelow(line, start);
}

interface Rotation {
  readonly cos: number;
  readonly sin: number;
  /** What remains of the pair that it was made from, whose second becomes zero. */
  readonly length: number;
}

/** The rotation that clears y against x. It is applied to two columns of the basis, if there is one. */
export function rotate(
  x: number,
  y: number,
  basis: Lines | undefined,
  first: number,
  second: number,
): Rotation {
  // Subnormal entries have too few digits to give an orthogonal rotation.
  if (Math.abs(y) < 1e-290) return { cos: 1, sin: 0, length: x };
  const square = x * x + y * y;
  const length = square > 1e-280 ? Math.sqrt(square) : Math.hypot(x, y);
  const cos = x / length;
  const sin = y / length;
  basis?.rotate(first, second, cos, sin);
  return { cos, sin, length };
}

/** The eigenvalue of the symmetric 2×2 matrix that is nearer its last corner. */
export function nearerEigenvalue(top: number, coupling: number, corner: number): number {
  const half = (top - corner) / 2;
  return corner - coupling * (coupling / (half + (half < 0 ? -1 : 1) * Math.hypot(half, coupling)));
}

type Vanishes = (entry: number, before?: number, after?: number) => boolean;

/** Calls `improve` on the last block whose off-diagonal entries all matter, until there is none. */
export function untilDiagonal(
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  improve: (first: number, last: number, vanishes: Vanishes) => void,
): void {
  let sweeps = 0;
  const vanishes: Vanishes = (entry, before = 0, after = 0) => {
    // An entry that will not vanish beside its neighbours may do so beside the matrix as a whole.
    const floor = sweeps > SWEEPS_BEFORE_COARSE_TEST ? EPSILON : NEGLIGIBLE;
    return Math.abs(entry) <= Math.max(floor, (EPSILON / 2) * (Math.abs(before) + Math.abs(after)));
  };
  for (let last = diagonal.length - 1; last > 0; ) {
    let first = last;
    while (first > 0 && !vanishes(offDiagonal[first - 1], diagonal[first - 1], diagonal[first])) first--;
    if (first > 0) offDiagonal[first - 1] = 0;
    if (first === last) {
      last--;
      sweeps = 0;
    } else {
      if (++sweeps > MOST_SWEEPS_PER_VALUE + last) refuse("the iteration did not converge");
      spend(4 * (last - first) * diagonal.length);
      improve(first, last, vanishes);
    }
  }
}
