import { accurateDot } from "../core/compensated.ts";
import type { Floats } from "../core/floats.ts";
import { between } from "../core/floats.ts";
import { Reflections } from "../linear/householder.ts";
import type { Matrix } from "../linear/matrix.ts";
import { columnsOf, entryOf, identity, rowsOf } from "../linear/matrix.ts";
import { solveUpper, solveUpperTransposed } from "../linear/triangular.ts";

/** An estimate Rᵀ·R of a Hessian, learnt from how the gradient changes. It starts as the identity. */
export class Curvature {
  #root: Matrix;

  constructor(size: number) {
    this.#root = identity(size);
  }

  /** A gradient, in the coordinates where the estimate is the identity. */
  toRound(gradient: Floats): Float64Array {
    return solveUpperTransposed(this.#root, new Float64Array(gradient));
  }

  /** A step, back from those coordinates. */
  fromRound(step: Float64Array): Float64Array {
    return solveUpper(this.#root, step.slice());
  }

  /** The BFGS update, with Powell's (1978) damping, which keeps the estimate positive. */
  learn(step: Float64Array, change: Float64Array): void {
    const columns = columnsOf(this.#root);
    const image = Float64Array.from(rowsOf(this.#root), (row) => accurateDot(row, step));
    const expected = Float64Array.from(columns, (column) => accurateDot(column, image));
    const [bend, seen] = [accurateDot(image, image), accurateDot(step, change)];
    const trust = seen >= 0.2 * bend ? 1 : (0.8 * bend) / (bend - seen);
    const damped = change.map((value, at) => between(expected[at], value, trust));
    const stretch = Math.sqrt(accurateDot(step, damped) / bend);
    const updated = columns.map((column, at) =>
      column.map((entry, row) => entry + (image[row] * (damped[at] / stretch - expected[at])) / bend),
    );
    const { r } = new Reflections(updated);
    if (r.data.every(Number.isFinite) && step.every((_, at) => entryOf(r, at, at) !== 0)) this.#root = r;
  }
}
