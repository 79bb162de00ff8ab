// Guides across the frame, and notes that point at a place in it.
import type { Chart } from "../chart/chart.ts";
import type { Guide, Note } from "../chart/figure.ts";
import { INK, solid, WHITE } from "../colors.ts";
import { clamp } from "../numbers.ts";
import { isWithin } from "../thinning/surface.ts";
import { Crowding } from "./crowding.ts";
import { type Rectangle, rounded } from "./drawing.ts";
import { LABEL } from "./fonts.ts";
import type { Stage } from "./stage.ts";
import { dashesOf, paintOf, strokeOf } from "./styles.ts";

const GUIDE_COLOR = "#555555";
const WIDEST_TEXT = 170;
const MOST_LINES = 3;
const PAD = 2;
/** From a guide or the frame to a label. */
const CLEARANCE = 4;
/** From a note's point to its text, nearest first. */
const DISTANCES = [16, 34, 60];
const DIRECTIONS = [
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0, 1],
];
/** A leader stops this short of its point, so that it does not cover a marker there. */
const SHORT_OF_POINT = 4;

interface Block extends Pick<Rectangle, "width" | "height"> {
  readonly lines: readonly string[];
}

function blockOf(text: string, { width }: Stage): Block {
  const lines = LABEL.paragraph(text, Math.min(WIDEST_TEXT, width * 0.7), MOST_LINES);
  return { lines, width: LABEL.widest(lines) + 2 * PAD, height: lines.length * LABEL.lineHeight + PAD };
}

function drawBlock({ drawing }: Stage, block: Block & Rectangle, color: string): void {
  drawing.rectangle(block, paintOf(WHITE, 0.8));
  drawing.lines(block.lines, LABEL, { x: block.x + PAD, y: block.y + (PAD + LABEL.lineHeight) / 2, color });
}

/** Its two ends, if it is in view. */
function endsOf(
  { side, at }: Guide<number>,
  { x, y, width, height }: Stage,
): [number[], number[]] | undefined {
  if (side === "x")
    return isWithin(x(at), width)
      ? [
          [x(at), 0],
          [x(at), height],
        ]
      : undefined;
  return isWithin(y(at), height)
    ? [
        [0, y(at)],
        [width, y(at)],
      ]
    : undefined;
}

/** On either side of the guide, at either end of it or in its middle. */
function placesBeside({ side, at }: Guide<number>, block: Block, stage: Stage): (Block & Rectangle)[] {
  const { width, height } = block;
  const beside = (place: number, size: number): number[] => [place - CLEARANCE - size, place + CLEARANCE];
  const along = (room: number): number[] => [CLEARANCE, room - CLEARANCE, room / 2];
  const [xs, ys] =
    side === "x"
      ? [beside(stage.x(at), width).reverse(), along(stage.height - height)]
      : [along(stage.width - width).map((x) => stage.width - width - x), beside(stage.y(at), height)];
  return xs.flatMap((x) => ys.map((y) => ({ ...block, x, y })));
}

function drawNote(stage: Stage, note: Note<number>, crowding: Crowding): void {
  const [x, y] = [stage.x(note.x), stage.y(note.y)];
  const block = blockOf(note.text, stage);
  const choices = DISTANCES.flatMap((distance) =>
    DIRECTIONS.map(([across, down]) => {
      const reach = distance / Math.hypot(across, down);
      return {
        ...block,
        x: x + across * reach + ((across - 1) * block.width) / 2,
        y: y + down * reach + ((down - 1) * block.height) / 2,
      };
    }),
  );
  const box = crowding.claim(choices);
  const start = [clamp(x, box.x, box.x + box.width), clamp(y, box.y, box.y + box.height)];
  const share = 1 - SHORT_OF_POINT / Math.hypot(x - start[0], y - start[1]);
  const end = [start[0] + (x - start[0]) * share, start[1] + (y - start[1]) * share];
  stage.drawing.path([`M${[...start, ...end].map(rounded).join(" ")}`], strokeOf(INK, 0.8));
  drawBlock(stage, box, INK);
}

export function drawAnnotations(stage: Stage, { guides, notes, marks }: Chart): void {
  if (guides.length + notes.length === 0) return;
  const crowding = new Crowding(stage, marks);
  const shown = guides.filter((guide) => endsOf(guide, stage));
  for (const guide of shown) {
    const ends = endsOf(guide, stage) as [number[], number[]];
    const stroke = {
      ...strokeOf(guide.color ?? GUIDE_COLOR, 1.1),
      "stroke-dasharray": dashesOf(guide.dash, 1.1),
    };
    stage.drawing.path([`M${ends.flat().map(rounded).join(" ")}`], stroke);
    crowding.addLine(...ends);
  }
  for (const guide of shown) {
    if (!guide.label?.trim()) continue;
    const box = crowding.claim(placesBeside(guide, blockOf(guide.label, stage), stage));
    drawBlock(stage, box, solid(guide.color ?? LABEL.color));
  }
  for (const note of notes) {
    const isInView = isWithin(stage.x(note.x), stage.width) && isWithin(stage.y(note.y), stage.height);
    if (isInView && note.text.trim()) drawNote(stage, note, crowding);
  }
}
