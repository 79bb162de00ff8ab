import type { CellsMark, ColorBar } from "../chart/chart.ts";
import { brightnessOf, colorAlong, WHITE } from "../colors.ts";
import { MOST_NUMBERED_CELLS } from "../limits.ts";
import { scaleOf } from "../scale/axis.ts";
import { cellTexts } from "../scale/number-ticks.ts";
import { type Band, bandsOf, bandValues } from "../thinning/cells.ts";
import { unitAt } from "../thinning/surface.ts";
import type { Canvas } from "./canvas.ts";
import type { Cell, Pen } from "./pen.ts";

export function shadeCell(pen: Pen, bar: ColorBar, share: number): Cell {
  const { shades, fills } = pen.glyphs;
  if (pen.hasColor) return { char: fills[0], color: colorAlong(bar.ramp, share) };
  return { char: shades[unitAt(share * shades.length, shades.length)] };
}

/** The band that each unit shows. Every band gets one, even if it is a little narrower than that. */
function bandByUnit(bands: readonly Band[], length: number): (number | undefined)[] {
  const indexes = new Array<number | undefined>(length).fill(undefined);
  bands.forEach(({ from, to }, index) => {
    indexes.fill(index, Math.round(from), Math.round(to));
  });
  bands.forEach(({ from, to }, index) => {
    indexes[unitAt((from + to) / 2, length)] = index;
  });
  return indexes;
}

function drawNumbers(
  canvas: Canvas,
  values: Float64Array,
  columns: readonly Band[],
  rows: readonly Band[],
): void {
  const texts = cellTexts(values);
  const longest = canvas.pen.text.widest(texts);
  if (columns.some(({ from, to }) => to - from < longest + 3) || rows.some(({ from, to }) => to - from < 1))
    return;
  texts.forEach((text, cell) => {
    if (text === "") return;
    const [across, down] = [columns[cell % columns.length], rows[Math.floor(cell / columns.length)]];
    const row = unitAt((down.from + down.to) / 2, canvas.height);
    const start = Math.round((across.from + across.to - text.length) / 2) - 1;
    const background = canvas.rows[row][start + 1]?.color;
    const color = background && (brightnessOf(background) > 0.52 ? "#000000" : WHITE);
    for (const [offset, char] of [...` ${text} `].entries())
      canvas.put(start + offset, row, { char, color, background });
  });
}

export function drawCells(canvas: Canvas, mark: CellsMark, bar: ColorBar): void {
  const { pen, width, height } = canvas;
  // With colour, a cell shows two values: one in its upper half block, and one behind that.
  const halves = pen.hasColor && !pen.isAscii ? 2 : 1;
  const columns = bandsOf(mark.columns, canvas.x, width, 1);
  const rows = bandsOf(mark.rows, (value) => canvas.y(value) * halves, height * halves, 1);
  const values = bandValues(mark, columns, rows);
  const [across, down] = [bandByUnit(columns, width), bandByUnit(rows, height * halves)];
  const shareOf = scaleOf(bar.axis, 0, 1);
  const cellAt = (column: number, unit: number): Cell | undefined => {
    const value = values[(down[unit] ?? Number.NaN) * columns.length + (across[column] ?? Number.NaN)];
    return value === undefined || Number.isNaN(value) ? undefined : shadeCell(pen, bar, shareOf(value));
  };
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const [upper, lower] = [cellAt(column, row * halves), cellAt(column, (row + 1) * halves - 1)];
      if (upper && upper.color === lower?.color) canvas.put(column, row, upper);
      else if (upper)
        canvas.put(column, row, { char: pen.glyphs.upperHalf, color: upper.color, background: lower?.color });
      else if (lower) canvas.put(column, row, { char: pen.glyphs.rising[4], color: lower.color });
    }
  }
  if (values.length === mark.values.length && values.length <= MOST_NUMBERED_CELLS) {
    drawNumbers(canvas, values, columns, bandsOf(mark.rows, canvas.y, height, 1 / halves));
  }
}
