/** Adaptive Gauss-Kronrod quadrature on finite intervals. */
import { spend } from "../core/budget.ts";
import { accurateDot, accurateSum } from "../core/compensated.ts";
import { EPSILON, midpoint } from "../core/floats.ts";
import type { Search } from "../core/search.ts";
import { once } from "../libraries/libraries.ts";

/** The 21-point Kronrod rule on [-1, 1] and the 10-point Gauss rule within it, for nodes from zero up. */
const HALF_RULE = [
  { node: 0.9956571630258081, kronrod: 0.011694638867371874, gauss: 0 },
  { node: 0.9739065285171717, kronrod: 0.032558162307964725, gauss: 0.06667134430868814 },
  { node: 0.9301574913557082, kronrod: 0.054755896574351995, gauss: 0 },
  { node: 0.8650633666889845, kronrod: 0.07503967481091996, gauss: 0.1494513491505806 },
  { node: 0.7808177265864169, kronrod: 0.0931254545836976, gauss: 0 },
  { node: 0.6794095682990244, kronrod: 0.10938715880229764, gauss: 0.21908636251598204 },
  { node: 0.5627571346686047, kronrod: 0.12349197626206584, gauss: 0 },
  { node: 0.4333953941292472, kronrod: 0.13470921731147334, gauss: 0.26926671930999635 },
  { node: 0.2943928627014602, kronrod: 0.14277593857706009, gauss: 0 },
  { node: 0.14887433898163122, kronrod: 0.14773910490133849, gauss: 0.29552422471475287 },
  { node: 0, kronrod: 0.1494455540029169, gauss: 0 },
];

const RULE = HALF_RULE.flatMap((point) =>
  point.node === 0 ? [point] : [point, { ...point, node: -point.node }],
);
const KRONROD_WEIGHTS = RULE.map(({ kronrod }) => kronrod);
const WEIGHT_DIFFERENCES = RULE.map(({ kronrod, gauss }) => kronrod - gauss);

/** A change of variable: the integral of f(at(u))·weight(u) over u from `start` to `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  at(u: number): number;
  weight(u: number): number;
}

export interface Estimate {
  readonly value: number;
  /** Infinite if the function was not finite somewhere. */
  readonly error: number;
  /** The integral of the magnitude, which sets the level of rounding noise. */
  readonly bulk: number;
}

/** The function's values at the ends of a panel, where those were the centre of a larger one. */
interface Edges {
  readonly start?: number;
  readonly end?: number;
}

interface Panel extends Estimate {
  readonly stretch: Stretch;
  readonly edges: Edges;
  readonly atCentre: number;
}

/** The weights that give, at -1 or 1, the value of the polynomial through the nodes. */
const extrapolationTo = (edge: number): number[] =>
  RULE.map(({ node }) =>
    RULE.reduce(
      (weight, other) =>
        other.node === node ? weight : (weight * (edge - other.node)) / (node - other.node),
      1,
    ),
  );

const extrapolations = once(() => ({ start: extrapolationTo(-1), end: extrapolationTo(1) }));

/** The part of a panel's radius that lies beyond its last node. */
const BLIND_MARGIN = 1 - HALF_RULE[0].node;

function* measure(stretch: Stretch, edges: Edges = {}): Search<Panel> {
  const centre = midpoint(stretch.start, stretch.end);
  const radius = stretch.end / 2 - stretch.start / 2;
  const termAt = (u: number, y: number): number => (y === 0 ? 0 : y * (radius * stretch.weight(u)));
  const terms: number[] = [];
  let atCentre = NaN;
  for (const { node } of RULE) {
    const u = centre + radius * node;
    const y = yield stretch.at(u);
    terms.push(termAt(u, y));
    if (node === 0) atCentre = y;
  }
  const value = accurateDot(KRONROD_WEIGHTS, terms);
  let error = Number.isFinite(value) ? Math.abs(accurateDot(WEIGHT_DIFFERENCES, terms)) : Infinity;
  // Both rules miss a step or peak in the margins, and steps that mirror each other. The edges show them.
  for (const side of ["start", "end"] as const) {
    const surprise = Math.abs(
      termAt(stretch[side], edges[side] ?? NaN) - accurateDot(extrapolations()[side], terms),
    );
    if (Number.isFinite(surprise)) error += surprise * BLIND_MARGIN;
  }
  return { stretch, edges, atCentre, value, error, bulk: accurateDot(KRONROD_WEIGHTS, terms.map(Math.abs)) };
}

function* split({ stretch, edges, atCentre }: Panel): Search<Panel[]> {
  const [left, right] = halves(stretch);
  return [
    yield* measure(left, { ...edges, end: atCentre }),
    yield* measure(right, { ...edges, start: atCentre }),
  ];
}

/** Starting from several panels lowers the risk of stepping over a narrow peak. */
function* firstPanels(stretch: Stretch, halvings: number, edges: Edges = {}): Search<Panel[]> {
  if (halvings === 0) return [yield* measure(stretch, edges)];
  const [left, right] = halves(stretch);
  const atCentre = yield stretch.at(left.end);
  return [
    ...(yield* firstPanels(left, halvings - 1, { ...edges, end: atCentre })),
    ...(yield* firstPanels(right, halvings - 1, { ...edges, start: atCentre })),
  ];
}

export function halves(stretch: Stretch): [Stretch, Stretch] {
  const middle = midpoint(stretch.start, stretch.end);
  return [
    { ...stretch, end: middle },
    { ...stretch, start: middle },
  ];
}

/** Whether the halves of a stretch would still have distinct nodes, clear of their ends. */
export function canHalve({ start, end }: Stretch): boolean {
  return end - start > Math.max(2000 * EPSILON * Math.max(Math.abs(start), Math.abs(end)), 1e-140);
}

export function combine(parts: readonly Estimate[]): Estimate {
  return {
    value: accurateSum(parts.map(({ value }) => value)),
    error: accurateSum(parts.map(({ error }) => error)),
    bulk: accurateSum(parts.map(({ bulk }) => bulk)),
  };
}

/** The error that rounding alone may cause. */
export const noiseOf = ({ bulk }: Estimate): number => 50 * EPSILON * bulk;

/** Tighter than what we promise, because beside a singularity the rules understate their error. */
const AIM = 1e-13;

/** Below this, an error that halving does not lessen is the function's own rounding, which is best not chased. */
const GOOD_ENOUGH = 2e-11;

/** Halves the worst panel until the error is small, or until that cannot go on. `trouble` is where it is worst. */
export function* integrateAdaptively(
  stretches: readonly Stretch[],
  mostPanels: number,
  firstHalvings = 0,
): Search<Estimate & { trouble: Stretch }> {
  const panels: Panel[] = [];
  for (const stretch of stretches) panels.push(...(yield* firstPanels(stretch, firstHalvings)));
  for (;;) {
    spend(4 * panels.length);
    const total = combine(panels);
    const worst = panels.reduce((a, b) => (b.error > a.error ? b : a));
    const result = { ...total, trouble: worst.stretch };
    const isDone =
      total.error < Infinity && total.error <= Math.max(AIM * Math.abs(total.value), noiseOf(total));
    if (isDone || panels.length >= mostPanels || !canHalve(worst.stretch)) return result;
    const parts = yield* split(worst);
    const finer = combine(parts);
    const doubt = total.error + finer.error + Math.abs(finer.value - worst.value);
    if (finer.error >= worst.error && doubt < GOOD_ENOUGH * Math.abs(total.value)) return result;
    panels.splice(panels.indexOf(worst), 1, ...parts);
  }
}
