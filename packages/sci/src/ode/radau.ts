/**
 * The implicit Radau IIA method of order 5, after Hairer and Wanner (1996). It is stable at any step, for
 * oscillating problems too. Its unknowns are the changes of y at three times within the step.
 */

import { spend } from "../core/budget.ts";
import { refuse } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { EPSILON, largestMagnitude, mapFloats } from "../core/floats.ts";
import { once } from "../libraries/libraries.ts";
import type { Factors } from "../linear/backend.ts";
import { eigs } from "../linear/eigen.ts";
import { factor } from "../linear/lu.ts";
import { buildMatrix, columnOf, fromRows, rowsOf, transpose } from "../linear/matrix.ts";
import { mtimes } from "../linear/products.ts";
import { inv } from "../linear/solve.ts";
import { substitute } from "../linear/triangular.ts";
import type { OdeSearch, Point, Stepper, Tolerance } from "./stepper.ts";
import { pointAt, weighted } from "./stepper.ts";

const ROOT_SIX = Math.sqrt(6);
const TIMES = [(4 - ROOT_SIX) / 10, (4 + ROOT_SIX) / 10, 1];
const WEIGHTS = [
  [(88 - 7 * ROOT_SIX) / 360, (296 - 169 * ROOT_SIX) / 1800, (-2 + 3 * ROOT_SIX) / 225],
  [(296 + 169 * ROOT_SIX) / 1800, (88 + 7 * ROOT_SIX) / 360, (-2 - 3 * ROOT_SIX) / 225],
  [(16 - ROOT_SIX) / 36, (16 + ROOT_SIX) / 36, 1 / 9],
];
const ERROR_WEIGHTS = [(-13 - 7 * ROOT_SIX) / 3, (-13 + 7 * ROOT_SIX) / 3, -1 / 3];

/** In the eigenvectors of the weights, Newton's system falls into one of y's size and one of twice that. */
const decoupling = once(() => {
  const { eigenvectors, imaginaryEigenvectors, imaginaryEigenvalues } = eigs(fromRows(WEIGHTS));
  const [real, complex] = [
    imaginaryEigenvalues.indexOf(0),
    imaginaryEigenvalues.findIndex((part) => part > 0),
  ];
  const basis = transpose(
    fromRows([
      columnOf(eigenvectors, real),
      columnOf(eigenvectors, complex),
      columnOf(imaginaryEigenvectors, complex),
    ]),
  );
  const inverseWeights = inv(fromRows(WEIGHTS));
  return {
    inverseWeights: rowsOf(inverseWeights),
    into: rowsOf(inv(basis)),
    outOf: rowsOf(basis),
    blocks: rowsOf(mtimes(inv(basis), mtimes(inverseWeights, basis))),
  };
});

const MOST_NEWTON_STEPS = 7;

/** The Jacobian is kept while Newton's corrections shrink at least this fast. */
const FAST_RATE = 1e-3;

/** The factors are kept for a step that differs by less than this share. */
const SAME_STEP = 0.05;

/** The Jacobian is dense, and is factored at many steps. */
const MOST_UNKNOWNS = 1000;

interface Systems {
  readonly step: number;
  readonly single: Factors;
  readonly double: Factors;
}

export class Radau implements Stepper {
  readonly order = 4;
  readonly advice = "the solution may change too fast for so long a time";
  #jacobian: { at: Point; columns: Float64Array[]; isPoor: boolean } | undefined;
  #systems: Systems | undefined;
  /** The last step that was solved, whose polynomial gives the first guess at the next. */
  #last: { from: Point; step: number; changes: Float64Array[] } | undefined;

  constructor(private readonly tolerance: Tolerance) {
    const { length } = tolerance.absolute;
    if (length > MOST_UNKNOWNS) refuse(`there can be at most ${MOST_UNKNOWNS} unknowns, not ${length}`);
  }

  *attempt(from: Point, t: number): OdeSearch<{ to: Point; error: number }> {
    const step = t - from.t;
    const systems = yield* this.#systemsFor(from, step);
    const changes = yield* this.#solveStages(from, step, systems);
    if (!changes) return { to: from, error: Infinity };
    this.#last = { from, step, changes };
    const to = yield* pointAt({ t, y: weighted([1, 1], [from.y, changes[2]]) });
    const drift = weighted(ERROR_WEIGHTS, changes);
    const errorsFrom = (slope: Floats): Float64Array =>
      substitute(systems.single, (row) => slope[row] + drift[row] / step);
    const errors = errorsFrom(from.slope);
    const error = this.tolerance.ofStep(errors, from, to);
    if (error <= 1 || error === Infinity) return { to, error };
    // The first estimate overstates the error of a very stiff part, which a second pass damps.
    const { slope } = yield* pointAt({ t: from.t, y: weighted([1, 1], [from.y, errors]) });
    return { to, error: this.tolerance.ofStep(errorsFrom(slope), from, to) };
  }

