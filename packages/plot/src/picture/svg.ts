import { type Chart, type Mark, marksOfKind } from "../chart/chart.ts";
import { WHITE } from "../colors.ts";
import { type Axis, scaleOf } from "../scale/axis.ts";
import { displayText } from "../text/display.ts";
import { drawBoxes } from "./boxes.ts";
import { drawCells } from "./cells.ts";
import { Drawing, rounded } from "./drawing.ts";
import { drawArea, drawBars } from "./fills.ts";
import { HEADING, LABEL, TITLE } from "./fonts.ts";
import { EDGE, GAP, type Layout, layOut, SIDE_GAP, type Size } from "./layout.ts";
import { type Stage, shader } from "./stage.ts";
import { drawLine, drawPoints } from "./strokes.ts";

const GRID = { fill: "none", stroke: "#e6e6e6" };
const RULE = { fill: "none", stroke: "#808080" };
const TICK_LENGTH = 4;

export interface Picture {
  readonly svg: string;
  readonly title: string;
  /** Characters that our font cannot draw. */
  readonly lacking: readonly string[];
}

const hasBars = (marks: readonly Mark[], isHorizontal: boolean): boolean =>
  marksOfKind(marks, "bars").some((bars) => bars.isHorizontal === isHorizontal);

function drawGrid({ drawing, width, height, x, y }: Stage, layout: Layout, marks: readonly Mark[]): void {
  // Lines along bars and boxes would add nothing.
  const isPlain = (axis: Axis, areFilled: boolean): boolean =>
    areFilled || (axis.kind === "category" && axis === layout.x);
  const upright = isPlain(layout.x, hasBars(marks, false)) ? [] : layout.xLabels.ticks;
  const level = isPlain(layout.y, hasBars(marks, true)) ? [] : layout.yLabels.ticks;
  drawing.path(
    [
      ...upright.map(({ value }) => `M${rounded(x(value))} 0V${height}`),
      ...level.map(({ value }) => `M0 ${rounded(y(value))}H${width}`),
    ],
    GRID,
  );
}

function drawRules({ drawing, width, height, x, y }: Stage, layout: Layout, marks: readonly Mark[]): void {
  const crossesZero = ({ low, high }: Axis): boolean => low < 0 && high > 0;
  drawing.path(
    [
      `M0 0V${height}H${width}`,
      ...layout.xLabels.ticks.map(({ value }) => `M${rounded(x(value))} ${height}v${TICK_LENGTH}`),
      ...layout.yLabels.ticks.map(({ value }) => `M0 ${rounded(y(value))}h${-TICK_LENGTH}`),
      hasBars(marks, false) && crossesZero(layout.y) ? `M0 ${rounded(y(0))}H${width}` : "",
      hasBars(marks, true) && crossesZero(layout.x) ? `M${rounded(x(0))} 0V${height}` : "",
    ],
    RULE,
  );
}

function drawMarks(stage: Stage, marks: readonly Mark[]): void {
  const [onLines, scattered] = (["line", "points"] as const).map((kind) =>
    marksOfKind(marks, kind).reduce((total, { x }) => total + x.length, 0),
  );
  for (const mark of marks) {
    if (mark.kind === "line") drawLine(stage, mark, onLines);
    else if (mark.kind === "points") drawPoints(stage, mark, scattered);
    else if (mark.kind === "area") drawArea(stage, mark);
    else if (mark.kind === "bars") drawBars(stage, mark);
    else if (mark.kind === "boxes") drawBoxes(stage, mark);
    else drawCells(stage, mark);
  }
}

function drawFrame(drawing: Drawing, chart: Chart, layout: Layout): void {
  const { x: left, y: top, width, height } = layout.frame;
  const [x, y] = [scaleOf(layout.x, 0, width), scaleOf(layout.y, height, 0)];
  const stage: Stage = { drawing, width, height, x, y, shadeOf: shader(chart.colorBar) };
  drawing.group({ transform: `translate(${left} ${top})` }, () => {
    if (chart.isEmpty) drawing.text("no data", LABEL, { x: width / 2, y: height / 2, anchor: "middle" });
    else if (chart.marks[0].kind !== "cells") drawGrid(stage, layout, chart.marks);
    drawing.group({ class: "marks" }, () => drawMarks(stage, chart.marks));
    drawRules(stage, layout, chart.marks);
  });
}

function drawSurroundings(drawing: Drawing, layout: Layout, size: Size): void {
  const { frame, title, xTitle, legend, colorBar } = layout;
  const titleLeft = frame.x + TITLE.widest(title) <= size.width - EDGE ? frame.x : EDGE;
  drawing.lines(title, TITLE, { x: titleLeft, y: EDGE + TITLE.lineHeight / 2 });
  layout.xLabels.draw(drawing, frame);
  layout.yLabels.draw(drawing, frame);
  const underLabels = frame.y + frame.height + layout.xLabels.depth + GAP / 2 + HEADING.lineHeight / 2;
  drawing.lines(xTitle, HEADING, { x: frame.x + frame.width / 2, y: underLabels, anchor: "middle" });
  const besideLabels =
    frame.x - layout.yLabels.depth - GAP - (layout.yTitle.length - 0.5) * HEADING.lineHeight;
  drawing.lines(layout.yTitle, HEADING, {
    x: besideLabels,
    y: frame.y + frame.height / 2,
    anchor: "middle",
    angle: 90,
  });

  const right = frame.x + frame.width + SIDE_GAP;
  colorBar?.draw(drawing, right, frame.y);
  if (legend?.side === "top") legend.draw(drawing, frame.x, frame.y - GAP / 2 - legend.depth);
  else legend?.draw(drawing, colorBar ? right + colorBar.width + SIDE_GAP : right, frame.y);
}

export function pictureOf(chart: Chart, size: Size): Picture {
  const layout = layOut(chart, size);
  const drawing = new Drawing();
  drawing.rectangle({ x: 0, y: 0, ...size }, { fill: WHITE });
  drawFrame(drawing, chart, layout);
  drawSurroundings(drawing, layout, size);
  const title = displayText(chart.title ?? "") || "Plot";
  return { svg: drawing.toSvg(size.width, size.height, title), title, lacking: [...drawing.lacking] };
}
