// Guides, and the text inside a frame: their labels, notes, and the levels of contours.
import type { Chart, ContoursMark } from "../chart/chart.ts";
import type { Guide, Note } from "../chart/figure.ts";
import { displayText } from "../text/display.ts";
import { cellWidth } from "../text/width.ts";
import { labelSpots } from "../thinning/contours.ts";
import { isWithin, unitAt } from "../thinning/surface.ts";
import type { Canvas } from "./canvas.ts";
import { legible } from "./pen.ts";

interface Choice {
  readonly column: number;
  readonly row: number;
  readonly text: string;
}

/** Its column or its row, if it is in view. */
function unitOf({ side, at }: Guide<number>, canvas: Canvas): number | undefined {
  const length = side === "x" ? canvas.width : canvas.height;
  return isWithin(canvas[side](at), length) ? unitAt(canvas[side](at), length) : undefined;
}

/** Upright ones go down for `rows`, which leaves an axis that is part of the canvas alone. */
export function drawGuides(canvas: Canvas, guides: Chart["guides"], rows: number): void {
  const [level, upright] = canvas.pen.glyphs.guides;
  for (const guide of guides) {
    const unit = unitOf(guide, canvas);
    const color = guide.color && legible(guide.color);
    if (unit === undefined) continue;
    if (guide.side === "x") {
      for (let row = 0; row < rows; row++) canvas.put(unit, row, { char: upright, color });
    } else {
      for (let column = 0; column < canvas.width; column++) canvas.put(column, unit, { char: level, color });
    }
  }
}

/** Writes texts where they hide the least, and never one over another. */
class Writer {
  readonly #written: Choice[] = [];

  constructor(private readonly canvas: Canvas) {}

  fitted(text: string, room: number): string {
    return this.canvas.pen.text.shorten(displayText(text), Math.max(room, 0));
  }

  /** Takes the first of equals. */
  writeBest(choices: readonly Choice[]): void {
    const [best] = choices
      .filter((choice) => this.#isFree(choice))
      .sort((a, b) => this.#hidden(a) - this.#hidden(b));
    if (!best) return;
    this.#written.push(best);
    this.canvas.write(best.column, best.row, best.text);
  }

  #hidden({ column, row, text }: Choice): number {
    return this.canvas.rows[row].slice(column, column + cellWidth(text)).filter(Boolean).length;
  }

  #isFree({ column, row, text }: Choice): boolean {
    const end = column + cellWidth(text);
    const touches = (other: Choice): boolean =>
      other.row === row && other.column <= end && column <= other.column + cellWidth(other.text);
    const { width, height } = this.canvas;
    return column >= 0 && end <= width && row >= 0 && row < height && !this.#written.some(touches);
  }
}

function guideLabels(guide: Guide<number>, canvas: Canvas, writer: Writer): Choice[] {
  const unit = unitOf(guide, canvas);
  if (unit === undefined || !guide.label) return [];
  const { width, height } = canvas;
  const text = writer.fitted(guide.label, guide.side === "x" ? Math.max(unit, width - unit) - 2 : width / 2);
  const size = cellWidth(text);
  const [columns, rows] =
    guide.side === "x"
      ? [
          [unit + 1, unit - size],
          [0, height - 1, 1],
        ]
      : [
          [width - size, 0],
          [unit - 1, unit + 1, unit],
        ];
  return columns.flatMap((column) => rows.map((row) => ({ column, row, text })));
}

function noteLabels(note: Note<number>, canvas: Canvas, writer: Writer): Choice[] {
  const { width, height, pen } = canvas;
  const [x, y] = [canvas.x(note.x), canvas.y(note.y)];
  if (!isWithin(x, width) || !isWithin(y, height)) return [];
  const [column, row] = [unitAt(x, width), unitAt(y, height)];
  const text = writer.fitted(note.text, Math.min(Math.max(column, width - column) - 3, width / 2));
  return [
    { column: column + 1, row, text: `${pen.glyphs.arrows[0]} ${text}` },
    { column: column - cellWidth(text) - 2, row, text: `${text} ${pen.glyphs.arrows[1]}` },
  ];
}

export function drawTexts(canvas: Canvas, { guides, notes }: Chart, levels: ContoursMark["levels"]): void {
  const writer = new Writer(canvas);
  for (const note of notes) writer.writeBest(noteLabels(note, canvas, writer));
  for (const guide of guides) writer.writeBest(guideLabels(guide, canvas, writer));
  for (const { label, line } of levels) {
    const [spots = []] = labelSpots(line, canvas, label.length * 2);
    writer.writeBest(
      spots.map(({ x, y }) => ({
        column: Math.round(x - label.length / 2),
        row: Math.floor(y),
        text: label,
      })),
    );
  }
}
