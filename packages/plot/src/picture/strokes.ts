import type { LineMark, PointsMark } from "../chart/chart.ts";
import { MOST_POINTS_DRAWN } from "../limits.ts";
import { clamp, largest } from "../numbers.ts";
import { type Path, thinPaths, visiblePaths } from "../thinning/lines.ts";
import { type Dot, visibleDots } from "../thinning/points.ts";
import { append, type Stage, tenths } from "./stage.ts";
import { drawPoint, lineStyle, markerOf, paintOf, strokeOf } from "./styles.ts";

/** So many points in all are thinned even if no one series is long. */
const MOST_POINTS_IN_ALL = 5 * MOST_POINTS_DRAWN;

const CROWD_GRAIN = 2;
const CROWD_DOT = 2.9;
const CROWD_LEVELS = 12;
const FAINTEST = 0.35;

const isCrowded = (own: number, all: number): boolean => own > MOST_POINTS_DRAWN || all > MOST_POINTS_IN_ALL;

function commandsOf(path: Path): string {
  return `M${path.map(tenths).join(" ")}`;
}

const dotAt = (x: number, y: number): string => `M${tenths(x)} ${tenths(y)}h0`;

/** `pointsInAll` counts the points of every line. */
export function drawLine(stage: Stage, mark: LineMark, pointsInAll: number): void {
  const { x, y, series } = mark;
  const visible = visiblePaths(x, y, stage);
  const paths = isCrowded(x.length, pointsInAll) ? thinPaths(visible, stage) : visible;
  const isFine = x.length > stage.width * 2;
  const joined = paths.filter((path) => path.length > 2);
  stage.drawing.path(joined.map(commandsOf), lineStyle(mark, isFine ? 1.1 : 1.8));
  // A value between two gaps would not show as a line.
  const lone = paths.filter((path) => path.length === 2).map(([across, down]) => dotAt(across, down));
  stage.drawing.path(lone, strokeOf(series.color, isFine ? 2 : 5));
}

/** Each dot stands for the points around it, and is darker the more they are. */
function drawCrowd(stage: Stage, { series, shades }: PointsMark, dots: readonly Dot[]): void {
  const densest = Math.log(Math.max(largest(dots.map(({ count }) => count)), 4));
  const byShade = new Map<string, string[]>();
  const byLevel = new Map<number, string[]>();
  // Dots that stand for several sit on a grid, where they overlap evenly.
  const placed = (place: number, { count }: Dot): number =>
    count > 1 ? (Math.floor(place / CROWD_GRAIN) + 0.5) * CROWD_GRAIN : place;
  for (const dot of dots) {
    const command = dotAt(placed(dot.x, dot), placed(dot.y, dot));
    if (shades) append(byShade, stage.shadeOf(shades[dot.row]), command);
    else append(byLevel, Math.round((CROWD_LEVELS * Math.log(dot.count)) / densest), command);
  }
  for (const [color, commands] of byShade) stage.drawing.path(commands, strokeOf(color, CROWD_DOT));
  for (const [level, commands] of [...byLevel].sort(([a], [b]) => a - b)) {
    const opacity = FAINTEST + ((1 - FAINTEST) * level) / CROWD_LEVELS;
    stage.drawing.path(commands, strokeOf(series.color, CROWD_DOT, opacity));
  }
}

/** The more points there are in all, the smaller and fainter each is. */
export function drawPoints(stage: Stage, mark: PointsMark, pointsInAll: number): void {
  const { drawing } = stage;
  const { x, y, series, shades, style } = mark;
  if (isCrowded(x.length, pointsInAll)) {
    drawCrowd(stage, mark, visibleDots(x, y, stage, CROWD_GRAIN));
    return;
  }
  const crowding = clamp(Math.log10(pointsInAll / 50) / 2.3, 0, 1);
  const radius = style?.markerSize ? style.markerSize / 2 : 3.5 - 2 * crowding;
  drawing.group(paintOf(series.color, shades ? 0.9 : 0.85 - 0.4 * crowding), () => {
    for (const dot of visibleDots(x, y, stage)) {
      drawPoint(drawing, dot, radius, markerOf(mark), shades && { fill: stage.shadeOf(shades[dot.row]) });
    }
  });
}
