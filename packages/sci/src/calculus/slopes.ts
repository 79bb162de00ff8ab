/** The slopes at the knots that define a piecewise cubic. x rises strictly, and there are at least 3 knots. */
import { tabulate } from "../core/floats.ts";

/** The widths of the pieces, and the slopes of their chords. */
export interface Chords {
  readonly widths: Float64Array;
  readonly slopes: Float64Array;
}

/** The slope, at the outer end of the first piece, of the parabola through two pieces. */
function parabolaEndSlope({ widths, slopes }: Chords, first: number, second: number): number {
  return (
    slopes[first] + (widths[first] * (slopes[first] - slopes[second])) / (widths[first] + widths[second])
  );
}

/** The slope of the parabola through a knot and its two neighbours. */
export function parabolaSlope({ widths, slopes }: Chords, knot: number): number {
  return (
    (widths[knot] * slopes[knot - 1] + widths[knot - 1] * slopes[knot]) / (widths[knot - 1] + widths[knot])
  );
}

/** The not-a-knot spline: its first two pieces are one cubic, and so are its last two. */
export function splineSlopes(chords: Chords): Float64Array {
  const { widths, slopes } = chords;
  const last = widths.length;
  if (last === 2) {
    return Float64Array.of(
      parabolaEndSlope(chords, 0, 1),
      parabolaSlope(chords, 1),
      parabolaEndSlope(chords, 1, 0),
    );
  }
  const endTarget = (outer: number, inner: number): number =>
    ((3 * widths[outer] + 2 * widths[inner]) * widths[inner] * slopes[outer] +
      widths[outer] ** 2 * slopes[inner]) /
    (widths[outer] + widths[inner]);

  // A tridiagonal system, solved by one sweep down and one up.
  const below = (knot: number): number =>
    knot === last ? widths[last - 1] + widths[last - 2] : widths[knot];
  const above = (knot: number): number => (knot === 0 ? widths[0] + widths[1] : widths[knot - 1]);
  const diagonal = tabulate(last + 1, (knot) => 2 * (widths[knot - 1] + widths[knot]));
  const result = tabulate(
    last + 1,
    (knot) => 3 * (widths[knot] * slopes[knot - 1] + widths[knot - 1] * slopes[knot]),
  );
  [diagonal[0], diagonal[last]] = [widths[1], widths[last - 2]];
  [result[0], result[last]] = [endTarget(0, 1), endTarget(last - 1, last - 2)];
  for (let knot = 1; knot <= last; knot++) {
    const factor = below(knot) / diagonal[knot - 1];
    diagonal[knot] -= factor * above(knot - 1);
    result[knot] -= factor * result[knot - 1];
  }
  result[last] /= diagonal[last];
  for (let knot = last - 1; knot >= 0; knot--)
    result[knot] = (result[knot] - above(knot) * result[knot + 1]) / diagonal[knot];
  return result;
}

/** Slopes that keep the shape of the data, with no overshoot (Fritsch and Butland, 1984). */
export function pchipSlopes(chords: Chords): Float64Array {
  const { widths, slopes } = chords;
  const last = widths.length;
  const endSlope = (outer: number, inner: number): number => {
    const slope = parabolaEndSlope(chords, outer, inner);
    if (Math.sign(slope) !== Math.sign(slopes[outer])) return 0;
    const turns = Math.sign(slopes[outer]) !== Math.sign(slopes[inner]);
    return turns && Math.abs(slope) > 3 * Math.abs(slopes[outer]) ? 3 * slopes[outer] : slope;
  };
  return tabulate(last + 1, (knot) => {
    if (knot === 0) return endSlope(0, 1);
    if (knot === last) return endSlope(last - 1, last - 2);
    if (Math.sign(slopes[knot - 1]) * Math.sign(slopes[knot]) <= 0) return 0;
    const before = 2 * widths[knot] + widths[knot - 1];
    const after = widths[knot] + 2 * widths[knot - 1];
    return (before + after) / (before / slopes[knot - 1] + after / slopes[knot]);
  });
}
