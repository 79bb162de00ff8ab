import type { Legend, SeriesMark } from "../chart/chart.ts";
import type { LegendPlace } from "../chart/figure.ts";
import { displayText } from "../text/display.ts";
import type { Drawing } from "./drawing.ts";
import { HEADING, LABEL } from "./fonts.ts";
import { drawSwatch } from "./swatch.ts";

const ROW = 17;
const SWATCH_GAP = 6;
const ENTRY_GAP = 16;
const MOST_ROWS = 2;
/** For a legend that a script has placed there. */
const MOST_ROWS_ASKED_FOR = 6;

interface Entry {
  readonly text: string;
  readonly whole?: string;
  /** None for the title and for the count of what is left out. */
  readonly marks?: readonly SeriesMark[];
  readonly x: number;
  readonly row: number;
}

export interface PlacedLegend {
  readonly place: Exclude<LegendPlace, "none">;
  readonly width: number;
  readonly height: number;
  draw(drawing: Drawing, x: number, y: number): void;
}

const nameOf = (marks: readonly SeriesMark[]): string => displayText(marks[0].series.name ?? "");

const swatchWidthOf = ({ entries }: Legend): number =>
  entries.flat().some(({ kind }) => kind === "line") ? 22 : 12;

function painter(entries: readonly Entry[], swatchWidth: number): PlacedLegend["draw"] {
  return (drawing, left, top) => {
    for (const { text, whole, marks, x, row } of entries) {
      const y = top + (row + 0.5) * ROW;
      for (const mark of marks ?? []) drawSwatch(drawing, mark, { x: left + x, y, width: swatchWidth });
      const indent = marks ? swatchWidth + SWATCH_GAP : 0;
      drawing.text(text, LABEL, { x: left + x + indent, y, whole, color: marks ? undefined : HEADING.color });
    }
  };
}

/** In rows above or below the frame, if so few are enough. */
export function legendInRows(
  legend: Legend,
  place: "top" | "bottom",
  width: number,
): PlacedLegend | undefined {
  const swatchWidth = swatchWidthOf(legend);
  const heading = legend.title === undefined ? [] : [{ text: displayText(legend.title), marks: undefined }];
  const entries: Entry[] = [];
  const mostRows = legend.place ? MOST_ROWS_ASKED_FOR : MOST_ROWS;
  let [x, row, widest] = [0, 0, 0];
  for (const entry of [...heading, ...legend.entries.map((marks) => ({ text: nameOf(marks), marks }))]) {
    const size = LABEL.widthOf(entry.text) + (entry.marks ? swatchWidth + SWATCH_GAP : 0);
    if (x + size > width) [x, row] = [0, row + 1];
    if (size > width || row >= mostRows) return undefined;
    entries.push({ ...entry, x, row });
    widest = Math.max(widest, x + size);
    x += size + ENTRY_GAP;
  }
  return { place, width: widest, height: (row + 1) * ROW, draw: painter(entries, swatchWidth) };
}

/** In a column, with a count of the series that do not fit. */
export function legendBeside(legend: Legend, width: number, height: number): PlacedLegend {
  const swatchWidth = swatchWidthOf(legend);
  const items: Pick<Entry, "whole" | "marks">[] = legend.entries.map((marks) => ({
    whole: nameOf(marks),
    marks,
  }));
  const headings = legend.title === undefined ? [] : [{ whole: displayText(legend.title), marks: undefined }];
  const rows = Math.max(Math.floor(height / ROW) - headings.length, 1);
  if (items.length > rows)
    items.splice(rows - 1, items.length, { whole: `and ${items.length - rows + 1} more` });

  let depth = 0;
  const entries = [...headings, ...items].map(({ whole = "", marks }, row): Entry => {
    const indent = marks ? swatchWidth + SWATCH_GAP : 0;
    const text = LABEL.shorten(whole, width - indent);
    depth = Math.max(depth, indent + LABEL.widthOf(text));
    return { text, whole, marks, x: 0, row };
  });
  return { place: "right", width: depth, height: entries.length * ROW, draw: painter(entries, swatchWidth) };
}
