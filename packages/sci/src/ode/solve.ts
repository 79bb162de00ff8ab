import { reserve } from "../core/budget.ts";
import { refuse, requireFinite } from "../core/error.ts";
import { clamp, EPSILON, type Floats, largestMagnitude, mapFloats } from "../core/floats.ts";
import { runSearch } from "../core/search.ts";
import { fromRows, type Matrix } from "../linear/matrix.ts";
import { dormandPrince } from "./dormand-prince.ts";
import type { Crossing, EventRule } from "./events.ts";
import { EventWatch } from "./events.ts";
import { Radau } from "./radau.ts";
import type { OdeSearch, Point, Query, State, Stepper } from "./stepper.ts";
import { pointAt, Tolerance } from "./stepper.ts";

export interface OdeEvent extends EventRule {
  /** It is zero at the event. */
  f(t: number, y: Float64Array): number;
}

export interface OdeOptions {
  /** 1e-6 by default. */
  rtol?: number;
  /** By default 1e-9, times the largest size of an unknown that stays below 0.001. */
  atol?: number;
  /** The longest step, which is never above a tenth of the whole time. */
  maxStep?: number;
  events?: readonly OdeEvent[];
}

export interface OdeSolution {
  t: Float64Array;
  /** One row for each time. */
  y: Matrix;
  /** With `events`: the time of each, y there, and which of them it was. */
  te?: Float64Array;
  ye?: Matrix;
  ie?: Int32Array;
}

type Settings = Omit<OdeOptions, "events"> & { events?: readonly EventRule[] };

export type OdeMethod = (tolerance: Tolerance) => Stepper;

export const STIFF: OdeMethod = (tolerance) => new Radau(tolerance);

/** Beyond one step for each requested time. */
const MOST_STEPS = 1_000_000;

/** A step this much longer is taken, to land on a requested time. */
const STRETCH = 1.01;

function requireTimes(times: Floats): void {
  if (times.length < 2) refuse(`tspan needs at least 2 times, not ${times.length}`);
  requireFinite(times, "tspan");
  const direction = Math.sign(times[1] - times[0]);
  const turn = times.findIndex((time, index) => index > 0 && !((time - times[index - 1]) * direction > 0));
  if (turn >= 0) refuse(`tspan must rise or fall strictly, but item ${turn} is ${times[turn]}`);
}

const timesOf = (states: readonly State[]): Float64Array => Float64Array.from(states, ({ t }) => t);
const valuesOf = (states: readonly State[]): Matrix => fromRows(states.map(({ y }) => y));

function solutionOf(kept: readonly State[], crossings: readonly Crossing[] | undefined): OdeSolution {
  const solution = { t: timesOf(kept), y: valuesOf(kept) };
  if (!crossings) return solution;
  const places = crossings.map(({ at }) => at);
  return {
    ...solution,
    te: timesOf(places),
    ye: valuesOf(places),
    ie: Int32Array.from(crossings, ({ event }) => event),
  };
}

