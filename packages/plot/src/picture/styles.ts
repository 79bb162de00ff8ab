// Once the colours run out, dashes, shapes and tints tell series apart.
import type { LineMark, PointsMark, Series } from "../chart/chart.ts";
import { type Color, mix, opacityOf, solid, WHITE } from "../colors.ts";
import { DASHES, type Dash, MARKERS, type Marker } from "../data/style.ts";
import { type Attributes, type Drawing, rounded } from "./drawing.ts";

/** For a line of the usual width. */
const DASH_LENGTHS: Readonly<Record<Dash, readonly number[]>> = {
  solid: [],
  dashed: [6, 4],
  dotted: [0.5, 4],
  dash_dot: [7, 4, 0.5, 4],
};
const USUAL_LINE_WIDTH = 2;
const TINTS = [0, 0.55, 0.3, 0.75];

/** A plus whose arms point along the four `turns`, in eighths of a circle. */
function plusAt(turns: readonly number[]): number[] {
  return turns.flatMap((turn) => {
    const [across, down] = [Math.cos((turn * Math.PI) / 4), Math.sin((turn * Math.PI) / 4)];
    const corner = (along: number, aside: number): number[] => [
      along * across - aside * down,
      along * down + aside * across,
    ];
    return [...corner(1.3, -0.28), ...corner(1.3, 0.28), ...corner(0.28, 0.28)];
  });
}

/** The corners of each shape but the circle, for a radius of 1. */
const CORNERS: Readonly<Record<Marker, readonly number[] | undefined>> = {
  circle: undefined,
  triangle: [0, -1.35, 1.25, 0.9, -1.25, 0.9],
  square: [-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9],
  diamond: [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0],
  plus: plusAt([0, 2, 4, 6]),
  cross: plusAt([1, 3, 5, 7]),
};
/** Those that series take in turn. */
const SOLID_MARKERS = 4;

const unlessOne = (opacity: number): number | undefined => (opacity < 1 ? opacity : undefined);

export const strokeOf = (color: Color, width: number, opacity = 1): Attributes => ({
  fill: "none",
  stroke: solid(color),
  "stroke-opacity": unlessOne(opacityOf(color) * opacity),
  "stroke-width": width,
  "stroke-linecap": "round",
  "stroke-linejoin": "round",
});

export function dashesOf(dash: Dash, width: number): string | undefined {
  const stretch = Math.max(width / USUAL_LINE_WIDTH, 1);
  return DASH_LENGTHS[dash].map((length) => rounded(length * stretch)).join(" ") || undefined;
}

export function lineStyle({ series: { color, variant }, style }: LineMark, usualWidth: number): Attributes {
  const width = style?.lineWidth ?? usualWidth;
  return {
    ...strokeOf(color, width),
    "stroke-dasharray": dashesOf(style?.dash ?? DASHES[variant % DASHES.length], width),
  };
}

export const markerOf = ({ series, style }: PointsMark): Marker =>
  style?.marker ?? MARKERS[series.variant % SOLID_MARKERS];

export const paintOf = (color: Color, opacity = 1): Attributes => ({
  fill: solid(color),
  "fill-opacity": unlessOne(opacityOf(color) * opacity),
});

export function fillStyle({ color, variant }: Series, opacity = 1): Attributes {
  return paintOf(mix(color, WHITE, TINTS[variant % TINTS.length]), opacityOf(color) * opacity);
}

export const OVERLAID_OPACITY = 0.55;
export const AREA_OPACITY = 0.85;
export const BAND_OPACITY = 0.22;
export const BOX_OPACITY = 0.3;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function drawPoint(
  drawing: Drawing,
  { x, y }: Point,
  radius: number,
  marker: Marker,
  paint?: Attributes,
): void {
  const corners = CORNERS[marker];
  if (corners) {
    const points = corners.map((offset, index) => rounded((index % 2 === 0 ? x : y) + offset * radius));
    drawing.shape("polygon", { points: points.join(" "), ...paint });
  } else drawing.shape("circle", { cx: x, cy: y, r: radius, ...paint });
}
