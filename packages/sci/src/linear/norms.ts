import { accurateSum, rootOfSquares } from "../core/compensated.ts";
import { refuse } from "../core/error.ts";
import { type Floats, largestMagnitude, mapFloats } from "../core/floats.ts";
import { columnsOf, type Matrix, rowsOf } from "./matrix.ts";
import { singularValues } from "./svd.ts";

export function vectorNorm(x: Floats, p = 2): number {
  if (!(p >= 1)) refuse(`p must be at least 1, not ${p}`);
  if (p === 1) return accurateSum(mapFloats(x, Math.abs));
  if (p === 2) return rootOfSquares(x);
  const largest = largestMagnitude(x);
  if (p === Infinity || largest === 0 || !Number.isFinite(largest)) return largest;
  return largest * accurateSum(mapFloats(x, (value) => Math.abs(value / largest) ** p)) ** (1 / p);
}

export function matrixNorm(a: Matrix, p: number | "fro" = 2): number {
  if (p === "fro") return rootOfSquares(a.data);
  if (p === 1 || p === Infinity) {
    return largestMagnitude((p === 1 ? columnsOf(a) : rowsOf(a)).map((line) => vectorNorm(line, 1)));
  }
  if (p !== 2) refuse(`p must be 1, 2, inf or "fro" for a matrix, not ${p}`);
  const largest = largestMagnitude(a.data);
  return largest === 0 || !Number.isFinite(largest) ? largest : singularValues(a)[0];
}
