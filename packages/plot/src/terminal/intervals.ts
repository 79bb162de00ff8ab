import type { BandMark, ErrorsMark } from "../chart/chart.ts";
import { visibleStems } from "../thinning/errors.ts";
import { reachOfArea } from "../thinning/strips.ts";
import { isWithin, unitAt } from "../thinning/surface.ts";
import type { Canvas } from "./canvas.ts";

export function drawBand(canvas: Canvas, mark: BandMark): void {
  const { pen, width, height } = canvas;
  const cell = { char: pen.glyphs.shades[1], color: pen.colorOf(mark) };
  const { low, high } = reachOfArea(mark, canvas.x, width);
  for (let column = 0; column < width; column++) {
    const [top, bottom] = [canvas.y(low[column]), canvas.y(high[column])].sort((a, b) => a - b);
    if (!(bottom >= 0 && top <= height)) continue;
    for (let row = unitAt(top, height); row <= unitAt(bottom, height); row++) canvas.put(column, row, cell);
  }
}

export function drawErrors(canvas: Canvas, mark: ErrorsMark): void {
  const { glyphs } = canvas.pen;
  const { isHorizontal } = mark;
  const color = mark.areOnBars ? undefined : canvas.pen.colorOf(mark);
  const [length, depth] = isHorizontal ? [canvas.height, canvas.width] : [canvas.width, canvas.height];
  const [shaft, ends] = isHorizontal ? [glyphs.level, glyphs.whiskerEnds] : [glyphs.upright, glyphs.stemEnds];
  for (const { at, from, to } of visibleStems(mark, canvas)) {
    const [place, first, last] = [unitAt(at, length), unitAt(from, depth), unitAt(to, depth)];
    // One that is within a cell would only hide its point.
    if (first === last) continue;
    for (let unit = first; unit <= last; unit++) {
      let char = shaft;
      if (unit === first && isWithin(from, depth)) char = ends[0];
      if (unit === last && isWithin(to, depth)) char = ends[1];
      if (isHorizontal) canvas.put(unit, place, { char, color });
      else canvas.put(place, unit, { char, color });
    }
  }
}
