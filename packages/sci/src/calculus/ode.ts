import { reserve, spend } from "../core/budget.ts";
import { rootOfSquares } from "../core/compensated.ts";
import { refuse, requireFinite } from "../core/error.ts";
import { clamp, EPSILON, type Floats, largestMagnitude, mapFloats, tabulate } from "../core/floats.ts";
import { runSearch, type Search } from "../core/search.ts";
import { fromRows, type Matrix } from "../linear/matrix.ts";

export interface OdeOptions {
  /** 1e-6 by default. */
  rtol?: number;
  /** By default 1e-9, times the largest size of an unknown that stays below 0.001. */
  atol?: number;
}

export interface OdeSolution {
  t: Float64Array;
  /** One row for each time. */
  y: Matrix;
}

export interface State {
  readonly t: number;
  readonly y: Float64Array;
}

type OdeSearch<Result> = Search<Result, State, Floats>;

/** Beyond one step for each requested time. A problem that needs more is probably stiff. */
const MOST_STEPS = 1_000_000;

// Dormand and Prince's (1980) pair. The last stage is the fifth-order solution, and its slope begins the next step.
const STAGES = [
  { time: 1 / 5, weights: [1 / 5] },
  { time: 3 / 10, weights: [3 / 40, 9 / 40] },
  { time: 4 / 5, weights: [44 / 45, -56 / 15, 32 / 9] },
  { time: 8 / 9, weights: [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729] },
  { time: 1, weights: [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656] },
  { time: 1, weights: [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84] },
];
const ERROR_WEIGHTS = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

function weigh(weights: readonly number[], slopes: readonly Floats[], index: number): number {
  let total = 0;
  for (let stage = 0; stage < weights.length; stage++) total += weights[stage] * slopes[stage][index];
  return total;
}

function* slopeAt(state: State): OdeSearch<Floats> {
  const slope = yield state;
  if (slope.length !== state.y.length) {
    refuse(`the function must give ${state.y.length} derivatives, one for each unknown, not ${slope.length}`);
  }
  // Copied, since a function may reuse its array.
  return slope.slice();
}

/** The size of a change to y in units of the tolerance. */
type Measure = (change: Floats, y: Floats, otherY?: Floats) => number;

function measureFor(rtol: number, atols: Floats): Measure {
  const relative = Math.max(rtol, 10 * EPSILON);
  return (change, y, otherY = y) => {
    const ratios = tabulate(y.length, (index) => {
      const tolerance = atols[index] + relative * Math.max(Math.abs(y[index]), Math.abs(otherY[index]));
      return change[index] === 0 ? 0 : change[index] / tolerance;
    });
    return rootOfSquares(ratios, y.length);
  };
}

function* attempt(
  from: State,
  slope: Floats,
  t: number,
  measure: Measure,
): OdeSearch<{ to: State; slope: Floats; error: number }> {
  const step = t - from.t;
  const slopes = [slope];
  let to = from;
  spend(40 * slope.length);
  for (const { time, weights } of STAGES) {
    const y = from.y.map((value, index) => value + step * weigh(weights, slopes, index));
    to = { t: time === 1 ? t : from.t + time * step, y };
    slopes.push(yield* slopeAt(to));
  }
  const errors = from.y.map((_, index) => step * weigh(ERROR_WEIGHTS, slopes, index));
  const error = to.y.every(Number.isFinite) ? measure(errors, from.y, to.y) : NaN;
  return { to, slope: slopes[STAGES.length], error: Number.isNaN(error) ? Infinity : error };
}

function requireTimes(times: Floats): void {
  if (times.length < 2) refuse(`tspan needs at least 2 times, not ${times.length}`);
  requireFinite(times, "tspan");
  const direction = Math.sign(times[1] - times[0]);
  const turn = times.findIndex((time, index) => index > 0 && !((time - times[index - 1]) * direction > 0));
  if (turn >= 0) refuse(`tspan must rise or fall strictly, but item ${turn} is ${times[turn]}`);
}

/** The solution, and the largest size that each unknown has had. */
function* integrate(
  times: Floats,
  start: Floats,
  measure: Measure,
): OdeSearch<{ solution: OdeSolution; peaks: Float64Array }> {
  const peaks = mapFloats(start, Math.abs);
  const span = Math.abs(times[times.length - 1] / 2 - times[0] / 2) * 2;
  const direction = Math.sign(times[1] - times[0]);
  const longest = Math.min(span / 10, Number.MAX_VALUE / 10);

  let state: State = { t: times[0], y: new Float64Array(start) };
  let slope = yield* slopeAt(state);
  requireFinite(slope, "the derivative at the start");
  const timeScale = measure(start, start) / measure(slope, start);
  let size = timeScale > 0 ? Math.min(timeScale, span) / 100 : span * 1e-6;
  const kept = [state];
  let mostGrowth = 10;
  for (let next = 1, steps = 0; next < times.length; steps++) {
    if (steps > MOST_STEPS + next)
      refuse(`${MOST_STEPS} steps reached only t = ${state.t}; the problem may be stiff`);
    const shortest = Math.max(8 * EPSILON * Math.abs(state.t), 1e-300);
    size = Math.max(Math.min(size, longest), shortest);
    // Steps land on the requested times, so that those carry no error of interpolation.
    const arrives = 1.01 * size >= Math.abs(times[next] - state.t);
    const trial = yield* attempt(state, slope, arrives ? times[next] : state.t + direction * size, measure);
    const taken = Math.abs(trial.to.t - state.t);
    const proposed = taken * clamp(0.8 * trial.error ** -0.2, 0.2, mostGrowth);
    mostGrowth = trial.error > 1 ? 1 : 10;
    if (trial.error > 1) {
      if (size === shortest)
        refuse(`the step size collapsed at t = ${state.t}; the solution may blow up there`);
      size = proposed;
      continue;
    }
    size = arrives ? Math.max(size, proposed) : proposed;
    ({ to: state, slope } = trial);
    for (const [index, value] of state.y.entries()) peaks[index] = Math.max(peaks[index], Math.abs(value));
    if (arrives || times.length === 2) reserve(kept.push(state) * start.length);
    if (arrives) next++;
  }
  const solution = { t: Float64Array.from(kept, ({ t }) => t), y: fromRows(kept.map(({ y }) => y)) };
  return { solution, peaks };
}

const DEFAULT_ATOL = 1e-9;

/** An unknown that stays below this many tolerances has too few digits. */
const LEAST_RESOLUTION = 1e6;

export function* searchOde(times: Floats, start: Floats, options: OdeOptions = {}): OdeSearch<OdeSolution> {
  requireTimes(times);
  if (start.length === 0) refuse("y0 is empty");
  requireFinite(start, "y0");
  const { rtol = 1e-6, atol = DEFAULT_ATOL } = options;
  if (!(rtol >= 0 && atol >= 0 && rtol + atol > 0 && rtol + atol < Infinity)) {
    refuse(`rtol and atol must be finite, not negative and not both zero, but are ${rtol} and ${atol}`);
  }
  for (let atols = mapFloats(start, () => atol); ; ) {
    const { solution, peaks } = yield* integrate(times, start, measureFor(rtol, atols));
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

/** Solves y' = f(t, y). Two times give every step between them; more give just those times. */
export function ode45(
  f: (t: number, y: Float64Array) => Floats,
  times: Floats,
  start: Floats,
  options?: OdeOptions,
): OdeSolution {
  return runSearch(searchOde(times, start, options), ({ t, y }) => f(t, y));
}
