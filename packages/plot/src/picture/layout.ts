import type { Chart } from "../chart/chart.ts";
import type { Size } from "../chart/figure.ts";
import { largest } from "../numbers.ts";
import { type Axis, padded } from "../scale/axis.ts";
import { bottomLabels, type Labels, sideLabels } from "./axes.ts";
import { type PlacedColorBar, placeColorBar } from "./color-bar.ts";
import type { Rectangle } from "./drawing.ts";
import { HEADING, PANEL_HEADING, type TextStyle } from "./fonts.ts";
import { legendBeside, legendInRows, type PlacedLegend } from "./legend.ts";

export const EDGE = 12;
export const GAP = 8;
export const SIDE_GAP = 16;
/** From a frame to a legend inside it. */
export const INSET = 10;

/** Room around the data, in pixels. */
const PADDING = 12;
const SMALLEST_FRAME = 20;
/** The most of a picture that one set of labels, or a legend, may take. */
const LARGEST_SHARE = 0.32;
const MOST_ROUNDS = 6;

const SIDES = ["top", "right", "bottom", "left", "across", "down"] as const;

/** Around the panels, and between them. */
export type Margins = Readonly<Record<(typeof SIDES)[number], number>>;

export interface Setting {
  readonly size: Size;
  readonly titleStyle: TextStyle;
  /** What neighbours in a grid have, so that frames are in line. */
  readonly least?: Partial<Margins>;
}

/** One frame with its axes. A chart without facets is a single panel. */
export interface Panel {
  readonly chart: Chart;
  readonly frame: Rectangle;
  readonly heading: readonly string[];
  readonly x: Axis;
  readonly y: Axis;
  readonly xLabels: Labels;
  readonly yLabels: Labels;
  /** A shared axis is labelled only at the outside. */
  readonly showsXLabels: boolean;
  readonly showsYLabels: boolean;
}

export interface Layout extends Setting {
  readonly margins: Margins;
  /** Around all of the panels. */
  readonly frame: Rectangle;
  readonly panels: readonly Panel[];
  readonly title: readonly string[];
  readonly xTitle: readonly string[];
  readonly yTitle: readonly string[];
  readonly legend: PlacedLegend | undefined;
  readonly colorBar: PlacedColorBar | undefined;
}

function frameWithin({ top, right, bottom, left }: Margins, { width, height }: Size): Rectangle {
  const x = Math.max(Math.min(Math.ceil(left), width - SMALLEST_FRAME - EDGE), 0);
  const y = Math.max(Math.min(Math.ceil(top), height - SMALLEST_FRAME - EDGE), 0);
  return {
    x,
    y,
    width: Math.max(Math.floor(width - right - x), SMALLEST_FRAME),
    height: Math.max(Math.floor(height - bottom - y), SMALLEST_FRAME),
  };
}

/** Cuts a length into equal parts. Gaps give way before the parts vanish. */
function tiled(length: number, count: number, gap: number): { size: number; pitch: number } {
  const fitted = Math.min(Math.ceil(gap), Math.floor(length / count / 1.5));
  const size = Math.max(Math.floor((length - fitted * (count - 1)) / count), 1);
  return { size, pitch: size + fitted };
}

function fitPanels(whole: Chart, frame: Rectangle, margins: Margins, size: Size): Panel[] {
  const { panels = [whole], columns = 1, isFree = { x: false, y: false } } = whole.facets ?? {};
  const rows = Math.ceil(panels.length / columns);
  const [across, down] = [
    tiled(frame.width, columns, margins.across),
    tiled(frame.height, rows, margins.down),
  ];
  const [width, height] = [across.size, down.size];
  const yRoom =
    (size.width / (isFree.y ? columns : 1)) * (whole.y.kind === "category" ? LARGEST_SHARE : 0.45);
  const xRoom = {
    depth: (size.height / (isFree.x ? rows : 1)) * LARGEST_SHARE,
    before: Math.max(frame.x - EDGE, size.width * 0.15),
  };
  const [xFits, yFits] = [new Map<Axis, Labels>(), new Map<Axis, Labels>()];
  return panels.map((chart, index) => {
    const x = padded(chart.x, Math.min(PADDING / width, 0.05));
    const y = padded(chart.y, Math.min(PADDING / height, 0.05));
    const xLabels = xFits.get(chart.x) ?? bottomLabels(x, width, xRoom);
    const yLabels = yFits.get(chart.y) ?? sideLabels(y, height, yRoom, "left");
    xFits.set(chart.x, xLabels);
    yFits.set(chart.y, yLabels);
    const [column, row] = [index % columns, Math.floor(index / columns)];
    return {
      chart,
      frame: { x: frame.x + column * across.pitch, y: frame.y + row * down.pitch, width, height },
      heading: whole.facets ? PANEL_HEADING.paragraph(chart.title ?? "", width, 2) : [],
      x,
      y,
      xLabels,
      yLabels,
      showsXLabels: isFree.x || index + columns >= panels.length,
      showsYLabels: isFree.y || column === 0,
    };
  });
}

