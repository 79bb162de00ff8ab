/**
 * The eigenvectors of a symmetric tridiagonal matrix, each in linear time from its eigenvalue, by eliminating from
 * both ends (Fernando, 1997). That needs eigenvalues that stand apart.
 */
import { spend } from "../core/budget.ts";
import { EPSILON, largestMagnitude } from "../core/floats.ts";
import type { Lines } from "./lines.ts";

/** Both are shares of the norm. Vectors of nearer eigenvalues are made orthogonal to each other explicitly. */
const LEAST_GAP = 1e-9;
const NEIGHBOURHOOD = 1 / 16;

/** Stands in for a pivot of zero. Smaller entries are dropped, since subnormal arithmetic is very slow. */
const TINY = 1e-100;

class Elimination {
  readonly #down: Float64Array;
  readonly #up: Float64Array;

  constructor(
    private readonly diagonal: Float64Array,
    private readonly beside: Float64Array,
  ) {
    this.#down = new Float64Array(diagonal.length);
    this.#up = new Float64Array(diagonal.length);
  }

  /** Fills z so that (T - shift)·z is zero but in one row, where z is 1. Gives what is left there, and |z|². */
  solve(shift: number, z: Float64Array): { defect: number; squares: number } {
    const { diagonal, beside } = this;
    const [down, up] = [this.#down, this.#up];
    const last = diagonal.length - 1;
    down[0] = diagonal[0] - shift || TINY;
    up[last] = diagonal[last] - shift || TINY;
    for (let row = 1, back = last - 1; row <= last; row++, back--) {
      down[row] = diagonal[row] - shift - (beside[row - 1] * beside[row - 1]) / down[row - 1] || TINY;
      up[back] = diagonal[back] - shift - (beside[back] * beside[back]) / up[back + 1] || TINY;
    }
    let twist = 0;
    let defect = Infinity;
    for (let row = 0; row <= last; row++) {
      const left = down[row] + up[row] - (diagonal[row] - shift);
      if (!(Math.abs(left) < Math.abs(defect))) continue;
      twist = row;
      defect = left;
    }
    z[twist] = 1;
    for (let row = twist - 1; row >= 0; row--) z[row] = -(beside[row] / down[row]) * z[row + 1];
    for (let row = twist + 1; row <= last; row++) z[row] = -(beside[row - 1] / up[row]) * z[row - 1];
    let squares = 0;
    for (let row = 0; row <= last; row++) {
      if (Math.abs(z[row]) < TINY) z[row] = 0;
      squares += z[row] * z[row];
    }
    return { defect, squares };
  }
}

/** Fills the lines with orthonormal vectors, and refines the ascending values. False if that cannot be done well. */
export function findVectors(
  diagonal: Float64Array,
  beside: Float64Array,
  values: Float64Array,
  vectors: Lines,
): boolean {
  const norm = largestMagnitude(values);
  if (values.some((value, index) => index > 0 && value - values[index - 1] <= LEAST_GAP * norm)) return false;
  const elimination = new Elimination(diagonal, beside);
  const allowed = 2 * EPSILON * norm * Math.sqrt(values.length);
  for (let index = 0, firstNeighbour = 0; index < values.length; index++) {
    spend(40 * values.length);
    const z = vectors.line(index);
    const rough = elimination.solve(values[index], z);
    values[index] += rough.defect / rough.squares;
    const { defect, squares } = elimination.solve(values[index], z);
    if (!(Math.abs(defect) <= allowed * Math.sqrt(squares) && squares < Infinity)) return false;
    while (values[index] - values[firstNeighbour] > NEIGHBOURHOOD * norm) firstNeighbour++;
    vectors.orthonormalize(index, firstNeighbour);
  }
  return true;
}
