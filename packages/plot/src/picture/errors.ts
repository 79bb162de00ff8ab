import type { ErrorsMark } from "../chart/chart.ts";
import { INK } from "../colors.ts";
import { clamp } from "../numbers.ts";
import { visibleStems } from "../thinning/errors.ts";
import { isWithin } from "../thinning/surface.ts";
import { type Stage, tenths } from "./stage.ts";
import { strokeOf } from "./styles.ts";

/** How far a cap reaches to either side. */
const CAP = 3.5;
/** With fewer pixels for each, caps would run together. */
const ROOM_FOR_CAPS = 6;

export function drawErrors(stage: Stage, mark: ErrorsMark): void {
  const { isHorizontal, areOnBars, series } = mark;
  const [length, depth] = isHorizontal ? [stage.height, stage.width] : [stage.width, stage.height];
  const stems = visibleStems(mark, stage);
  const hasCaps = length / stems.length >= ROOM_FOR_CAPS;
  const point = (along: number, across: number): string =>
    (isHorizontal ? [across, along] : [along, across]).map(tenths).join(" ");
  const commands = stems.flatMap(({ at, from, to }) => [
    `M${point(at, clamp(from, 0, depth))} ${point(at, clamp(to, 0, depth))}`,
    // An end that is out of view has no cap, which shows that the bar goes on.
    ...[from, to]
      .filter((end) => hasCaps && isWithin(end, depth))
      .map((end) => `M${point(at - CAP, end)} ${point(at + CAP, end)}`),
  ]);
  const stroke = strokeOf(areOnBars ? INK : series.color, hasCaps ? 1.2 : 0.8, hasCaps ? 1 : 0.5);
  stage.drawing.path(commands, { ...stroke, "stroke-linecap": "butt" });
}
