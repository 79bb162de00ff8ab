import type { Chart } from "../chart/chart.ts";
import { framedLines } from "./framed.ts";
import { colorBarLine, legendLines } from "./legend.ts";
import { listedLines } from "./listed.ts";
import { legible, Pen, type TextStyle } from "./pen.ts";
import { centredLine } from "./x-axis.ts";

export interface TextOptions extends TextStyle {
  /** No line is wider, and there are no more lines. */
  readonly width: number;
  /** Without it, a list of categories may take more lines than other charts do. */
  readonly height?: number;
}

const USUAL_HEIGHT = 22;
const LONGEST_LIST = 60;
/** Two rows, the axis and its labels. */
const SMALLEST_BODY = 4;

/** A heatmap fills its cells, but shaded points are a few dots on the terminal's own background. */
function withLegibleShades(chart: Chart): Chart {
  const { colorBar, marks } = chart;
  if (!colorBar || marks[0]?.kind === "cells") return chart;
  return { ...chart, colorBar: { ...colorBar, ramp: colorBar.ramp.map(legible) } };
}

export function textOf(given: Chart, options: TextOptions): string {
  const chart = withLegibleShades(given);
  const { width, height = USUAL_HEIGHT } = options;
  const pen = new Pen(options, chart);
  const whole = { left: 0, columns: width, width };
  const title = pen.text
    .paragraph(chart.title ?? "", width, height < 12 ? 1 : 2)
    .map((line) => centredLine(pen, line, whole));
  const spare = height - title.length - SMALLEST_BODY;
  const key = chart.colorBar && spare > 0 ? [colorBarLine(pen, chart.colorBar, width)] : [];
  key.push(...legendLines(pen, chart.legend, width, Math.min(spare - key.length, Math.ceil(height / 8))));
  const taken = title.length + key.length;
  const body =
    listedLines(pen, chart, { width, height: (options.height ?? LONGEST_LIST) - taken }) ??
    framedLines(pen, chart, { width, height: height - taken });
  return [...title, ...body, ...key].join("\n");
}