  *#differentiate({ t, y, slope }: Point): OdeSearch<Float64Array[]> {
    const { absolute, relative } = this.tolerance;
    const columns: Float64Array[] = [];
    const largest = largestMagnitude(y) || 1;
    for (const [index, value] of y.entries()) {
      const size = Math.max(Math.abs(value), Math.min(absolute[index] / relative, largest)) || largest;
      const moved = value + Math.sqrt(EPSILON) * size;
      const other = yield* pointAt({ t, y: y.with(index, moved) });
      columns.push(mapFloats(other.slope, (entry, row) => (entry - slope[row]) / (moved - value) || 0));
    }
    return columns;
  }

  *#systemsFor(from: Point, step: number): OdeSearch<Systems> {
    if (!this.#jacobian || (this.#jacobian.isPoor && this.#jacobian.at !== from)) {
      this.#jacobian = { at: from, columns: yield* this.#differentiate(from), isPoor: false };
      this.#systems = undefined;
    }
    if (this.#systems && Math.abs(step / this.#systems.step - 1) < SAME_STEP) return this.#systems;
    const { columns } = this.#jacobian;
    const size = columns.length;
    const { blocks } = decoupling();
    const systemOf = (first: number, count: number): Factors =>
      factor(
        buildMatrix(count * size, count * size, (row, column) => {
          const [down, across] = [Math.floor(row / size), Math.floor(column / size)];
          const diagonal = row % size === column % size ? blocks[first + down][first + across] / step : 0;
          return down === across ? diagonal - columns[column % size][row % size] : diagonal;
        }),
      );
    this.#systems = { step, single: systemOf(0, 1), double: systemOf(1, 2) };
    return this.#systems;
  }

  #firstGuess(from: Point, step: number): Float64Array[] {
    if (!this.#last) return TIMES.map(() => new Float64Array(from.y.length));
    const last = this.#last;
    const weightsAt = (t: number): number[] => {
      const place = (t - last.from.t) / last.step;
      return TIMES.map((node) =>
        TIMES.reduce(
          (weight, other) => (other === node ? weight : (weight * (place - other)) / (node - other)),
          place / node,
        ),
      );
    };
    const origin = weightsAt(from.t);
    return TIMES.map((time) =>
      weighted(weighted([1, -1], [weightsAt(from.t + time * step), origin]), last.changes),
    );
  }

  /** Newton's method with a fixed Jacobian. Undefined if it does not converge. */
  *#solveStages(
    from: Point,
    step: number,
    { single, double }: Systems,
  ): OdeSearch<Float64Array[] | undefined> {
    const { inverseWeights, into, outOf } = decoupling();
    const { relative } = this.tolerance;
    const aim = Math.max((10 * EPSILON) / relative, Math.min(0.03, Math.sqrt(relative)));
    const size = from.y.length;
    let changes = this.#firstGuess(from, step);
    for (let count = 0, previous = NaN; count < MOST_NEWTON_STEPS; count++) {
      spend(5 * size * size + 64 * size);
      const defects: Float64Array[] = [];
      for (const [stage, time] of TIMES.entries()) {
        const { slope } = yield* pointAt({
          t: from.t + time * step,
          y: weighted([1, 1], [from.y, changes[stage]]),
        });
        defects.push(weighted([1, -1 / step], [slope, weighted(inverseWeights[stage], changes)]));
      }
      const [first, second, third] = into.map((row) => weighted(row, defects));
      const pair = substitute(double, (row) => (row < size ? second[row] : third[row - size]));
      const parts = [substitute(single, (row) => first[row]), pair.subarray(0, size), pair.subarray(size)];
      const corrections = outOf.map((row) => weighted(row, parts));
      changes = changes.map((change, stage) => weighted([1, 1], [change, corrections[stage]]));

      const end = weighted([1, 1], [from.y, changes[2]]);
      const distance = largestMagnitude(
        corrections.map((correction) => this.tolerance.measure(correction, from.y, end)),
      );
      const rate = distance / previous;
      if (this.#jacobian && count > 1 && rate > FAST_RATE) this.#jacobian.isPoor = true;
      const isRounding = distance < (10 * EPSILON) / relative;
      if (isRounding || (rate < 1 && (rate / (1 - rate)) * distance < aim)) return changes;
      if (!Number.isFinite(distance) || rate >= 1) break;
      previous = distance;
    }
    if (this.#jacobian) this.#jacobian.isPoor = true;
    this.#last = undefined;
    return undefined;
  }
}
