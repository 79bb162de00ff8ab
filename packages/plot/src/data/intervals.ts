// The two ends of an error bar or a band at each point.
import { counted, PlotError } from "../errors.ts";
import { finite } from "../numbers.ts";
import { isEmpty, refuseText, requireNumbers, requireSameLength, type Variable } from "./variable.ts";

export interface Interval {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** One number for all points, or one for each. */
export type Amount = number | Variable;

function valuesOf(amount: Amount, { values }: Variable): Float64Array {
  return typeof amount === "number" ? values.map(() => amount) : amount.values;
}

const subjectOf = (amount: Amount): string => (typeof amount === "number" ? String(amount) : amount.subject);

export function intervalAround(centre: Variable, size: Amount): Interval {
  requireNumbers(centre);
  if (typeof size !== "number") {
    requireNumbers(size);
    requireSameLength(centre, size);
  }
  const sizes = valuesOf(size, centre);
  const negative = sizes.findIndex((each) => each < 0);
  if (negative >= 0) {
    throw new PlotError(`an error cannot be negative, but ${subjectOf(size)} is at index ${negative}`);
  }
  const moved = (sign: number): Float64Array =>
    centre.values.map((value, row) => finite(value + sign * sizes[row]));
  return { low: moved(-1), high: moved(1) };
}

function checkEnd(end: Amount, centre: Variable): void {
  if (typeof end === "number") {
    requireNumbers(centre);
    return;
  }
  requireSameLength(centre, end);
  if (centre.kind === "number") requireNumbers(end);
  else if (end.kind !== "time" && !isEmpty(end)) {
    throw new PlotError(`${end.subject} must hold dates, as ${centre.subject} does`);
  }
}

export function intervalBetween(centre: Variable, from: Amount, to: Amount): Interval {
  refuseText(centre);
  checkEnd(from, centre);
  checkEnd(to, centre);
  const [low, high] = [valuesOf(from, centre), valuesOf(to, centre)];
  const crossed = low.findIndex((value, row) => value > high[row]);
  if (crossed >= 0) {
    throw new PlotError(
      `the low end (${subjectOf(from)}) is above the high end (${subjectOf(to)}) at index ${crossed}; ` +
        "give the ends themselves, not their distances from the value",
    );
  }
  return { low: low.map(finite), high: high.map(finite) };
}

/** A complaint if most values are outside their intervals, as when distances were given for the ends. */
export function doubtAbout({ low, high }: Interval, { values }: Variable): string | undefined {
  const outside = values.filter((value, row) => value < low[row] || value > high[row]).length;
  if (outside * 2 <= values.length) return undefined;
  return `${outside} of ${counted(values.length, "value")} lie outside their error bars; give the ends themselves, not their distances from the value`;
}
