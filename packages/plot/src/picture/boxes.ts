import { outliersOf } from "../chart/boxes.ts";
import type { Box, BoxesMark } from "../chart/chart.ts";
import { clamp } from "../numbers.ts";
import { visibleDots } from "../thinning/points.ts";
import { isWithin } from "../thinning/surface.ts";
import { rounded } from "./drawing.ts";
import { spanOf } from "./fills.ts";
import type { Stage } from "./stage.ts";
import { BOX_OPACITY, drawPoint, fillStyle, strokeOf } from "./styles.ts";

const WIDEST_BOX = 70;

function drawBox(stage: Stage, box: Box, { series }: BoxesMark): void {
  const { drawing, height } = stage;
  const centre = stage.x((box.start + box.end) / 2);
  const width = clamp((stage.x(box.end) - stage.x(box.start)) * 0.88, 1, WIDEST_BOX);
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
  for (const box of boxes) drawBox(stage, box, mark);
  const { x, y } = outliersOf(boxes);
  stage.drawing.group(fillStyle(series, 0.7), () => {
    for (const dot of visibleDots(x, y, stage, 1))
      drawPoint(stage.drawing, dot, clamp(thickness / 4, 1, 2.5), "circle");
  });
}
