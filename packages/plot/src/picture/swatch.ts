import type { SeriesMark } from "../chart/chart.ts";
import { type Drawing, rounded } from "./drawing.ts";
import {
  AREA_OPACITY,
  BAND_OPACITY,
  BOX_OPACITY,
  drawPoint,
  fillStyle,
  lineStyle,
  markerOf,
  OVERLAID_OPACITY,
  type Point,
  paintOf,
  strokeOf,
} from "./styles.ts";

const SIDE = 11;
const THICKEST_LINE = 4;

/** A sample of a mark for the legend, from `x` rightwards and centred on `y`. */
export function drawSwatch(
  drawing: Drawing,
  mark: SeriesMark,
  { x, y, width }: Point & { width: number },
): void {
  const { series } = mark;
  const square = { x: x + (width - SIDE) / 2, y: y - SIDE / 2, width: SIDE, height: SIDE };
  switch (mark.kind) {
    case "line": {
      const style = { ...mark.style, lineWidth: Math.min(mark.style?.lineWidth ?? 2, THICKEST_LINE) };
      drawing.path([`M${rounded(x + 1)} ${rounded(y)}h${width - 2}`], lineStyle({ ...mark, style }, 2));
      break;
    }
    case "points":
      drawPoint(drawing, { x: x + width / 2, y }, 3.5, markerOf(mark), paintOf(series.color));
      break;
    case "area":
      drawing.rectangle(square, fillStyle(series, AREA_OPACITY));
      break;
    case "band":
      drawing.rectangle({ ...square, x, width }, fillStyle(series, BAND_OPACITY));
      break;
    case "bars":
      drawing.rectangle(square, fillStyle(series, mark.isOverlaid ? OVERLAID_OPACITY : 1));
      break;
    case "boxes":
      drawing.rectangle(square, { ...strokeOf(series.color, 1.2), ...fillStyle(series, BOX_OPACITY) });
      break;
  }
}
