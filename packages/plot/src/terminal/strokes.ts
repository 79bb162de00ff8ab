import type { ColorBar, LineMark, PointsMark } from "../chart/chart.ts";
import { type Color, colorAlong } from "../colors.ts";
import type { Dash } from "../data/style.ts";
import { scaleOf } from "../scale/axis.ts";
import { Coverage, thinPaths, visiblePaths } from "../thinning/lines.ts";
import { visibleDots } from "../thinning/points.ts";
import { unitAt } from "../thinning/surface.ts";
import { type Canvas, DOTS_ACROSS, DOTS_DOWN } from "./canvas.ts";

/** Up to this many points get four dots each, which sets them off from a line. */
const MOST_BOLD_POINTS = 100;
const MARKER_SPACING = 12;

/** Dot by dot, along a line. */
const PATTERNS: Readonly<Record<Dash, string>> = {
  solid: "-",
  dashed: "----  ",
  dotted: "- ",
  dash_dot: "---- - ",
};

function drawDot(canvas: Canvas, x: number, y: number, size: number, color: Color | undefined): void {
  const left = unitAt(x - (size - 1) / 2, canvas.fine.width - size + 1);
  const top = unitAt(y - (size - 1) / 2, canvas.fine.height - size + 1);
  for (let dot = 0; dot < size * size; dot++)
    canvas.dot(left + (dot % size), top + Math.floor(dot / size), color);
}

/** Gives the cells on the line where its marker may go, by column. */
export function drawLine(canvas: Canvas, mark: LineMark): Map<number, number> {
  const coverage = new Coverage(canvas.fine);
  const color = canvas.pen.colorOf(mark);
  for (const path of thinPaths(visiblePaths(mark.x, mark.y, canvas.fine), canvas.fine)) {
    for (let to = 0; to < path.length; to += 2) coverage.add(path, Math.max(to - 2, 0), to);
    if (path.length === 2 && mark.x.length <= MOST_BOLD_POINTS) drawDot(canvas, path[0], path[1], 2, color);
  }

  const pattern = PATTERNS[mark.style?.dash ?? "solid"];
  const rowByColumn = new Map<number, number>();
  coverage.units.forEach((isCovered, unit) => {
    if (!isCovered) return;
    const [across, down] = [unit % coverage.columns, Math.floor(unit / coverage.columns)];
    // A steep line has many dots in one column, and its gaps are counted down that.
    const isSteep = coverage.units[unit - coverage.columns] || coverage.units[unit + coverage.columns];
    if (pattern[(isSteep ? down : across) % pattern.length] === "-") canvas.dot(across, down, color);
    const column = Math.floor(across / DOTS_ACROSS);
    if (!rowByColumn.has(column)) rowByColumn.set(column, Math.floor(down / DOTS_DOWN));
  });
  return rowByColumn;
}

/** Dots cannot tell lines apart, so all but the first carry a marker now and then. */
export function markLine(
  canvas: Canvas,
  mark: LineMark,
  rowByColumn: Map<number, number>,
  turn: number,
): void {
  const { pen } = canvas;
  // Further markers would pass for points of the data.
  if (pen.isPlain(mark) || mark.style?.marker) return;
  const columns = [...rowByColumn.keys()].sort((a, b) => b - a);
  const first = columns.length > MARKER_SPACING ? (turn * 5) % MARKER_SPACING : 0;
  for (let index = first; index < columns.length; index += MARKER_SPACING) {
    const cell = { char: pen.symbolOf(mark), color: pen.colorOf(mark) };
    canvas.put(columns[index], rowByColumn.get(columns[index]) as number, cell);
  }
}

export function drawPoints(canvas: Canvas, mark: PointsMark, bar: ColorBar | undefined): void {
  const { pen, fine } = canvas;
  const size = mark.x.length <= MOST_BOLD_POINTS ? 2 : 1;
  const shareOf = bar && scaleOf(bar.axis, 0, 1);
  for (const { x, y, row } of visibleDots(mark.x, mark.y, fine, 1)) {
    const share = mark.shades && shareOf?.(mark.shades[row]);
    const color = bar && share !== undefined ? colorAlong(bar.ramp, share) : pen.colorOf(mark);
    const [column, line] = [unitAt(x / DOTS_ACROSS, canvas.width), unitAt(y / DOTS_DOWN, canvas.height)];
    if (share !== undefined && !pen.hasColor) {
      const { shades } = pen.glyphs;
      canvas.put(column, line, { char: shades[unitAt(share * shades.length, shades.length)] });
    } else if (!pen.isPlain(mark)) canvas.put(column, line, { char: pen.symbolOf(mark), color });
    else drawDot(canvas, x, y, size, color);
  }
}
