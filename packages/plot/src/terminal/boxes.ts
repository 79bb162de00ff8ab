import { bodiesOf, outliersOf } from "../chart/boxes.ts";
import type { BoxesMark } from "../chart/chart.ts";
import { clamp } from "../numbers.ts";
import { visibleDots } from "../thinning/points.ts";
import { reachOfBars } from "../thinning/strips.ts";
import { isWithin, unitAt } from "../thinning/surface.ts";
import type { Canvas } from "./canvas.ts";

export function drawBoxes(canvas: Canvas, mark: BoxesMark): void {
  const { pen, width, height } = canvas;
  const { glyphs } = pen;
  const color = pen.colorOf(mark);
  const fill = (column: number, a: number, b: number, char: string): void => {
    const [top, bottom] = [canvas.y(a), canvas.y(b)].sort((first, second) => first - second);
    if (!(bottom >= 0 && top <= height)) return;
    for (let row = unitAt(top, height); row <= unitAt(bottom, height); row++)
      canvas.put(column, row, { char, color });
  };
  const centreOf = (start: number, end: number): number => unitAt(canvas.x((start + end) / 2), width);
  for (const box of mark.boxes)
    fill(centreOf(box.start, box.end), box.lowWhisker, box.highWhisker, glyphs.upright);
  const { low, high } = reachOfBars(bodiesOf(mark), canvas.x, width);
  const body = pen.isPlain(mark) ? glyphs.box : pen.symbolOf(mark);
  for (let column = 0; column < width; column++) fill(column, low[column], high[column], body);
  for (const { start, end, median } of mark.boxes) {
    if (!isWithin(canvas.y(median), height)) continue;
    const reach = clamp((canvas.x(end) - canvas.x(start)) / 2 - 0.5, 0, width);
    const centre = canvas.x((start + end) / 2);
    for (let column = unitAt(centre - reach, width); column <= unitAt(centre + reach, width); column++) {
      fill(column, median, median, glyphs.levelMedian);
    }
  }
  const outliers = outliersOf(mark.boxes);
  for (const { x, y } of visibleDots(outliers.x, outliers.y, canvas, 1)) {
    const [column, row] = [unitAt(x, width), unitAt(y, height)];
    const isFree = [undefined, glyphs.upright].includes(canvas.rows[row][column]?.char);
    if (isFree) canvas.put(column, row, { char: glyphs.outlier, color });
  }
}
