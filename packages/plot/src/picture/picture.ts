import type { Size } from "../chart/figure.ts";
import { type GridSheet, type Sheet, sizeInGrid, sizeOf } from "../chart/sheet.ts";
import { WHITE } from "../colors.ts";
import { largest } from "../numbers.ts";
import { displayText } from "../text/display.ts";
import { Drawing, type Picture, type Rectangle } from "./drawing.ts";
import { SUBTITLE, type TextStyle, TITLE } from "./fonts.ts";
import { drawFrame } from "./frame.ts";
import { EDGE, type Layout, layOut, type Margins } from "./layout.ts";
import { drawSurroundings } from "./surroundings.ts";

/** The share of its size that a chart gives up to be in line with its neighbours. */
const MOST_GIVEN_UP = 0.15;

interface Tile extends Rectangle {
  readonly sheet: Sheet;
}

function drawChart(drawing: Drawing, layout: Layout): void {
  for (const panel of layout.panels) drawFrame(drawing, panel);
  drawSurroundings(drawing, layout);
}

/** Cuts a length in proportion to `wishes`, at whole pixels. */
function shared(length: number, wishes: readonly number[]): { start: number; size: number }[] {
  const total = wishes.reduce((sum, wish) => sum + wish, 0);
  let used = 0;
  return wishes.map((wish) => {
    const start = Math.round((length * used) / total);
    used += wish;
    return { start, size: Math.round((length * used) / total) - start };
  });
}

function tilesOf({ rows }: GridSheet, { x, y, width, height }: Rectangle): Tile[] {
  const sizes = rows.map((row) => row.map(sizeInGrid));
  const heights = shared(
    height,
    sizes.map((row) => largest(row.map((size) => size.height))),
  );
  return rows.flatMap((row, down) =>
    shared(
      width,
      sizes[down].map((size) => size.width),
    ).flatMap(({ start, size }, across) => {
      const sheet = row[across];
      return sheet
        ? [{ sheet, x: x + start, y: y + heights[down].start, width: size, height: heights[down].size }]
        : [];
    }),
  );
}

const EDGES = {
  top: ({ y }: Tile) => y,
  right: ({ x, width }: Tile) => x + width,
  bottom: ({ y, height }: Tile) => y + height,
  left: ({ x }: Tile) => x,
};

/** Charts that share an edge take the largest margin that any has there, unless that is far more than its own. */
function alignedMargins(tile: Tile, margins: ReadonlyMap<Tile, Margins>): Partial<Margins> {
  const own = margins.get(tile) as Margins;
  const least: { -readonly [Side in keyof Margins]?: number } = {};
  for (const side of ["top", "right", "bottom", "left"] as const) {
    const most = own[side] + (side === "top" || side === "bottom" ? tile.height : tile.width) * MOST_GIVEN_UP;
    const inLine = [...margins].filter(([other]) => EDGES[side](other) === EDGES[side](tile));
    least[side] = largest(inLine.map(([, theirs]) => theirs[side]).filter((margin) => margin <= most));
  }
  return least;
}

function drawGrid(drawing: Drawing, grid: GridSheet, { width, height }: Size, titleStyle: TextStyle): void {
  const title = titleStyle.paragraph(grid.title ?? "", width - 2 * EDGE, height < 250 ? 1 : 2);
  drawing.lines(title, titleStyle, { x: EDGE, y: EDGE + titleStyle.lineHeight / 2 });
  const top = title.length > 0 ? Math.min(EDGE + title.length * titleStyle.lineHeight, height / 2) : 0;
  const tiles = tilesOf(grid, { x: 0, y: top, width, height: height - top });
  const margins = new Map<Tile, Margins>();
  for (const tile of tiles) {
    if ("chart" in tile.sheet)
      margins.set(tile, layOut(tile.sheet.chart, { size: tile, titleStyle: SUBTITLE }).margins);
  }
  for (const tile of tiles) {
    const { sheet } = tile;
    drawing.moved(tile, () => {
      if ("rows" in sheet) drawGrid(drawing, sheet, tile, SUBTITLE);
      else
        drawChart(
          drawing,
          layOut(sheet.chart, { size: tile, titleStyle: SUBTITLE, least: alignedMargins(tile, margins) }),
        );
    });
  }
}

export function pictureOf(sheet: Sheet): Picture {
  const size = sizeOf(sheet);
  const drawing = new Drawing();
  drawing.rectangle({ x: 0, y: 0, ...size }, { fill: WHITE });
  if ("rows" in sheet) drawGrid(drawing, sheet, size, TITLE);
  else drawChart(drawing, layOut(sheet.chart, { size, titleStyle: TITLE }));
  const title = displayText(("rows" in sheet ? sheet : sheet.chart).title ?? "") || "Plot";
  return { ...size, elements: drawing.elements, title, lacking: [...drawing.lacking] };
}
