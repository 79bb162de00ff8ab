import { isWithin, type Surface, unitAt } from "./surface.ts";

/** A point in view, which may stand for others next to it. */
export interface Dot {
  readonly x: number;
  readonly y: number;
  readonly row: number;
  count: number;
}

/** With a `grain`, only the first point in each square of that size is kept. */
export function visibleDots(xs: Float64Array, ys: Float64Array, surface: Surface, grain?: number): Dot[] {
  const { width, height } = surface;
  const dots: Dot[] = [];
  const bySquare = new Map<number, Dot>();
  for (let row = 0; row < xs.length; row++) {
    const x = surface.x(xs[row]);
    const y = surface.y(ys[row]);
    if (!isWithin(x, width) || !isWithin(y, height)) continue;
    if (grain === undefined) {
      dots.push({ x, y, row, count: 1 });
      continue;
    }
    const square =
      unitAt(y / grain, height / grain) * Math.ceil(width / grain) + unitAt(x / grain, width / grain);
    const known = bySquare.get(square);
    if (known) known.count++;
    else bySquare.set(square, { x, y, row, count: 1 });
  }
  return grain === undefined ? dots : [...bySquare.values()];
}
