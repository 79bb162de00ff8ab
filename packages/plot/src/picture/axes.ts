import { clamp } from "../numbers.ts";
import { type Axis, type Scale, scaleOf } from "../scale/axis.ts";
import { strideFor } from "../scale/steps.ts";
import { categoryTicks, chooseTicks, fullLabel, type Tick } from "../scale/ticks.ts";
import type { Drawing, Rectangle } from "./drawing.ts";
import { LABEL } from "./fonts.ts";

/** From the frame to a label. */
export const LABEL_OFFSET = 7;

const SPACING_ACROSS = 85;
const SPACING_UP = 52;
const LABEL_GAP = 12;
const WRAPPED_GAP = 6;
const MOST_WRAPPED_LINES = 3;
const SLANT = 45;

/** An axis's labels, fitted to a frame of one size. */
export interface Labels {
  readonly ticks: readonly Tick[];
  /** How far they reach out from the frame. */
  readonly depth: number;
  /** How far they reach past its left and right ends. */
  readonly before: number;
  readonly after: number;
  draw(drawing: Drawing, frame: Rectangle): void;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** `-2.5e-7` as a book would print it. */
export function typeset(number: string): string {
  const [mantissa, exponent] = number.replace(/^-/, "−").split("e");
  if (exponent === undefined) return mantissa;
  const raised = exponent.replace(/./g, (char) => SUPERSCRIPTS[Number(char)] ?? "⁻");
  return `${mantissa}×10${raised}`;
}

function labelOf(axis: Axis, { label }: Tick): string {
  if (axis.kind !== "number") return label;
  return axis.isLog ? typeset(label).replace(/^1×/, "") : typeset(label);
}

function uprightTicks(axis: Axis, scale: Scale): Tick[] {
  if (axis.kind !== "category") {
    return chooseTicks(axis, { scale, spacing: SPACING_UP, sizeOf: () => LABEL.lineHeight + 2 });
  }
  const count = axis.labels.length;
  return categoryTicks(axis, strideFor(count, (Math.abs(scale(1) - scale(0)) * count) / LABEL.lineHeight));
}

const linesIn = (depth: number): number => clamp(Math.floor(depth / LABEL.lineHeight), 1, MOST_WRAPPED_LINES);

/** Words are not broken: a label with one that is too long is cut, on one line. */
function wrapped(label: string, width: number, mostLines: number): string[] {
  const hasRoom =
    mostLines > 1 && LABEL.widest(LABEL.breakWords(label, width).map((line) => line.trim())) <= width;
  return hasRoom ? LABEL.paragraph(label, width, mostLines) : [LABEL.shorten(label, width)];
}

/** Labels beside a frame of `height`, at most `room` deep. */
export function sideLabels(axis: Axis, height: number, room: number, side: "left" | "right"): Labels {
  const scale = scaleOf(axis, height, 0);
  const ticks = uprightTicks(axis, scale);
  const wholes = ticks.map((tick) => fullLabel({ ...tick, label: labelOf(axis, tick) }));
  const mostLines = axis.kind === "category" ? linesIn(Math.abs(scale(1) - scale(0)) - WRAPPED_GAP) : 1;
  const blocks = wholes.map((whole) => wrapped(whole, room - LABEL_OFFSET, mostLines));
  return {
    ticks,
    depth: LABEL_OFFSET + LABEL.widest(blocks.flat()),
    before: 0,
    after: 0,
    draw(drawing, frame) {
      const x = side === "left" ? frame.x - LABEL_OFFSET : frame.x + frame.width + LABEL_OFFSET;
      const anchor = side === "left" ? "end" : undefined;
      ticks.forEach(({ value }, index) => {
        const lines = blocks[index];
        const y = frame.y + scale(value) - ((lines.length - 1) * LABEL.lineHeight) / 2;
        drawing.lines(lines, LABEL, { x, y, anchor, whole: wholes[index] });
      });
    },
  };
}

function levelLabels(
  ticks: readonly Tick[],
  blocks: readonly string[][],
  scale: Scale,
  width: number,
): Labels {
  const halves = blocks.map((lines) => LABEL.widest(lines) / 2);
  return {
    ticks,
    depth: LABEL_OFFSET + LABEL.lineHeight * Math.max(0, ...blocks.map((lines) => lines.length)),
    before: Math.max(0, ...ticks.map(({ value }, index) => halves[index] - scale(value))),
    after: Math.max(0, ...ticks.map(({ value }, index) => scale(value) + halves[index] - width)),
    draw(drawing, frame) {
      const y = frame.y + frame.height + LABEL_OFFSET + LABEL.lineHeight / 2 - 1;
      ticks.forEach(({ value }, index) => {
        drawing.lines(blocks[index], LABEL, { x: frame.x + scale(value), y, anchor: "middle" });
      });
    },
  };
}

export interface BottomRoom {
  readonly depth: number;
  /** What a label may take to the left of the frame. */
  readonly before: number;
}

function turnedLabels(ticks: readonly Tick[], angle: number, scale: Scale, room: BottomRoom): Labels {
  const [sine, cosine] = [Math.sin((angle * Math.PI) / 180), Math.cos((angle * Math.PI) / 180)];
  const half = LABEL.lineHeight / 2;
  const longest = (value: number): number =>
    Math.min(
      (room.depth - LABEL_OFFSET - half * cosine) / sine,
      (room.before + scale(value) - half) / cosine,
    );
  const texts = ticks.map(({ label, value }) => LABEL.shorten(label, longest(value)));
  const reaches = ticks.map(({ value }, index) => LABEL.widthOf(texts[index]) * cosine + half - scale(value));
  return {
    ticks,
    depth: LABEL_OFFSET + LABEL.widest(texts) * sine + half * cosine,
    before: Math.max(0, ...reaches),
    after: 0,
    draw(drawing, frame) {
      const y = frame.y + frame.height + LABEL_OFFSET;
      ticks.forEach(({ value, label }, index) => {
        drawing.text(texts[index], LABEL, {
          x: frame.x + scale(value),
          y,
          anchor: "end",
          angle,
          whole: label,
        });
      });
    },
  };
}

/** Level if whole words fit, else slanted, else upright, and last of all only some of them. */
function categoryLabels(axis: Axis, scale: Scale, width: number, room: BottomRoom): Labels {
  const slot = scale(1) - scale(0);
  const count = axis.labels.length;
  const stride = strideFor(count, (slot * count) / (LABEL.lineHeight - 1));
  const ticks = categoryTicks(axis, stride);
  const pitch = slot * stride;
  const space = pitch - WRAPPED_GAP;
  const mostLines = linesIn(room.depth - LABEL_OFFSET);
  const blocks = ticks.map(({ label }) => LABEL.breakWords(label, space).map((line) => line.trim()));
  if (blocks.every((lines) => lines.length <= mostLines && LABEL.widest(lines) <= space)) {
    return levelLabels(ticks, blocks, scale, width);
  }
  // Wrapping, even with words cut, shows more than one slanted line would.
  if (space * mostLines >= room.depth * Math.SQRT2 && space > LABEL.size * 6) {
    const cut = ticks.map(({ label }) => LABEL.paragraph(label, space, mostLines));
    return levelLabels(ticks, cut, scale, width);
  }
  return turnedLabels(ticks, pitch >= LABEL.lineHeight * 1.3 ? SLANT : 90, scale, room);
}

export function bottomLabels(axis: Axis, width: number, room: BottomRoom): Labels {
  const scale = scaleOf(axis, 0, width);
  if (axis.kind === "category") return categoryLabels(axis, scale, width, room);
  const linesOf = (tick: Tick): string[] => [labelOf(axis, tick), ...(tick.context ? [tick.context] : [])];
  const sizeOf = (tick: Tick): number => LABEL.widest(linesOf(tick)) + LABEL_GAP;
  const ticks = chooseTicks(axis, { scale, spacing: SPACING_ACROSS, sizeOf });
  return levelLabels(ticks, ticks.map(linesOf), scale, width);
}
