import { refuse, requireFinite, requireSameLength } from "../core/error.ts";
import { between, clamp, countBelow, type Floats, mapFloats, midpoint } from "../core/floats.ts";
import { entryOf, type Matrix, sizeText } from "../linear/matrix.ts";
import { diff } from "../statistics/cumulative.ts";
import { type Chords, pchipSlopes, splineSlopes } from "./slopes.ts";

export type InterpolationMethod = "linear" | "nearest" | "spline" | "pchip";

export interface InterpolationOptions {
  method?: InterpolationMethod;
  /** What a query outside the data gets: the end value (the default), an extrapolation, or this number. */
  outside?: "clamp" | "extrap" | number;
}

/** Ordered knots, seen as ascending. */
class Axis {
  readonly knots: Floats;
  readonly isReversed: boolean;

  constructor(x: Floats, name: string) {
    if (x.length < 2) refuse(`${name} needs at least 2 points, not ${x.length}`);
    requireFinite(x, name);
    this.isReversed = x[x.length - 1] < x[0];
    for (let index = 1; index < x.length; index++) {
      if (this.isReversed ? x[index] > x[index - 1] : x[index] < x[index - 1]) {
        refuse(`${name} must be in order, but item ${index} is ${x[index]}, after ${x[index - 1]}`);
      }
    }
    this.knots = this.isReversed ? x.toReversed() : x;
  }

  clamp(query: number): number {
    return clamp(query, this.knots[0], this.knots[this.knots.length - 1]);
  }

  /** The piece that serves a query, and how far along it the query lies. Of repeated knots, the first given counts. */
  locate(query: number): { piece: number; fraction: number } {
    const { knots } = this;
    let next = countBelow(knots, query);
    while (this.isReversed && knots[next + 1] === query) next++;
    const piece = clamp(next - 1, 0, knots.length - 2);
    if (knots[next] === query) return { piece, fraction: next - piece };
    const [start, end] = [knots[piece], knots[piece + 1]];
    const shrink = Number.isFinite(end - start) ? 1 : 0.5;
    return { piece, fraction: (query * shrink - start * shrink) / (end * shrink - start * shrink) };
  }
}

export function chordsOf(x: Floats, y: Floats): Chords {
  const widths = diff(x);
  const repeated = widths.indexOf(0);
  if (repeated >= 0) refuse(`x must not repeat, but has ${x[repeated]} twice`);
  return { widths, slopes: mapFloats(widths, (width, piece) => (y[piece + 1] - y[piece]) / width) };
}

type Curve = (piece: number, fraction: number, query: number) => number;

function curveThrough(x: Floats, y: Floats, method: InterpolationMethod): Curve {
  if (method === "nearest") {
    return (piece, fraction, query) =>
      y[fraction !== 0 && query >= midpoint(x[piece], x[piece + 1]) ? piece + 1 : piece];
  }
  if (method === "linear" || x.length === 2)
    return (piece, fraction) => between(y[piece], y[piece + 1], fraction);

  const chords = chordsOf(x, y);
  const slopes = method === "spline" ? splineSlopes(chords) : pchipSlopes(chords);
  return (piece, fraction) => {
    const chord = chords.slopes[piece];
    const bulge = (1 - fraction) * (slopes[piece] - chord) - fraction * (slopes[piece + 1] - chord);
    return (
      between(y[piece], y[piece + 1], fraction) + chords.widths[piece] * fraction * (1 - fraction) * bulge
    );
  };
}

/** The function that interpolates y over x, which may ascend or descend. */
export function interp1(
  x: Floats,
  y: Floats,
  { method = "linear", outside = "clamp" }: InterpolationOptions = {},
): (query: number) => number {
  requireSameLength(x, y, "x and y");
  const axis = new Axis(x, "x");
  const curve = curveThrough(axis.knots, axis.isReversed ? y.toReversed() : y, method);
  return (query) => {
    if (Number.isNaN(query)) return NaN;
    const inside = axis.clamp(query);
    if (inside !== query && typeof outside === "number") return outside;
    const target = outside === "extrap" ? query : inside;
    const { piece, fraction } = axis.locate(target);
    return curve(piece, fraction, target);
  };
}

/** The bilinear function through a grid whose entry in row i and column j lies at x[j], y[i]. It clamps. */
export function interp2(x: Floats, y: Floats, z: Matrix): (xQuery: number, yQuery: number) => number {
  if (z.rows !== y.length || z.columns !== x.length) {
    refuse(
      `Z must have a row for each y and a column for each x, so be ${y.length}×${x.length}, not ${sizeText(z)}`,
    );
  }
  const across = new Axis(x, "x");
  const down = new Axis(y, "y");
  const heightAt = (row: number, column: number): number =>
    entryOf(z, down.isReversed ? z.rows - 1 - row : row, across.isReversed ? z.columns - 1 - column : column);
  return (xQuery, yQuery) => {
    if (Number.isNaN(xQuery) || Number.isNaN(yQuery)) return NaN;
    const column = across.locate(across.clamp(xQuery));
    const row = down.locate(down.clamp(yQuery));
    const along = (at: number): number =>
      between(heightAt(at, column.piece), heightAt(at, column.piece + 1), column.fraction);
    return between(along(row.piece), along(row.piece + 1), row.fraction);
  };
}
