import { spend } from "../core/budget.ts";
import type { Stepper, Tolerance } from "./stepper.ts";
import { pointAt, weighted } from "./stepper.ts";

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

export const dormandPrince = (tolerance: Tolerance): Stepper => ({
  order: 5,
  advice: "the problem may be stiff, and need ode15s",
  *attempt(from, t) {
    const step = t - from.t;
    const slopes = [from.slope];
    let to = from;
    spend(40 * from.y.length);
    for (const { time, weights } of STAGES) {
      const y = weighted(weights, slopes).map((slope, index) => from.y[index] + step * slope);
      to = yield* pointAt({ t: time === 1 ? t : from.t + time * step, y });
      slopes.push(to.slope);
    }
    const errors = weighted(ERROR_WEIGHTS, slopes).map((slope) => step * slope);
    return { to, error: tolerance.ofStep(errors, from, to) };
  },
});
