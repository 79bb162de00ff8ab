import { clamp } from "../numbers.ts";
import type { Axis, Scale } from "../scale/axis.ts";
import { strideFor } from "../scale/steps.ts";
import { categoryTicks, chooseTicks, type Tick } from "../scale/ticks.ts";
import { displayText } from "../text/display.ts";
import { cellWidth } from "../text/width.ts";
import { unitAt } from "../thinning/surface.ts";
import type { Cell, Pen } from "./pen.ts";

const SPACING = 11;
const GAP = 2;
/** Rather than cut categories shorter than this, only some are named. */
const SHORTEST_CATEGORY = 10;

/** Where an x axis lies among the columns of a line. */
export interface Ruler {
  readonly scale: Scale;
  /** The first column inside the frame, and how many there are. */
  readonly left: number;
  readonly columns: number;
  /** Of a whole line. */
  readonly width: number;
}

export function bottomTicks(pen: Pen, axis: Axis, { scale, columns }: Ruler): Tick[] {
  if (axis.kind !== "category") {
    const sizeOf = ({ label, context = "" }: Tick): number =>
      Math.max(label.length, context.length / 2) + GAP;
    return chooseTicks(axis, { scale, spacing: SPACING, sizeOf });
  }
  const count = axis.labels.length;
  const slot = scale(1) - scale(0);
  const sample = categoryTicks(axis, strideFor(count, columns));
  const longest = pen.text.widest(sample.map(({ label }) => label));
  // A few letters of every name say more than all of a few.
  const isEachNamed = slot >= Math.min(longest, SHORTEST_CATEGORY / 2) + 1;
  const stride = isEachNamed
    ? 1
    : strideFor(count, (slot * count) / (Math.min(longest, SHORTEST_CATEGORY) + GAP));
  const room = Math.min(Math.floor(slot * stride) - 1, columns);
  return categoryTicks(axis, stride).map((tick) => ({ ...tick, label: pen.text.shorten(tick.label, room) }));
}

/** The axis itself, as cells. */
export function ruleCells(pen: Pen, ticks: readonly Tick[], { scale, columns }: Ruler): Cell[] {
  const cells = new Array<Cell>(columns).fill({ char: pen.glyphs.level });
  for (const { value } of ticks) cells[unitAt(scale(value), columns)] = { char: pen.glyphs.bottomTick };
  return cells;
}

function spread(
  pen: Pen,
  ticks: readonly Tick[],
  ruler: Ruler,
  textOf: (tick: Tick) => string | undefined,
): string {
  const placed = ticks.map((tick) => ({
    text: pen.text.shorten(textOf(tick) ?? "", ruler.width),
    column: ruler.left + unitAt(ruler.scale(tick.value), ruler.columns),
  }));
  let [line, used] = ["", -1];
  for (const { text, column } of placed.sort((a, b) => a.column - b.column)) {
    const size = cellWidth(text);
    const centred = clamp(column - Math.floor(size / 2), 0, ruler.width - size);
    const start = Math.max(centred, used + 1);
    // A label that was pushed off its tick would mislead.
    if (size === 0 || start > column || start + size > ruler.width) continue;
    line += " ".repeat(start - Math.max(used, 0)) + text;
    used = start + size;
  }
  return line;
}

/** The labels, then the years or days of a time axis if it has any. */
export function labelLines(pen: Pen, ticks: readonly Tick[], ruler: Ruler): string[] {
  const contexts = spread(pen, ticks, ruler, ({ context }) => context);
  return [spread(pen, ticks, ruler, ({ label }) => label), ...(contexts ? [contexts] : [])];
}

export function centredLine(pen: Pen, text: string, { left, columns, width }: Omit<Ruler, "scale">): string {
  const fitted = pen.text.shorten(displayText(text), width);
  const size = cellWidth(fitted);
  return (" ".repeat(clamp(left + Math.floor((columns - size) / 2), 0, width - size)) + fitted).trimEnd();
}
