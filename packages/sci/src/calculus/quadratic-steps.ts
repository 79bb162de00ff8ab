/**
 * Sequential quadratic programming. The objective and the constraints are one
 * list of values: the objective, then the equalities, then the inequalities.
 */

import { accurateDot, accurateSum, rootOfSquares } from "../core/compensated.ts";
import type { Floats } from "../core/floats.ts";
import { clamp, concatenated, EPSILON, largestMagnitude, mapFloats, tabulate } from "../core/floats.ts";
import type { Bounds } from "./bounds.ts";
import { Curvature } from "./curvature.ts";
import type { Differentiator, ModelPoint, ModelSearch } from "./jacobian.ts";
import type { MinimizeOptions } from "./minimize.ts";
import type { Constraint } from "./projection.ts";
import { project } from "./projection.ts";

const MOST_BACKTRACKS = 50;
const SUFFICIENT_GAIN = 1e-4;

/** A constraint holds if moving the variables by this share of their sizes would mend it. */
const FEASIBLE = 1e-8;

/** A descent that cannot go on has settled if it began on a slope below this share of the first. */
const FADED_SLOPE = 1e-4;

/** The result is tried against its neighbours at this share of the sizes. */
const NUDGE = 1e-3;

/** A problem's values and gradients at a point, in units where the variables and the first gradients are near 1. */
interface Site extends ModelPoint {
  readonly levels: Float64Array;
  readonly gradients: readonly Float64Array[];
}

export class Descent {
  stepsLeft: number;
  #units: Floats = [];
  #sizes: Floats = [];
  #steepest = 0;

  constructor(
    private readonly equalities: number,
    private readonly bounds: Bounds,
    private readonly derivatives: Differentiator,
    private readonly settings: Required<MinimizeOptions>,
  ) {
    this.stepsLeft = settings.maxIter;
  }

  /** By how much each constraint is missed. The objective's entry is 0. */
  misses(values: Float64Array): Float64Array {
    return values.map((value, row) => (row === 0 ? 0 : Math.max(value, row <= this.equalities ? -value : 0)));
  }

  isFeasible({ values }: ModelPoint): boolean {
    return this.misses(values).every((miss, row) => miss <= FEASIBLE * this.#units[row]);
  }

  /** Goes on from a point with no knowledge of the curvature. It has settled if the steps died away by themselves. */
  *run(start: ModelPoint, sizes: Floats): ModelSearch<{ end: ModelPoint; hasSettled: boolean }> {
    const columns = yield* this.derivatives.columns(start, "rough");
    this.#sizes = sizes;
    this.#units = start.values.map(
      (value, row) =>
        rootOfSquares(columns.map((column, at) => column[row] * sizes[at])) || Math.abs(value) || 1,
    );
    this.#steepest = Math.max(this.#steepest, this.#units[0]);
    const curvature = new Curvature(sizes.length);
    let site = this.#siteAt(start, columns);
    let penalties: Float64Array = new Float64Array(start.values.length);
    while (this.stepsLeft-- > 0) {
      const { step, multipliers } = this.#plan(site, curvature);
      const reach = largestMagnitude(
        step.map((move, at) => move / Math.max(1, Math.abs(site.parameters[at]) / sizes[at])),
      );
      penalties = penalties.map((last, row) =>
        Math.max(1.1 * Math.abs(multipliers[row]), (last + Math.abs(multipliers[row])) / 2),
      );
      const { point, wasWorthIt } = yield* this.#advance(site, step, penalties);
      if (!point) {
        // The noise of the gradients can spoil a step well before it is as short as the tolerance.
        const isLevel = this.#units[0] <= FADED_SLOPE * this.#steepest;
        return { end: site, hasSettled: !wasWorthIt || isLevel || reach <= Math.sqrt(this.settings.tol) };
      }
      if (reach <= this.settings.tol) return { end: point, hasSettled: true };

      const next = this.#siteAt(point, yield* this.derivatives.columns(point, "rough"));
      const slopeChange = tabulate(sizes.length, (at) =>
        multipliers.reduce(
          (total, weight, row) => total + weight * (next.gradients[row][at] - site.gradients[row][at]),
          0,
        ),
      );
      curvature.learn(
        next.parameters.map((value, at) => (value - site.parameters[at]) / sizes[at]),
        slopeChange,
      );
      site = next;
    }
    return { end: site, hasSettled: false };
  }

