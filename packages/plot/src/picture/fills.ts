import { barsBetween, outliersOf } from "../chart/boxes.ts";
import type { AreaMark, BarsMark, Box, BoxesMark } from "../chart/chart.ts";
import { WHITE } from "../colors.ts";
import { MOST_POINTS_DRAWN } from "../limits.ts";
import { clamp } from "../numbers.ts";
import type { Scale } from "../scale/axis.ts";
import { visibleDots } from "../thinning/points.ts";
import { type Reach, reachOfArea, reachOfBars } from "../thinning/strips.ts";
import { isWithin } from "../thinning/surface.ts";
import { type Attributes, rounded } from "./drawing.ts";
import { type Stage, tenths } from "./stage.ts";
import { AREA_OPACITY, BOX_OPACITY, drawPoint, fillStyle, OVERLAID_OPACITY, strokeOf } from "./styles.ts";

const STRIPS_PER_PIXEL = 2;
const WIDEST_BAR = 110;
const WIDEST_BOX = 70;

/** Where two values are within the frame, the nearer to the corner first. */
function spanOf(scale: Scale, a: number, b: number, length: number): [from: number, size: number] {
  const [from, to] = [clamp(scale(a), 0, length), clamp(scale(b), 0, length)];
  return [Math.min(from, to), Math.abs(to - from)];
}

/** Fills what a mark reaches in each strip of half a pixel. */
function drawStrips(
  stage: Stage,
  lieFlat: boolean,
  reachAt: (scale: Scale, count: number) => Reach,
  paint: Attributes,
): void {
  const [along, length, across, depth] = lieFlat
    ? [stage.y, stage.height, stage.x, stage.width]
    : [stage.x, stage.width, stage.y, stage.height];
  const { low, high, count } = reachAt((value) => along(value) * STRIPS_PER_PIXEL, length * STRIPS_PER_PIXEL);
  const corners = (strip: number, value: number): string[] => {
    const height = tenths(clamp(across(value), 0, depth));
    const isFirst = Number.isNaN(low[strip - 1] ?? Number.NaN);
    const isLast = Number.isNaN(low[strip + 1] ?? Number.NaN);
    const places = isFirst || isLast ? [strip, strip + 1] : [strip + 0.5];
    return places
      .map((place) => place / STRIPS_PER_PIXEL)
      .map((at) => (lieFlat ? `${height} ${at}` : `${at} ${height}`));
  };
  const outlines: string[] = [];
  for (let strip = 0; strip < count; strip++) {
    const run: number[] = [];
    while (strip < count && !Number.isNaN(low[strip])) run.push(strip++);
    if (run.length === 0) continue;
    const there = run.flatMap((each) => corners(each, high[each]));
    const back = run.flatMap((each) => corners(each, low[each])).reverse();
    outlines.push(`M${there.join(" ")} ${back.join(" ")}z`);
  }
  stage.drawing.path(outlines, paint);
}

export function drawArea(stage: Stage, mark: AreaMark): void {
  drawStrips(
    stage,
    false,
    (scale, count) => reachOfArea(mark, scale, count),
    fillStyle(mark.series, AREA_OPACITY),
  );
}

export function drawBars(stage: Stage, mark: BarsMark): void {
  const { drawing } = stage;
  const { start, end, base, tip, isHorizontal, areBins } = mark;
  const paint = fillStyle(mark.series, mark.isOverlaid ? OVERLAID_OPACITY : 1);
  const [along, length] = isHorizontal ? [stage.y, stage.height] : [stage.x, stage.width];
  const [across, depth] = isHorizontal ? [stage.x, stage.width] : [stage.y, stage.height];
  const thickness = Math.abs(along(end[0]) - along(start[0]));
  // Bars thinner than a pixel would fade away.
  if (thickness < 1 || tip.length > MOST_POINTS_DRAWN) {
    drawStrips(stage, isHorizontal, (scale, count) => reachOfBars(mark, scale, count), paint);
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

function drawBox(stage: Stage, box: Box, { series }: BoxesMark): void {
  const { drawing, height } = stage;
  const centre = stage.x((box.start + box.end) / 2);
  const width = Math.min((stage.x(box.end) - stage.x(box.start)) * 0.88, WIDEST_BOX);
  const weight = clamp(width / 8, 0.4, 1.2);
  const bar = (value: number, size: number): string[] =>
    isWithin(stage.y(value), height)
      ? [`M${rounded(centre - size / 2)} ${rounded(stage.y(value))}h${rounded(size)}`]
      : [];
  const whisker = (from: number, to: number): string[] => {
    const [top, size] = spanOf(stage.y, from, to, height);
    return size > 0 ? [`M${rounded(centre)} ${rounded(top)}v${rounded(size)}`, ...bar(to, width / 2.5)] : [];
  };
  const line = strokeOf(series.color, weight);
  drawing.path(
    [...whisker(box.lowQuartile, box.lowWhisker), ...whisker(box.highQuartile, box.highWhisker)],
    line,
  );
  const [y, size] = spanOf(stage.y, box.lowQuartile, box.highQuartile, height);
  if (size > 0) {
    drawing.rectangle(
      { x: centre - width / 2, y, width, height: size },
      { ...line, ...fillStyle(series, BOX_OPACITY) },
    );
  }
  drawing.path(bar(box.median, width), { ...strokeOf(series.color, weight * 2), "stroke-linecap": "butt" });
}

export function drawBoxes(stage: Stage, mark: BoxesMark): void {
  const { boxes, series } = mark;
  const thickness = stage.x(boxes[0].end) - stage.x(boxes[0].start);
  if (boxes.length > stage.width * STRIPS_PER_PIXEL) drawSliverBoxes(stage, mark);
  else for (const box of boxes) drawBox(stage, box, mark);
  const { x, y } = outliersOf(boxes);
  stage.drawing.group(fillStyle(series, 0.7), () => {
    for (const dot of visibleDots(x, y, stage, 1))
      drawPoint(stage.drawing, dot, clamp(thickness / 4, 1, 2.5), 0);
  });
}

/** Boxes that are narrower than a pixel become two bands: whisker to whisker, and quartile to quartile. */
function drawSliverBoxes(stage: Stage, mark: BoxesMark): void {
  for (const band of [
    barsBetween(mark, "lowWhisker", "highWhisker"),
    barsBetween(mark, "lowQuartile", "highQuartile"),
  ]) {
    drawStrips(stage, false, (scale, count) => reachOfBars(band, scale, count), fillStyle(mark.series, 0.5));
  }
}
