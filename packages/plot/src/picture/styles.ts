// Once the colours run out, dashes, shapes and tints tell series apart.
import type { Series } from "../chart/chart.ts";
import { type Color, mix, opacityOf, solid, WHITE } from "../colors.ts";
import { type Attributes, type Drawing, rounded } from "./drawing.ts";

const DASHES = [undefined, "6 4", "0.5 4", "7 4 0.5 4"];
const TINTS = [0, 0.55, 0.3, 0.75];

/** The corners of each shape but the circle, for a radius of 1. */
const SHAPES: readonly (readonly number[] | undefined)[] = [
  undefined,
  [0, -1.35, 1.25, 0.9, -1.25, 0.9],
  [-0.9, -0.9, 0.9, -0.9, 0.9, 0.9, -0.9, 0.9],
  [0, -1.3, 1.3, 0, 0, 1.3, -1.3, 0],
];

const unlessOne = (opacity: number): number | undefined => (opacity < 1 ? opacity : undefined);

export const strokeOf = (color: Color, width: number, opacity = 1): Attributes => ({
  fill: "none",
  stroke: solid(color),
  "stroke-opacity": unlessOne(opacityOf(color) * opacity),
  "stroke-width": width,
  "stroke-linecap": "round",
  "stroke-linejoin": "round",
});

export const lineStyle = ({ color, variant }: Series, width: number): Attributes => ({
  ...strokeOf(color, width),
  "stroke-dasharray": DASHES[variant % DASHES.length],
});

export const paintOf = (color: Color, opacity = 1): Attributes => ({
  fill: solid(color),
  "fill-opacity": unlessOne(opacityOf(color) * opacity),
});

export function fillStyle({ color, variant }: Series, opacity = 1): Attributes {
  return paintOf(mix(color, WHITE, TINTS[variant % TINTS.length]), opacityOf(color) * opacity);
}

export const OVERLAID_OPACITY = 0.55;
export const AREA_OPACITY = 0.85;
export const BOX_OPACITY = 0.3;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function drawPoint(
  drawing: Drawing,
  { x, y }: Point,
  radius: number,
  variant: number,
  paint?: Attributes,
): void {
  const corners = SHAPES[variant % SHAPES.length];
  if (corners) {
    const points = corners.map((offset, index) => rounded((index % 2 === 0 ? x : y) + offset * radius));
    drawing.shape("polygon", { points: points.join(" "), ...paint });
  } else drawing.shape("circle", { cx: x, cy: y, r: radius, ...paint });
}
