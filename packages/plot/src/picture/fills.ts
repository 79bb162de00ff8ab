import type { AreaMark, BandMark, BarsMark } from "../chart/chart.ts";
import { WHITE } from "../colors.ts";

import { clamp } from "../numbers.ts";
import type { Scale } from "../scale/axis.ts";
import { type Reach, reachOfArea, reachOfBars } from "../thinning/strips.ts";
import { type Attributes, rounded } from "./drawing.ts";
import { type Stage, tenths } from "./stage.ts";
import { AREA_OPACITY, BAND_OPACITY, fillStyle, OVERLAID_OPACITY } from "./styles.ts";

const STRIPS_PER_PIXEL = 2;
const WIDEST_BAR = 110;

/** Where two values are within the frame, the nearer to the corner first. */
export function spanOf(scale: Scale, a: number, b: number, length: number): [from: number, size: number] {
  const [from, to] = [clamp(scale(a), 0, length), clamp(scale(b), 0, length)];
  return [Math.min(from, to), Math.abs(to - from)];
}

interface Strips {
  readonly reach: Reach;
  readonly isHorizontal: boolean;
  /** Each strip has a flat top, where otherwise the outline runs from the middle of one to the next. */
  readonly isStepped: boolean;
}

function drawStrips(stage: Stage, { reach, isHorizontal, isStepped }: Strips, paint: Attributes): void {
  const { low, high, count } = reach;
  const [across, depth, length] = isHorizontal
    ? [stage.x, stage.width, stage.height]
    : [stage.y, stage.height, stage.width];
  const isFilled = (strip: number): boolean => strip >= 0 && strip < count && !Number.isNaN(low[strip]);
  const corners = (strip: number, value: number): string[] => {
    const height = tenths(clamp(across(value), 0, depth));
    const isFlat = isStepped || !isFilled(strip - 1) || !isFilled(strip + 1);
    const places = (isFlat ? [strip, strip + 1] : [strip + 0.5]).map((place) =>
      rounded((place * length) / count),
    );
    return places.map((place) => (isHorizontal ? `${height} ${place}` : `${place} ${height}`));
  };
  const outlines: string[] = [];
  for (let strip = 0; strip < count; strip++) {
    const run: number[] = [];
    while (isFilled(strip)) run.push(strip++);
    if (run.length === 0) continue;
    const there = run.flatMap((each) => corners(each, high[each]));
    const back = run.flatMap((each) => corners(each, low[each])).reverse();
    outlines.push(`M${there.join(" ")} ${back.join(" ")}z`);
  }
  stage.drawing.path(outlines, paint);
}

export function drawArea(stage: Stage, mark: AreaMark | BandMark): void {
  const reach = reachOfArea(mark, (x) => stage.x(x) * STRIPS_PER_PIXEL, stage.width * STRIPS_PER_PIXEL);
  const paint = fillStyle(mark.series, mark.kind === "band" ? BAND_OPACITY : AREA_OPACITY);
  drawStrips(stage, { reach, isHorizontal: false, isStepped: false }, paint);
}

/** Bars thinner than a pixel would fade away, so each pixel shows the reach of all that are in it. */
function drawThinBars(stage: Stage, mark: BarsMark, paint: Attributes): void {
  const { isHorizontal } = mark;
  const reach = isHorizontal
    ? reachOfBars(mark, stage.y, stage.height)
    : reachOfBars(mark, stage.x, stage.width);
  drawStrips(stage, { reach, isHorizontal, isStepped: true }, paint);
}

export function drawBars(stage: Stage, mark: BarsMark): void {
  const { drawing } = stage;
  const { start, end, base, tip, isHorizontal, areBins } = mark;
  const paint = fillStyle(mark.series, mark.isOverlaid ? OVERLAID_OPACITY : 1);
  const [along, length] = isHorizontal ? [stage.y, stage.height] : [stage.x, stage.width];
  const [across, depth] = isHorizontal ? [stage.x, stage.width] : [stage.y, stage.height];
  const thickness = Math.abs(along(end[0]) - along(start[0]));
  if (thickness < 1) {
    drawThinBars(stage, mark, paint);
    return;
  }
  const edge = areBins && thickness > 4 ? { stroke: WHITE, "stroke-width": 0.6 } : {};
  drawing.group({ ...paint, ...edge }, () => {
    for (let bar = 0; bar < tip.length; bar++) {
      const [from, whole] = spanOf(along, start[bar], end[bar], length);
      const size = areBins ? whole : Math.min(whole, WIDEST_BAR);
      const place = from + (whole - size) / 2;
      const [foot, reach] = spanOf(across, base[bar], tip[bar], depth);
      if (size === 0 || reach === 0) continue;
      const area = isHorizontal
        ? { x: foot, y: place, width: reach, height: size }
        : { x: place, y: foot, width: size, height: reach };
      // An edge would hide a bin that is only just above zero.
      drawing.rectangle(area, areBins && reach < 2 ? { stroke: "none" } : {});
    }
  });
}
