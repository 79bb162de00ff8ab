/** Butterworth filters: the poles of the analog prototype are moved to the band, and then to the unit disc. */

import { accurateDot } from "../core/compensated.ts";
import { refuse, requireCount } from "../core/error.ts";
import type { Floats } from "../core/floats.ts";
import { mapFloats, tabulate } from "../core/floats.ts";
import { prod } from "../statistics/moments.ts";
import { Complex, minus, modulus, over, plus, sqrt, times } from "../tensor/complex.ts";
import { conv } from "./convolution.ts";
import type { Filter } from "./filters.ts";

export type BandType = "low" | "high" | "bandpass" | "stop";

const HIGHEST_ORDER = 50;

const real = (value: number): Complex => new Complex(value, 0);

/** The bilinear map, for a frequency that is the tangent of half the angle. */
const toDisc = (s: Complex): Complex => over(plus(real(1), s), minus(real(1), s));

function gainAt({ b, a }: Filter, angle: number): number {
  const lengthOf = (p: Floats): number =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((wave) =>
        accurateDot(
          p,
          mapFloats(p, (_, lag) => wave(lag * angle)),
        ),
      ),
    );
  return lengthOf(b) / lengthOf(a);
}

/** The poles that one of the prototype's becomes. */
function movedPoles(pole: Complex, type: BandType, [low, high]: Floats): Complex[] {
  const unit = type === "low" || type === "bandpass" ? pole : over(real(1), pole);
  if (type === "low" || type === "high") return [times(unit, real(low))];
  const half = times(unit, real((high - low) / 2));
  const root = sqrt(minus(times(half, half), real(low * high)));
  return [plus(half, root), minus(half, root)];
}

function requireBand(cutoffs: Floats, type: BandType): void {
  const count = type === "low" || type === "high" ? 1 : 2;
  if (cutoffs.length !== count)
    refuse(`a "${type}" filter has ${count === 1 ? "one cut-off" : "two cut-offs"}, not ${cutoffs.length}`);
  const stray = cutoffs.find((cutoff) => !(cutoff > 0 && cutoff < 1));
  if (stray !== undefined)
    refuse(`a cut-off must lie between 0 and 1, not ${stray}; divide it by half the sampling rate`);
  if (cutoffs[0] >= cutoffs[1]) refuse(`the cut-offs must ascend, but are ${cutoffs[0]} and ${cutoffs[1]}`);
}

/** As filters of the second order, to be applied in turn. Cut-offs are fractions of the Nyquist frequency. */
export function butterSections(order: number, cutoffs: Floats, type: BandType): Filter[] {
  requireCount(order, "the order", 1);
  if (order > HIGHEST_ORDER) refuse(`the order can be at most ${HIGHEST_ORDER}, not ${order}`);
  requireBand(cutoffs, type);
  const edges = mapFloats(cutoffs, (cutoff) => Math.tan((Math.PI * cutoff) / 2));
  const centre = 2 * Math.atan(Math.sqrt(edges[0] * edges[edges.length - 1]));
  const { zeros, passed } = {
    low: { zeros: [1, 2, 1], passed: 0 },
    high: { zeros: [1, -2, 1], passed: Math.PI },
    bandpass: { zeros: [1, 0, -1], passed: centre },
    stop: { zeros: [1, -2 * Math.cos(centre), 1], passed: 0 },
  }[type];

  const filters: Filter[] = [];
  if (order % 2 === 1) {
    const [first, second] = movedPoles(real(-1), type, edges).map(toDisc);
    if (second) filters.push({ b: zeros, a: [1, -plus(first, second).re, times(first, second).re] });
    else filters.push({ b: [1, zeros[1] / 2], a: [1, -first.re] });
  }
  // The most damped come first, so that the signal between the sections stays small.
  for (let steps = 1 + (order % 2); steps < order; steps += 2) {
    const angle = (Math.PI * steps) / (2 * order);
    for (const pole of movedPoles(new Complex(-Math.cos(angle), Math.sin(angle)), type, edges).map(toDisc)) {
      filters.push({ b: zeros, a: [1, -2 * pole.re, modulus(pole) ** 2] });
    }
  }
  const sections = filters.map((filter) => ({
    ...filter,
    b: mapFloats(filter.b, (value) => value / gainAt(filter, passed)),
  }));
  return holdsDesign(sections, cutoffs)
    ? sections
    : refuse("the band is too narrow for doubles to hold its filter");
}

/** Whether, as rounded, it is stable and has its gain at each cut-off to within 1%. */
function holdsDesign(filters: readonly Filter[], cutoffs: Floats): boolean {
  const gainOfAll = (cutoff: number): number =>
    prod(filters.map((filter) => gainAt(filter, Math.PI * cutoff)));
  return (
    filters.every(isStable) && cutoffs.every((cutoff) => Math.abs(gainOfAll(cutoff) * Math.SQRT2 - 1) < 0.01)
  );
}

/** Schur and Cohn's test that all the poles lie within the unit circle. */
function isStable({ a }: Filter): boolean {
  for (let rest = a; rest.length > 1; ) {
    const [last, before] = [rest.length - 1, rest];
    const reflection = before[last] / before[0];
    if (!(Math.abs(reflection) < 1)) return false;
    rest = tabulate(last, (at) => accurateDot([-reflection], [before[last - at]], before[at]));
  }
  return true;
}

/** As one ratio of polynomials, which is refused where rounding its coefficients would spoil it. */
export function butter(
  order: number,
  cutoffs: Floats,
  type: BandType = cutoffs.length === 2 ? "bandpass" : "low",
): { b: Float64Array; a: Float64Array } {
  const sections = butterSections(order, cutoffs, type);
  const product = (part: keyof Filter): Float64Array =>
    sections.reduce<Float64Array>((soFar, section) => conv(soFar, section[part]), Float64Array.of(1));
  const filter = { b: product("b"), a: product("a") };
  if (holdsDesign([filter], cutoffs)) return filter;
  return refuse(`b and a cannot hold a filter of order ${order} for so narrow a band; use #{sections: true}`);
}
