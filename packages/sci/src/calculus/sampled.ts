/** Integrals and derivatives of sampled values. */
import { accurateSum } from "../core/compensated.ts";
import { refuse, requireSameLength } from "../core/error.ts";
import { type Floats, midpoint, tabulate } from "../core/floats.ts";
import { cumsum } from "../statistics/cumulative.ts";
import { chordsOf } from "./interpolate.ts";
import { parabolaSlope } from "./slopes.ts";

/** The area of the trapezoid that ends at each point. */
function trapezoids(y: Floats, x: Floats | undefined): Float64Array {
  if (x) requireSameLength(x, y, "x and y");
  return tabulate(y.length, (index) =>
    index === 0 ? 0 : (x ? x[index] - x[index - 1] : 1) * midpoint(y[index - 1], y[index]),
  );
}

/** The trapezoid rule, at unit spacing unless x is given. */
export function trapz(y: Floats, x?: Floats): number {
  return accurateSum(trapezoids(y, x));
}

export function cumtrapz(y: Floats, x?: Floats): Float64Array {
  return cumsum(trapezoids(y, x));
}

/** Second-order differences inside, and first-order at the ends. `spacing` is a step, or the x of each value. */
export function gradient(y: Floats, spacing: number | Floats = 1): Float64Array {
  if (y.length < 2) refuse(`y needs at least 2 values, not ${y.length}`);
  const last = y.length - 1;
  if (typeof spacing === "number") {
    if (spacing === 0) refuse("the step must not be zero");
    return tabulate(y.length, (index) => {
      const before = Math.max(index - 1, 0);
      const after = Math.min(index + 1, last);
      return (y[after] - y[before]) / ((after - before) * spacing);
    });
  }
  requireSameLength(spacing, y, "x and y");
  const chords = chordsOf(spacing, y);
  return tabulate(y.length, (index) =>
    index === 0 || index === last ? chords.slopes[Math.min(index, last - 1)] : parabolaSlope(chords, index),
  );
}
