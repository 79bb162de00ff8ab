import type { ContoursMark } from "../chart/chart.ts";
import { WHITE } from "../colors.ts";
import { labelSpots, type Spot } from "../thinning/contours.ts";
import { typeset } from "./axes.ts";
import { rounded } from "./drawing.ts";
import { FINE } from "./fonts.ts";
import type { Stage } from "./stage.ts";
import { drawLine } from "./strokes.ts";
import { paintOf } from "./styles.ts";

const LINE_WIDTH = 1.3;
/** A line gets a label if it is this many times as long. */
const LINE_PER_LABEL = 3;

/** A pale strip under a label, turned as it is. */
function drawBacking({ drawing }: Stage, { x, y, angle }: Spot, half: number): void {
  const [cosine, sine] = [Math.cos((angle * Math.PI) / 180), -Math.sin((angle * Math.PI) / 180)];
  const corner = (along: number, across: number): number[] => [
    x + along * cosine - across * sine,
    y + along * sine + across * cosine,
  ];
  const rise = FINE.size / 2;
  const points = [corner(-half, -rise), corner(half, -rise), corner(half, rise), corner(-half, rise)];
  drawing.shape("polygon", { points: points.flat().map(rounded).join(" "), ...paintOf(WHITE, 0.9) });
}

export function drawContours(stage: Stage, { levels }: ContoursMark): void {
  const pointsInAll = levels.reduce((total, { line }) => total + line.x.length, 0);
  for (const { line } of levels)
    drawLine(stage, { ...line, style: { lineWidth: LINE_WIDTH, ...line.style } }, pointsInAll);

  const taken: (Spot & { half: number })[] = [];
  for (const { label, line } of levels) {
    const text = typeset(label);
    const half = FINE.widthOf(text) / 2 + 2;
    const isFree = ({ x, y }: Spot): boolean =>
      Math.min(x, y, stage.width - x, stage.height - y) > Math.max(half, FINE.size) &&
      taken.every((other) => Math.hypot(other.x - x, other.y - y) > half + other.half + FINE.size / 2);
    for (const spots of labelSpots(line, stage, 2 * half * LINE_PER_LABEL)) {
      const spot = spots.find(isFree);
      if (!spot) continue;
      taken.push({ ...spot, half });
      drawBacking(stage, spot, half);
      stage.drawing.text(text, FINE, { ...spot, anchor: "middle" });
    }
  }
}
