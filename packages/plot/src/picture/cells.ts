import type { CellsMark } from "../chart/chart.ts";
import { brightnessOf, WHITE } from "../colors.ts";
import { MOST_NUMBERED_CELLS, MOST_POINTS_DRAWN } from "../limits.ts";
import { cellTexts } from "../scale/number-ticks.ts";
import { type Band, bandsOf, bandValues } from "../thinning/cells.ts";
import { typeset } from "./axes.ts";
import { HEADING, LABEL } from "./fonts.ts";
import { append, type Stage, tenths } from "./stage.ts";

/** In pixels, for a heatmap with too many cells to draw each. */
const SMALLEST_CELL = 2;

const PADDING = 4;

const middleOf = ({ from, to }: Band): number => (from + to) / 2;
const narrowest = (bands: readonly Band[]): number => Math.min(...bands.map(({ from, to }) => to - from));

function drawNumbers(
  stage: Stage,
  values: Float64Array,
  columns: readonly Band[],
  rows: readonly Band[],
): void {
  if (values.length > MOST_NUMBERED_CELLS || narrowest(rows) < LABEL.lineHeight + PADDING) return;
  const texts = cellTexts(values).map(typeset);
  if (LABEL.widest(texts) + PADDING > narrowest(columns)) return;
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    const [x, y] = [
      middleOf(columns[cell % columns.length]),
      middleOf(rows[Math.floor(cell / columns.length)]),
    ];
    const color = brightnessOf(stage.shadeOf(value)) > 0.52 ? HEADING.color : WHITE;
    stage.drawing.text(texts[cell], LABEL, { x, y, anchor: "middle", color });
  });
}

export function drawCells(stage: Stage, mark: CellsMark): void {
  const least = mark.values.length > MOST_POINTS_DRAWN ? SMALLEST_CELL : 1;
  const columns = bandsOf(mark.columns, stage.x, stage.width, least);
  const rows = bandsOf(mark.rows, stage.y, stage.height, least);
  const values = bandValues(mark, columns, rows);
  const byColor = new Map<string, string[]>();
  rows.forEach((row, down) => {
    const colors = columns.map((_, across) => stage.shadeOf(values[down * columns.length + across]));
    for (let first = 0, last = 0; first < columns.length; first = ++last) {
      while (last + 1 < columns.length && colors[last + 1] === colors[first]) last++;
      if (colors[first] === undefined) continue;
      const left = tenths(Math.min(columns[first].from, columns[last].from));
      const right = tenths(Math.max(columns[first].to, columns[last].to));
      append(byColor, colors[first], `M${left} ${tenths(row.from)}H${right}V${tenths(row.to)}H${left}z`);
    }
  });
  // Smoothed edges would leave pale seams between cells.
  stage.drawing.group({ "shape-rendering": "crispEdges" }, () => {
    for (const [fill, commands] of byColor) stage.drawing.path(commands, { fill });
  });
  if (values.length === mark.values.length) drawNumbers(stage, values, columns, rows);
}
