import type { Chart } from "../chart/chart.ts";
import { type Axis, padded } from "../scale/axis.ts";
import { bottomLabels, type Labels, sideLabels } from "./axes.ts";
import { type PlacedColorBar, placeColorBar } from "./color-bar.ts";
import type { Rectangle } from "./drawing.ts";
import { HEADING, TITLE } from "./fonts.ts";
import { legendAbove, legendBeside, type PlacedLegend } from "./legend.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const EDGE = 12;
export const GAP = 8;
export const SIDE_GAP = 16;

/** Room around the data, in pixels. */
const PADDING = 12;
const SMALLEST_FRAME = 20;
/** The most of a picture that one set of labels, or a legend, may take. */
const LARGEST_SHARE = 0.32;
const MOST_ROUNDS = 6;

interface Margins {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
}

export interface Layout {
  readonly frame: Rectangle;
  readonly x: Axis;
  readonly y: Axis;
  readonly xLabels: Labels;
  readonly yLabels: Labels;
  readonly title: readonly string[];
  readonly xTitle: readonly string[];
  readonly yTitle: readonly string[];
  readonly legend: PlacedLegend | undefined;
  readonly colorBar: PlacedColorBar | undefined;
}

function frameWithin({ top, right, bottom, left }: Margins, { width, height }: Size): Rectangle {
  const x = Math.min(Math.ceil(left), width - SMALLEST_FRAME - EDGE);
  const y = Math.min(Math.ceil(top), height - SMALLEST_FRAME - EDGE);
  return {
    x,
    y,
    width: Math.max(Math.floor(width - right - x), SMALLEST_FRAME),
    height: Math.max(Math.floor(height - bottom - y), SMALLEST_FRAME),
  };
}

function placeLegend(
  { legend }: Chart,
  frame: Rectangle,
  size: Size,
  isBeside: boolean,
): PlacedLegend | undefined {
  if (legend.entries.length === 0) return undefined;
  const above = isBeside ? undefined : legendAbove(legend, size.width - EDGE - frame.x);
  return above ?? legendBeside(legend, size.width * LARGEST_SHARE, size.height - frame.y - EDGE);
}

function fitTo(frame: Rectangle, chart: Chart, size: Size, isLegendBeside: boolean): Layout {
  const x = padded(chart.x, Math.min(PADDING / frame.width, 0.05));
  const y = padded(chart.y, Math.min(PADDING / frame.height, 0.05));
  const mostLines = size.height < 250 ? 1 : 2;
  const yRoom = size.width * (y.kind === "category" ? LARGEST_SHARE : 0.45);
  const xRoom = { depth: size.height * LARGEST_SHARE, before: Math.max(frame.x - EDGE, size.width * 0.15) };
  return {
    frame,
    x,
    y,
    xLabels: bottomLabels(x, frame.width, xRoom),
    yLabels: sideLabels(y, frame.height, yRoom, "left"),
    title: TITLE.paragraph(chart.title ?? "", size.width - 2 * EDGE, mostLines + 1),
    xTitle: HEADING.paragraph(x.title ?? "", frame.width, mostLines),
    yTitle: HEADING.paragraph(y.title ?? "", frame.height, size.width < 400 ? mostLines : 3),
    legend: placeLegend(chart, frame, size, isLegendBeside),
    colorBar: chart.colorBar && placeColorBar(chart.colorBar, frame.height, size.width * LARGEST_SHARE),
  };
}

const withGap = (size: number | undefined, gap: number): number => (size ? size + gap : 0);

function marginsFor(layout: Layout): Margins {
  const { xLabels, yLabels, legend } = layout;
  const legendDepth = (side: PlacedLegend["side"]): number => (legend?.side === side ? legend.depth : 0);
  const beside = withGap(layout.colorBar?.width, SIDE_GAP) + withGap(legendDepth("right"), SIDE_GAP);
  const above = withGap(layout.title.length * TITLE.lineHeight, GAP) + withGap(legendDepth("top"), GAP / 2);
  return {
    top: EDGE + Math.max(above, GAP / 2),
    right: EDGE + Math.max(beside, xLabels.after, GAP / 2),
    bottom: EDGE + xLabels.depth + withGap(layout.xTitle.length * HEADING.lineHeight, GAP / 2),
    left:
      EDGE +
      Math.max(withGap(layout.yTitle.length * HEADING.lineHeight, GAP) + yLabels.depth, xLabels.before),
  };
}

/**
 * Labels decide the margins, the margins the frame, and the frame the labels. After a first guess
 * margins may only grow, so this settles.
 */
export function layOut(chart: Chart, size: Size): Layout {
  const guess = { top: size.height / 10, right: EDGE, bottom: size.height / 8, left: size.width / 10 };
  let layout = fitTo(frameWithin(guess, size), chart, size, false);
  let margins = marginsFor(layout);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    layout = fitTo(frameWithin(margins, size), chart, size, layout.legend?.side === "right");
    const needed = marginsFor(layout);
    const sides = ["top", "right", "bottom", "left"] as const;
    if (sides.every((side) => needed[side] <= margins[side])) break;
    for (const side of sides) margins = { ...margins, [side]: Math.max(margins[side], needed[side]) };
  }
  return layout;
}
