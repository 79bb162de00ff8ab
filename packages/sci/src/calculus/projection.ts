/** The nearest point of a polyhedron, by the dual method of Goldfarb and Idnani (1983). */

import { spend } from "../core/budget.ts";
import { accurateDot, rootOfSquares } from "../core/compensated.ts";
import { EPSILON } from "../core/floats.ts";
import { Reflections } from "../linear/householder.ts";
import { solveUpper, subtractMultiple } from "../linear/triangular.ts";
import { argmax } from "../statistics/order.ts";

/** normal · z ≤ limit, or = limit. */
export interface Constraint {
  readonly normal: Float64Array;
  readonly limit: number;
  readonly isEquality: boolean;
}

interface Active {
  readonly index: number;
  /** -1 for an equality that was approached from below. */
  readonly sign: number;
  readonly normal: Float64Array;
  multiplier: number;
}

/** Below this share of its length, what a normal has beyond the active ones is rounding. */
const DEPENDENT = 1e-11;

/** The normal as a combination of the active ones, and what is left over. */
function decompose(
  normal: Float64Array,
  active: readonly Active[],
): { shares: Float64Array; rest: Float64Array } {
  if (active.length === 0) return { shares: new Float64Array(0), rest: normal };
  const factors = new Reflections(active.map((one) => one.normal.slice()));
  const rotated = factors.applyTransposed(normal.slice());
  const shares = solveUpper(factors.r, rotated.slice(0, active.length));
  return { shares, rest: factors.apply(rotated.fill(0, 0, active.length)) };
}

/** Moves z until one more constraint holds, and releases those that no longer bind. False if it never can. */
function activate(
  z: Float64Array,
  entering: Active,
  excess: number,
  active: Active[],
  constraints: readonly Constraint[],
): boolean {
  for (let remaining = excess; ; ) {
    const { shares, rest } = decompose(entering.normal, active);
    const isFree = rootOfSquares(rest) > DEPENDENT * rootOfSquares(entering.normal);
    const rate = isFree ? accurateDot(rest, rest) : 0;
    const releases = active.map(({ index, multiplier }, at) =>
      shares[at] > 0 && !constraints[index].isEquality ? multiplier / shares[at] : Infinity,
    );
    const step = Math.min(remaining / rate, ...releases);
    if (!(step < Infinity)) return false;
    if (isFree) subtractMultiple(z, step, rest, 0, 0, z.length);
    for (const [at, one] of active.entries()) one.multiplier -= step * shares[at];
    entering.multiplier += step;
    if (step === remaining / rate) {
      active.push(entering);
      return true;
    }
    remaining -= step * rate;
    active.splice(releases.indexOf(step), 1);
  }
}

/** Undefined if the constraints contradict each other. The point less z is the sum of multipliers times normals. */
export function project(
  point: Float64Array,
  constraints: readonly Constraint[],
): { z: Float64Array; multipliers: Float64Array } | undefined {
  const z = point.slice();
  const active: Active[] = [];
  const lengths = constraints.map(({ normal }) => rootOfSquares(normal));
  const noise = 64 * EPSILON * rootOfSquares(point);
  for (let count = 0; count < 10 * (constraints.length + 1); count++) {
    spend(8 * constraints.length * z.length);
    const excesses = constraints.map(({ normal, limit }) => accurateDot(normal, z, -limit));
    const distances = excesses.map(
      (excess, at) => (constraints[at].isEquality ? Math.abs(excess) : excess) / lengths[at] || 0,
    );
    for (const { index } of active) distances[index] = 0;
    const index = argmax([...distances, noise + 64 * EPSILON * rootOfSquares(z)]);
    if (index === constraints.length || distances[index] === 0) {
      const multipliers = new Float64Array(constraints.length);
      for (const one of active) multipliers[one.index] = one.sign * one.multiplier;
      return { z, multipliers };
    }
    const sign = Math.sign(excesses[index]);
    const entering = {
      index,
      sign,
      normal: constraints[index].normal.map((entry) => sign * entry),
      multiplier: 0,
    };
    if (!activate(z, entering, Math.abs(excesses[index]), active, constraints)) break;
  }
  return undefined;
}
