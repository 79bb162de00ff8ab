import type { AreaMark, BarsMark, SeriesMark } from "../chart/chart.ts";
import { type Reach, reachOfArea, reachOfBars } from "../thinning/strips.ts";
import type { Canvas } from "./canvas.ts";
import type { Cell, Pen } from "./pen.ts";

const EIGHTHS = 8;

export interface Run {
  /** In cells, upwards or rightwards. */
  readonly from: number;
  readonly to: number;
  readonly isHorizontal: boolean;
}

/** Fills a run of `cells`, to an eighth of a cell where the blocks allow. */
export function fillRun(
  cells: (Cell | undefined)[],
  { from, to, isHorizontal }: Run,
  mark: SeriesMark,
  pen: Pen,
): void {
  const { glyphs } = pen;
  const color = pen.colorOf(mark);
  const [partial, farHalf] = isHorizontal
    ? [glyphs.growing, glyphs.rightHalf]
    : [glyphs.rising, glyphs.upperHalf];
  const isSolid = !pen.hasPatterns;
  for (let index = Math.max(Math.floor(from), 0); index < Math.min(to, cells.length); index++) {
    const [start, end] = [Math.max(from - index, 0), Math.min(to - index, 1)];
    const isWhole = end - start > 1 - 0.5 / EIGHTHS;
    const under = cells[index];
    const isOnly = to - from < 1 && Math.floor((from + to) / 2) === index;
    if (isWhole || (!isSolid && start <= 0.5 && end > 0.5))
      cells[index] = { char: pen.symbolOf(mark), color };
    else if (!isSolid) {
      if (isOnly && !under) cells[index] = { char: partial[1], color };
    } else if (start === 0) {
      const eighths = Math.max(Math.round(end * EIGHTHS), isOnly ? 1 : 0);
      if (eighths > 0) cells[index] = { char: partial[eighths], color, background: fullColorOf(under, pen) };
    } else if (under && pen.hasColor && !pen.isAscii && partial.includes(under.char)) {
      // On a stack, the series below has drawn the near part of this cell.
      if (end > (1 + start) / 2) cells[index] = { ...under, background: color };
    } else if (end - start >= 0.25 || (isOnly && !under)) {
      cells[index] = { char: end - start > 0.75 ? pen.symbolOf(mark) : farHalf, color };
    }
  }
}

const fullColorOf = (cell: Cell | undefined, pen: Pen): Cell["color"] =>
  cell?.char === pen.glyphs.fills[0] ? cell.color : undefined;

/** Zero runs through the middle of a row, which is left to the line that marks it. */
function clearOfZero(from: number, to: number, zero: number): { from: number; to: number } {
  const row = Math.floor(zero);
  const least = 1 / EIGHTHS;
  if (from >= zero)
    return { from: Math.max(from, row + 1), to: Math.max(to, from === zero ? row + 1 + least : to) };
  if (to <= zero) return { from: Math.min(from, to === zero ? row - least : from), to: Math.min(to, row) };
  return { from, to };
}

interface Filling {
  readonly mark: BarsMark | AreaMark;
  readonly reach: Reach;
}

/** `baseline` is the place of the row that bars stand on, if there is one. */
export function drawFills(
  canvas: Canvas,
  marks: readonly (BarsMark | AreaMark)[],
  baseline: number | undefined,
): void {
  const isHorizontal = marks.some((mark) => mark.kind === "bars" && mark.isHorizontal);
  const [along, count] = isHorizontal ? [canvas.y, canvas.height] : [canvas.x, canvas.width];
  const length = isHorizontal ? canvas.width : canvas.height;
  const placeOf = (value: number): number => (isHorizontal ? canvas.x(value) : length - canvas.y(value));
  const fillings = marks.map(
    (mark): Filling => ({
      mark,
      reach: mark.kind === "bars" ? reachOfBars(mark, along, count) : reachOfArea(mark, along, count),
    }),
  );
  const areOverlaid = marks.some((mark) => mark.kind === "bars" && mark.isOverlaid);
  for (let strip = 0; strip < count; strip++) {
    const here = fillings.filter(({ reach }) => reach.low[strip] < reach.high[strip]);
    // Blocks are opaque, so the shorter bar goes in front.
    if (areOverlaid) here.sort((a, b) => b.reach.high[strip] - a.reach.high[strip]);
    const cells = new Array<Cell | undefined>(length).fill(undefined);
    for (const { mark, reach } of here) {
      const ends = [reach.low[strip], reach.high[strip]].map(placeOf).sort((a, b) => a - b);
      const floor = baseline !== undefined && baseline < 1 ? baseline : Number.NEGATIVE_INFINITY;
      if (ends[1] <= floor) continue;
      const [from, to] = [Math.max(ends[0], floor), ends[1]];
      const run = baseline === undefined ? { from, to } : clearOfZero(from, to, baseline);
      fillRun(cells, { ...run, isHorizontal }, mark, canvas.pen);
    }
    cells.forEach((cell, index) => {
      if (cell && isHorizontal) canvas.put(index, strip, cell);
      else if (cell) canvas.put(strip, length - 1 - index, cell);
    });
  }
}
