import { between, type Floats } from "../core/floats.ts";

/**
 * Replaces each NaN by a value, by the last number before it, or by a point on the line between the numbers
 * around it. With nothing before it, "previous" leaves NaN; at the ends, "linear" holds the nearest number.
 */
export function fillmissing(x: Floats, filling: number | "previous" | "linear"): Float64Array {
  const result = new Float64Array(x);
  if (typeof filling === "number") return result.map((value) => (Number.isNaN(value) ? filling : value));
  let known = -1;
  for (let index = 0; index < x.length; index++) {
    if (Number.isNaN(x[index])) {
      if (known >= 0) result[index] = x[known];
      continue;
    }
    for (let gap = known + 1; filling === "linear" && gap < index; gap++) {
      result[gap] = known < 0 ? x[index] : between(x[known], x[index], (gap - known) / (index - known));
    }
    known = index;
  }
  return result;
}
