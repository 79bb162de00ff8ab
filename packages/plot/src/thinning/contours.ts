import type { LineMark } from "../chart/chart.ts";
import { lastAtMost } from "../numbers.ts";
import { type Path, visiblePaths } from "./lines.ts";
import type { Surface } from "./surface.ts";

export interface Spot {
  readonly x: number;
  readonly y: number;
  /** Degrees anticlockwise from level, along the line and never upside down. */
  readonly angle: number;
}

/** How far along a line a label is tried, in turn. */
const SHARES = [0.5, 0.3, 0.7, 0.15, 0.85, 0.4, 0.6, 0.05];
const MOST_LINES_LABELLED = 4;

/** The distance from the start to each point. */
function distancesAlong(path: Path): number[] {
  const distances = [0];
  for (let to = 2; to < path.length; to += 2) {
    distances.push(distances[to / 2 - 1] + Math.hypot(path[to] - path[to - 2], path[to + 1] - path[to - 1]));
  }
  return distances;
}

function spotAt(path: Path, distances: readonly number[], distance: number): Spot {
  const index = Math.min(lastAtMost(distances, distance), distances.length - 2);
  const share = (distance - distances[index]) / (distances[index + 1] - distances[index]) || 0;
  const [across, down] = [path[2 * index + 2] - path[2 * index], path[2 * index + 3] - path[2 * index + 1]];
  const angle = (Math.atan(-down / across) * 180) / Math.PI || 0;
  return { x: path[2 * index] + across * share, y: path[2 * index + 1] + down * share, angle };
}

/** For each of the longest lines in view that are over `shortest`, the spots where its label may go. */
export function labelSpots({ x, y }: LineMark, surface: Surface, shortest: number): Spot[][] {
  return visiblePaths(x, y, surface)
    .map((path) => {
      const distances = distancesAlong(path);
      return { path, distances, length: distances[distances.length - 1] };
    })
    .filter(({ length }) => length > shortest)
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_LINES_LABELLED)
    .map(({ path, distances, length }) => SHARES.map((share) => spotAt(path, distances, share * length)));
}
