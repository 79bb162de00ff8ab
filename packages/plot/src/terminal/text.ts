import type { Chart, Facets } from "../chart/chart.ts";
import type { GridSheet, Sheet } from "../chart/sheet.ts";
import { displayText } from "../text/display.ts";
import { framedLines } from "./framed.ts";
import { colorBarLine, legendLines } from "./legend.ts";
import { listedLines } from "./listed.ts";
import { legible, Pen, type TextStyle } from "./pen.ts";
import { blank, mostTiles, type Tile, type TileRoom, tiledLines } from "./tiles.ts";
import { centredLine } from "./x-axis.ts";

export interface TextOptions extends TextStyle {
  /** No line is wider, and there are no more lines. */
  readonly width: number;
  /** Without it, a list of categories may take more lines than other charts do. */
  readonly height?: number;
}

const USUAL_HEIGHT = 22;
const HEIGHT_IN_GRID = 15;
const PANEL_HEIGHT = 11;
const LONGEST_LIST = 60;
/** Two rows, the axis and its labels. */
const SMALLEST_BODY = 4;

/** A heatmap fills its cells, but shaded points are a few dots on the terminal's own background. */
function withLegibleShades(chart: Chart): Chart {
  const { colorBar, marks } = chart;
  if (!colorBar || marks[0]?.kind === "cells") return chart;
  return { ...chart, colorBar: { ...colorBar, ramp: colorBar.ramp.map(legible) } };
}

function titleLines(pen: Pen, title: string | undefined, width: number, mostLines: number): string[] {
  const whole = { left: 0, columns: width, width };
  return pen.text.paragraph(title ?? "", width, mostLines).map((line) => centredLine(pen, line, whole));
}

/** `taken` lines of the height are already used. */
function bodyLines(
  pen: Pen,
  chart: Chart,
  { width, height }: TileRoom,
  usualHeight: number,
  taken: number,
): string[] {
  return (
    listedLines(pen, chart, { width, height: (height ?? LONGEST_LIST) - taken }) ??
    framedLines(pen, chart, { width, height: (height ?? usualHeight) - taken })
  );
}

/** The axes are named once, under the panels. */
function panelLines(
  pen: Pen,
  whole: Chart,
  { panels, columns }: Facets,
  { width, height }: TileRoom,
): string[] {
  const across = Math.min(columns, mostTiles(width));
  const usualHeight = panels.length > across ? PANEL_HEIGHT : HEIGHT_IN_GRID;
  const tiles = panels.map((panel): Tile => {
    const chart = {
      ...panel,
      x: { ...panel.x, title: undefined },
      y: { ...panel.y, title: undefined },
      colorBar: whole.colorBar,
    };
    return (room) => [
      ...titleLines(pen, panel.title, room.width, 1),
      ...bodyLines(pen, chart, room, usualHeight, 1),
    ];
  });
  const rows = Array.from({ length: Math.ceil(tiles.length / across) }, (_, row) =>
    Array.from({ length: across }, (_, column) => tiles[row * across + column] ?? blank),
  );
  const names = [whole.y.title, whole.x.title].map((title) => displayText(title ?? "")).filter(Boolean);
  const caption =
    height === undefined || height > PANEL_HEIGHT ? titleLines(pen, names.join(" by "), width, 1) : [];
  return [...tiledLines(rows, { width, height: height && height - caption.length }), ...caption];
}

function chartLines(given: Chart, options: TextOptions, usualHeight: number): string[] {
  const chart = withLegibleShades(given);
  const { width, height = usualHeight } = options;
  const pen = new Pen(options, chart);
  const title = titleLines(pen, chart.title, width, height < 12 ? 1 : 2);
  const spare = height - title.length - SMALLEST_BODY;
  // Without colour, only their labels tell the levels of contours apart.
  const hasShades =
    pen.hasColor || chart.marks.some(({ kind }) => kind === "cells" || kind === "points") || chart.isEmpty;
  const key = chart.colorBar && hasShades && spare > 0 ? [colorBarLine(pen, chart.colorBar, width)] : [];
  key.push(...legendLines(pen, chart.legend, width, Math.min(spare - key.length, Math.ceil(height / 8))));
  const taken = title.length + key.length;
  const body = chart.facets
    ? panelLines(pen, chart, chart.facets, { width, height: options.height && options.height - taken })
    : bodyLines(pen, chart, options, usualHeight, taken);
  return [...title, ...body, ...key];
}

function gridLines({ title, rows }: GridSheet, options: TextOptions): string[] {
  const { width, height } = options;
  const heading = titleLines(new Pen(options, { marks: [] }), title, width, 1);
  const tileOf = (sheet: Sheet | undefined): Tile =>
    sheet ? (room) => sheetLines(sheet, { ...options, height: undefined, ...room }, HEIGHT_IN_GRID) : blank;
  const tiles = rows.map((row) => row.map(tileOf));
  return [...heading, ...tiledLines(tiles, { width, height: height && height - heading.length })];
}

function sheetLines(sheet: Sheet, options: TextOptions, usualHeight: number): string[] {
  return "rows" in sheet ? gridLines(sheet, options) : chartLines(sheet.chart, options, usualHeight);
}

export const textOf = (sheet: Sheet, options: TextOptions): string =>
  sheetLines(sheet, options, USUAL_HEIGHT).join("\n");
