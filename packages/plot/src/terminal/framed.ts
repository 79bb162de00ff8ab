import { type AreaMark, type BarsMark, type Chart, type Mark, marksOfKind } from "../chart/chart.ts";
import { finite } from "../numbers.ts";
import { type Axis, scaleOf } from "../scale/axis.ts";
import { displayText } from "../text/display.ts";
import { cellWidth } from "../text/width.ts";
import { drawGuides, drawTexts } from "./annotations.ts";
import { drawBoxes } from "./boxes.ts";
import { Canvas } from "./canvas.ts";
import { drawCells } from "./cells.ts";
import { drawFills } from "./fills.ts";
import { drawBand, drawErrors } from "./intervals.ts";
import type { Cell, Pen } from "./pen.ts";
import { drawLine, drawPoints, markLine } from "./strokes.ts";
import { bottomTicks, centredLine, labelLines, type Ruler, ruleCells } from "./x-axis.ts";
import { type RowAxis, rowAxis } from "./y-axis.ts";

export interface Room {
  readonly width: number;
  readonly height: number;
}

const FEWEST_ROWS = 4;
const WIDEST_SLOT = 24;
const TALLEST_SLOT = 3;

const isFill = (mark: Mark): mark is BarsMark | AreaMark => mark.kind === "bars" || mark.kind === "area";

/** A whole number of cells for each bar, bin or category, so that all are alike, or 0 if there is none. */
function evenLength({ slot, low, high }: Axis, length: number, largestSlot: number): number {
  const slots = slot === undefined ? 0 : (high - low) / slot;
  const count = Math.round(slots);
  if (!(count >= 1) || Math.abs(slots - count) > 0.25) return 0;
  return Math.min(Math.floor(length / count), largestSlot) * count;
}

/** Bars at numbers or dates get the half gaps at the ends that categories have. */
function inWholeSlots(axis: Axis): Axis {
  const { low, high, slot = 0 } = axis;
  const spare = (Math.ceil((high - low) / slot - 1e-6) * slot - (high - low)) / 2;
  return axis.padsLow && spare > 0 ? { ...axis, low: finite(low - spare), high: finite(high + spare) } : axis;
}

function rulerOf({ x, marks }: Chart, left: number, width: number): Ruler {
  const even = evenLength(x, width - left, WIDEST_SLOT);
  // Uneven bars would mislead, but in a heatmap of many columns nobody sees it.
  const columns = even >= (width - left) * (marks[0]?.kind === "cells" ? 0.75 : 0.3) ? even : width - left;
  const inset = x.slot === undefined ? 0.25 : 0;
  return { scale: scaleOf(inWholeSlots(x), inset, columns - inset), left, columns, width };
}

function drawMarks(canvas: Canvas, chart: Chart, baseline: number | undefined): void {
  const { marks, colorBar } = chart;
  for (const cells of marksOfKind(marks, "cells")) if (colorBar) drawCells(canvas, cells, colorBar);
  drawFills(canvas, marks.filter(isFill), baseline);
  for (const boxes of marksOfKind(marks, "boxes")) drawBoxes(canvas, boxes);
  for (const band of marksOfKind(marks, "band")) drawBand(canvas, band);
  drawGuides(canvas, chart.guides, canvas.height - Number(baseline !== undefined && baseline < 1));
  for (const errors of marksOfKind(marks, "errors")) drawErrors(canvas, errors);
  const levels = marksOfKind(marks, "contours").flatMap((contours) => contours.levels);
  for (const { line } of levels) drawLine(canvas, line);
  // A cell has one colour, and a point that loses it is harder to see than a bit of a line.
  const lines = marksOfKind(marks, "line").map((line) => ({ line, cells: drawLine(canvas, line) }));
  for (const points of marksOfKind(marks, "points")) drawPoints(canvas, points, colorBar);
  lines.forEach(({ line, cells }, turn) => {
    markLine(canvas, line, cells, turn);
  });
  drawTexts(canvas, chart, levels);
}

interface Frame {
  readonly rows: number;
  readonly side: RowAxis;
  readonly ruler: Ruler;
  readonly footer: readonly string[];
  readonly rule: readonly Cell[];
}

/** `height` is that of the frame, its rule and the labels under it. */
function frameOf(pen: Pen, chart: Chart, { width, height }: Room, standsOnRule: boolean): Frame {
  const fit = (labelCount: number): Frame => {
    const above = Math.max(height - labelCount - 1, 1);
    const rows = standsOnRule ? above + 1 : evenLength(chart.y, above, TALLEST_SLOT) || above;
    const side = rowAxis(chart.y, rows);
    const labelWidth = Math.min(pen.text.widest([...side.labels.values()]), Math.floor(width * 0.4));
    const ruler = rulerOf(chart, labelWidth + 2, width);
    const ticks = bottomTicks(pen, chart.x, ruler);
    const footer = labelLines(pen, ticks, ruler).slice(0, labelCount);
    return { rows, side, ruler, footer, rule: ruleCells(pen, ticks, ruler) };
  };
  const frame = fit(chart.x.kind === "time" && height > FEWEST_ROWS ? 2 : 1);
  return frame.footer.length === 2 ? frame : fit(1);
}

/** Any chart, between a y axis at the left and an x axis below. */
export function framedLines(pen: Pen, chart: Chart, { width, height }: Room): string[] {
  const { glyphs } = pen;
  const { x, y } = chart;
  const yTitle = y.title && height > FEWEST_ROWS + 4 ? [pen.text.shorten(displayText(y.title), width)] : [];
  const hasXTitle = Boolean(x.title) && height > FEWEST_ROWS + 3;
  const rises = chart.marks.some((mark) => isFill(mark) && !(mark.kind === "bars" && mark.isHorizontal));
  const standsOnRule = rises && !y.padsLow && y.low >= 0 && !y.isReversed && y.slot === undefined;
  const room = { width, height: height - yTitle.length - Number(hasXTitle) };
  const { rows, side, ruler, footer, rule } = frameOf(pen, chart, room, standsOnRule);

  const canvas = new Canvas(pen, ruler.columns, rows, ruler.scale, side.scale);
  const zero = rises && !y.isLog && y.low <= 0 && y.high >= 0 ? rows - side.scale(0) : undefined;
  const baseline = standsOnRule ? 0.5 : zero;
  if (baseline !== undefined) {
    const level = standsOnRule ? rule : rule.map(() => ({ char: glyphs.level }));
    for (const [column, cell] of level.entries()) canvas.put(column, Math.floor(rows - baseline), cell);
  }
  drawMarks(canvas, chart, baseline);
  if (chart.isEmpty)
    canvas.rows[Math.floor(rows / 2)] = [
      { char: centredLine(pen, "no data", { left: 0, columns: ruler.columns, width: ruler.columns }) },
    ];

  const body = standsOnRule ? canvas.rows : [...canvas.rows, rule];
  const lines = body.map((cells, row) => {
    const label = pen.text.shorten(side.labels.get(row) ?? "", ruler.left - 2);
    const tick = side.labels.has(row) ? glyphs.leftTick : glyphs.upright;
    const margin = `${" ".repeat(ruler.left - 2 - cellWidth(label))}${label} `;
    return margin + (row === body.length - 1 ? glyphs.corner : tick) + pen.line(cells);
  });
  return [...yTitle, ...lines, ...footer, ...(hasXTitle ? [centredLine(pen, x.title ?? "", ruler)] : [])];
}
