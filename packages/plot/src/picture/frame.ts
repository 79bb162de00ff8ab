// The inside of one frame, and its rules.
import { type Mark, marksOfKind } from "../chart/chart.ts";
import { type Axis, scaleOf } from "../scale/axis.ts";
import { minorTicks } from "../scale/ticks.ts";
import { drawAnnotations } from "./annotations.ts";
import { drawBoxes } from "./boxes.ts";
import { drawCells } from "./cells.ts";
import { drawContours } from "./contours.ts";
import { type Drawing, rounded } from "./drawing.ts";
import { drawErrors } from "./errors.ts";
import { drawArea, drawBars } from "./fills.ts";
import { LABEL } from "./fonts.ts";
import type { Panel } from "./layout.ts";
import { type Stage, shader } from "./stage.ts";
import { drawLine, drawPoints } from "./strokes.ts";

const GRID = { fill: "none", stroke: "#e6e6e6" };
const RULE = { fill: "none", stroke: "#808080" };
const TICK_LENGTH = 4;
const MINOR_TICK_LENGTH = 2.5;

const hasBars = (marks: readonly Mark[], isHorizontal: boolean): boolean =>
  marksOfKind(marks, "bars").some((bars) => bars.isHorizontal === isHorizontal);

function drawGrid({ drawing, width, height, x, y }: Stage, panel: Panel, marks: readonly Mark[]): void {
  // Lines along bars and boxes would add nothing.
  const isPlain = (axis: Axis, areFilled: boolean): boolean =>
    areFilled || (axis.kind === "category" && axis === panel.x);
  const upright = isPlain(panel.x, hasBars(marks, false)) ? [] : panel.xLabels.ticks;
  const level = isPlain(panel.y, hasBars(marks, true)) ? [] : panel.yLabels.ticks;
  drawing.path(
    [
      ...upright.map(({ value }) => `M${rounded(x(value))} 0V${height}`),
      ...level.map(({ value }) => `M0 ${rounded(y(value))}H${width}`),
    ],
    GRID,
  );
}

function drawRules({ drawing, width, height, x, y }: Stage, panel: Panel, marks: readonly Mark[]): void {
  const crossesZero = ({ low, high }: Axis): boolean => low < 0 && high > 0;
  drawing.path(
    [
      `M0 0V${height}H${width}`,
      ...panel.xLabels.ticks.map(({ value }) => `M${rounded(x(value))} ${height}v${TICK_LENGTH}`),
      ...panel.yLabels.ticks.map(({ value }) => `M0 ${rounded(y(value))}h${-TICK_LENGTH}`),
      ...minorTicks(panel.x, x).map((value) => `M${rounded(x(value))} ${height}v${MINOR_TICK_LENGTH}`),
      ...minorTicks(panel.y, y).map((value) => `M0 ${rounded(y(value))}h${-MINOR_TICK_LENGTH}`),
      hasBars(marks, false) && crossesZero(panel.y) ? `M0 ${rounded(y(0))}H${width}` : "",
      hasBars(marks, true) && crossesZero(panel.x) ? `M${rounded(x(0))} 0V${height}` : "",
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
    else if (mark.kind === "area" || mark.kind === "band") drawArea(stage, mark);
    else if (mark.kind === "errors") drawErrors(stage, mark);
    else if (mark.kind === "contours") drawContours(stage, mark);
    else if (mark.kind === "bars") drawBars(stage, mark);
    else if (mark.kind === "boxes") drawBoxes(stage, mark);
    else drawCells(stage, mark);
  }
}

export function drawFrame(drawing: Drawing, panel: Panel): void {
  const { chart, frame } = panel;
  const { width, height } = frame;
  const [x, y] = [scaleOf(panel.x, 0, width), scaleOf(panel.y, height, 0)];
  const stage: Stage = { drawing, width, height, x, y, shadeOf: shader(chart.colorBar) };
  drawing.moved(frame, () => {
    if (chart.isEmpty) drawing.text("no data", LABEL, { x: width / 2, y: height / 2, anchor: "middle" });
    else if (!["cells", "contours"].includes(chart.marks[0].kind)) drawGrid(stage, panel, chart.marks);
    drawing.group({ class: "marks" }, () => drawMarks(stage, chart.marks));
    drawRules(stage, panel, chart.marks);
    drawAnnotations(stage, chart);
  });
}