  #siteAt(point: ModelPoint, columns: readonly Float64Array[]): Site {
    const gradientOf = (unit: number, row: number): Float64Array =>
      mapFloats(this.#sizes, (size, at) => (columns[at][row] * size) / unit);
    return { ...point, levels: this.#levelsOf(point), gradients: Array.from(this.#units, gradientOf) };
  }

  #levelsOf({ values }: ModelPoint): Float64Array {
    return values.map((value, row) => value / this.#units[row]);
  }

  /** The best step for the quadratic model. Where its constraints contradict each other, they are only eased. */
  #plan(
    { parameters, levels, gradients }: Site,
    curvature: Curvature,
  ): { step: Float64Array; multipliers: Float64Array } {
    const [slope, ...normals] = gradients.map((gradient) => curvature.toRound(gradient));
    const { lower, upper } = this.bounds;
    const walls = Array.from(parameters).flatMap((value, at) =>
      [-1, 1].flatMap((side): Constraint[] => {
        const limit = (side * ((side < 0 ? lower : upper)[at] - value)) / this.#sizes[at];
        if (limit === Infinity) return [];
        return [
          {
            normal: curvature.toRound(parameters.map((_, other) => (other === at ? side : 0))),
            limit,
            isEquality: false,
          },
        ];
      }),
    );
    for (const share of [1, 0.5, 0.1, 0.01, 1e-4, 0]) {
      const constraints = normals.map((normal, at) => {
        const [level, isEquality] = [levels[at + 1], at < this.equalities];
        return { normal, limit: isEquality || level > 0 ? -share * level : -level, isEquality };
      });
      const found = project(
        slope.map((value) => -value),
        [...constraints, ...walls],
      );
      if (!found) continue;
      return {
        step: curvature.fromRound(found.z),
        multipliers: concatenated([[1], found.multipliers.subarray(0, normals.length)]),
      };
    }
    return { step: new Float64Array(parameters.length), multipliers: new Float64Array(levels.length) };
  }

  /** Shortens a step until it lowers the objective plus the penalties. It is not worth it if rounding hides its gain. */
  *#advance(
    site: Site,
    step: Float64Array,
    penalties: Floats,
  ): ModelSearch<{ point?: ModelPoint; wasWorthIt: boolean }> {
    const meritOf = (levels: Float64Array): number => accurateDot(penalties, this.misses(levels), levels[0]);
    const merit = meritOf(site.levels);
    const promise =
      merit - meritOf(site.levels.map((level, row) => accurateDot(site.gradients[row], step, level)));
    const noise =
      EPSILON *
      (Math.abs(merit) + accurateSum(mapFloats(penalties, (penalty, row) => (row === 0 ? 0 : penalty))));
    for (let count = 0, share = 1; count < MOST_BACKTRACKS && promise > 0; count++) {
      const parameters = this.bounds.nearest(
        site.parameters.map((value, at) => value + share * step[at] * this.#sizes[at]),
      );
      if (!parameters.every(Number.isFinite)) break;
      const point = { parameters, values: yield parameters };
      const gain = merit - meritOf(this.#levelsOf(point));
      if (gain > SUFFICIENT_GAIN * share * promise && gain < Infinity) return { point, wasWorthIt: true };
      // The lowest point of the parabola through what is known.
      share *= clamp((share * promise) / (2 * (share * promise - gain)) || 0, 0.1, 0.5);
      if (share * promise < noise) break;
    }
    return { wasWorthIt: promise > 1000 * noise };
  }

  /** A descent also stops on a summit, a kink or a plateau. This finds a better neighbour, and tells a plateau. */
  *survey(centre: ModelPoint): ModelSearch<{ better?: ModelPoint; isFlat: boolean }> {
    const misses = this.misses(centre.values);
    let isFlat = true;
    for (const [at, size] of this.#sizes.entries()) {
      for (const side of [-NUDGE, NUDGE]) {
        const parameters = this.bounds.nearest(
          centre.parameters.with(at, centre.parameters[at] + side * size),
        );
        const values = yield parameters;
        const gain = centre.values[0] - values[0];
        isFlat &&= gain === 0;
        const isAllowed = this.misses(values).every((miss, row) => miss <= misses[row]);
        if (isAllowed && gain > 64 * EPSILON * Math.abs(values[0]))
          return { better: { parameters, values }, isFlat: false };
      }
    }
    return { isFlat };
  }
}