/** The solution, and the largest size that each unknown has had. */
function* integrate(
  stepper: Stepper,
  times: Floats,
  start: Floats,
  { tolerance, maxStep = Infinity, events }: Settings & { tolerance: Tolerance },
): OdeSearch<{ solution: OdeSolution; peaks: Float64Array }> {
  const span = Math.abs(times[times.length - 1] / 2 - times[0] / 2) * 2;
  if (span / MOST_STEPS > maxStep)
    refuse(`steps of ${maxStep} would be more than the limit of ${MOST_STEPS}`);
  const direction = Math.sign(times[1] - times[0]);
  const longest = Math.min(span / 10, Number.MAX_VALUE / 10, maxStep / STRETCH);
  const watch = events && new EventWatch(events, stepper);

  let point = yield* pointAt({ t: times[0], y: new Float64Array(start) });
  requireFinite(point.slope, "the derivative at the start");
  const timeScale = tolerance.measure(start, start) / tolerance.measure(point.slope, start);
  let size = timeScale > 0 ? Math.min(timeScale, span) / 100 : span * 1e-6;
  const kept: State[] = [point];
  const peaks = mapFloats(start, Math.abs);
  let mostGrowth = 10;
  for (let next = 1, steps = 0; next < times.length; steps++) {
    if (steps > MOST_STEPS + next)
      refuse(`${MOST_STEPS} steps reached only t = ${point.t}; ${stepper.advice}`);
    const shortest = Math.max(8 * EPSILON * Math.abs(point.t), 1e-300);
    size = Math.max(Math.min(size, longest), shortest);
    // Steps land on the requested times, so that those carry no error of interpolation.
    const arrives = STRETCH * size >= Math.abs(times[next] - point.t);
    const t = arrives ? times[next] : point.t + direction * size;
    const { to, error } = yield* stepper.attempt(point, t);
    const proposed = Math.abs(t - point.t) * clamp(0.8 * error ** (-1 / stepper.order), 0.2, mostGrowth);
    mostGrowth = error > 1 ? 1 : 10;
    if (error > 1) {
      if (size === shortest)
        refuse(`the step size collapsed at t = ${point.t}; the solution may blow up there`);
      size = proposed;
      continue;
    }
    size = arrives ? Math.max(size, proposed) : proposed;
    const end: Point | undefined = watch && (yield* watch.check(point, to));
    point = end ?? to;
    for (const [index, value] of point.y.entries()) peaks[index] = Math.max(peaks[index], Math.abs(value));
    if (arrives || end || times.length === 2) reserve(kept.push({ t: point.t, y: point.y }) * start.length);
    if (end) break;
    if (arrives) next++;
  }
  return { solution: solutionOf(kept, watch?.found), peaks };
}

const DEFAULT_ATOL = 1e-9;

/** An unknown that stays below this many tolerances has too few digits. */
const LEAST_RESOLUTION = 1e6;

export function* searchOde(
  method: OdeMethod,
  times: Floats,
  start: Floats,
  options: Settings = {},
): OdeSearch<OdeSolution> {
  requireTimes(times);
  if (start.length === 0) refuse("y0 is empty");
  requireFinite(start, "y0");
  const { rtol = 1e-6, atol = DEFAULT_ATOL } = options;
  if (!(rtol >= 0 && atol >= 0 && rtol + atol > 0 && rtol + atol < Infinity)) {
    refuse(`rtol and atol must be finite, not negative and not both zero, but are ${rtol} and ${atol}`);
  }
  if (!((options.maxStep ?? 1) > 0)) refuse(`the longest step must be above zero, not ${options.maxStep}`);
  for (let atols = mapFloats(start, () => atol); ; ) {
    const tolerance = new Tolerance(rtol, atols);
    const { solution, peaks } = yield* integrate(method(tolerance), times, start, { ...options, tolerance });
    // An unknown that starts at zero may hold nothing but the rounding of the others.
    const noise = EPSILON * largestMagnitude(peaks);
    const fitting = atols.map((current, index) => {
      const wanted = Math.max(DEFAULT_ATOL * peaks[index], start[index] === 0 ? noise : 0);
      const isCoarse = peaks[index] > 0 && peaks[index] < LEAST_RESOLUTION * current && wanted < current / 10;
      return isCoarse && options.atol === undefined ? wanted : current;
    });
    if (fitting.every((wanted, index) => wanted === atols[index])) return solution;
    atols = fitting;
  }
}

function answering(
  f: (t: number, y: Float64Array) => Floats,
  events: readonly OdeEvent[] = [],
): (query: Query) => Floats {
  return ({ t, y, event }) => (event === undefined ? f(t, y) : [events[event].f(t, y)]);
}

/** Solves y' = f(t, y). Two times give every step between them; more give just those times. */
export function ode45(
  f: (t: number, y: Float64Array) => Floats,
  times: Floats,
  start: Floats,
  options?: OdeOptions,
): OdeSolution {
  return runSearch(searchOde(dormandPrince, times, start, options), answering(f, options?.events));
}

/** As `ode45`, for stiff problems. */
export function ode15s(
  f: (t: number, y: Float64Array) => Floats,
  times: Floats,
  start: Floats,
  options?: OdeOptions,
): OdeSolution {
  return runSearch(searchOde(STIFF, times, start, options), answering(f, options?.events));
}