function placeLegend(
  { legend }: Chart,
  frame: Rectangle,
  size: Size,
  wasBeside: boolean,
): PlacedLegend | undefined {
  const { entries, place } = legend;
  if (entries.length === 0 || place === "none") return undefined;
  const width = size.width - EDGE - frame.x;
  if (place === "top" || place === "bottom") {
    const inRows = legendInRows(legend, place, width);
    if (inRows) return inRows;
  } else if (place !== undefined && place !== "right") {
    return { ...legendBeside(legend, frame.width * 0.6, frame.height - 2 * INSET), place };
  }
  const above = wasBeside || place !== undefined ? undefined : legendInRows(legend, "top", width);
  return above ?? legendBeside(legend, size.width * LARGEST_SHARE, size.height - frame.y - EDGE);
}

function fitTo(margins: Margins, chart: Chart, setting: Setting, isLegendBeside: boolean): Layout {
  const { size, titleStyle } = setting;
  const frame = frameWithin(margins, size);
  const mostLines = size.height < 250 ? 1 : 2;
  return {
    ...setting,
    margins,
    frame,
    panels: fitPanels(chart, frame, margins, size),
    title: titleStyle.paragraph(chart.title ?? "", size.width - 2 * EDGE, mostLines + 1),
    xTitle: HEADING.paragraph(chart.x.title ?? "", frame.width, mostLines),
    yTitle: HEADING.paragraph(chart.y.title ?? "", frame.height, size.width < 400 ? mostLines : 3),
    legend: placeLegend(chart, frame, size, isLegendBeside),
    colorBar: chart.colorBar && placeColorBar(chart.colorBar, frame.height, size.width * LARGEST_SHARE),
  };
}

export const withGap = (size: number | undefined, gap: number): number => (size ? size + gap : 0);

/** How far the labels and headings of any panel reach out from its frame. */
export function reachOf(
  panels: readonly Panel[],
): Record<"above" | "below" | "beside" | "before" | "after", number> {
  return {
    above: withGap(largest(panels.map(({ heading }) => heading.length)) * PANEL_HEADING.lineHeight, GAP / 2),
    below: largest(panels.map(({ xLabels }) => xLabels.depth)),
    beside: largest(panels.map(({ yLabels }) => yLabels.depth)),
    before: largest(panels.map(({ xLabels }) => xLabels.before)),
    after: largest(panels.map(({ xLabels }) => xLabels.after)),
  };
}

function marginsFor(layout: Layout, { facets }: Chart): Margins {
  const { legend, title, titleStyle, least = {} } = layout;
  const reach = reachOf(layout.panels);
  const legendAt = (place: PlacedLegend["place"]): PlacedLegend | undefined =>
    legend?.place === place ? legend : undefined;
  const beside = withGap(layout.colorBar?.width, SIDE_GAP) + withGap(legendAt("right")?.width, SIDE_GAP);
  const above =
    withGap(title.length * titleStyle.lineHeight, GAP) +
    withGap(legendAt("top")?.height, GAP / 2) +
    reach.above;
  const below =
    withGap(layout.xTitle.length * HEADING.lineHeight, GAP / 2) + withGap(legendAt("bottom")?.height, GAP);
  const left = Math.max(withGap(layout.yTitle.length * HEADING.lineHeight, GAP) + reach.beside, reach.before);
  // Turned labels pass under those of the panel before.
  const overhang = facets?.panels[0].x.kind === "category" ? 0 : reach.before + reach.after + GAP;
  return {
    top: Math.max(EDGE + Math.max(above, GAP / 2), least.top ?? 0),
    right: Math.max(EDGE + Math.max(beside, reach.after, GAP / 2), least.right ?? 0),
    bottom: Math.max(EDGE + reach.below + below, least.bottom ?? 0),
    left: Math.max(EDGE + left, least.left ?? 0),
    across: facets ? Math.max(SIDE_GAP + (facets.isFree.y ? reach.beside : 0), overhang) : 0,
    down: facets ? GAP * 1.5 + reach.above + (facets.isFree.x ? reach.below : 0) : 0,
  };
}

/**
 * Labels decide the margins, the margins the frame, and the frame the labels. After a first guess
 * margins may only grow, so this settles.
 */
export function layOut(chart: Chart, setting: Setting): Layout {
  const { width, height } = setting.size;
  const guess = {
    top: height / 10,
    right: EDGE,
    bottom: height / 8,
    left: width / 10,
    across: SIDE_GAP,
    down: SIDE_GAP,
  };
  let layout = fitTo(guess, chart, setting, false);
  let margins = marginsFor(layout, chart);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    layout = fitTo(margins, chart, setting, layout.legend?.place === "right");
    const needed = marginsFor(layout, chart);
    if (SIDES.every((side) => needed[side] <= margins[side])) break;
    for (const side of SIDES) margins = { ...margins, [side]: Math.max(margins[side], needed[side]) };
  }
  return layout;
}
