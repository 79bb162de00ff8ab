// Marching squares: the lines along which a grid of values crosses a level.
import { between, shareOf } from "../numbers.ts";

export interface Field {
  /** Of the columns and of the rows, ascending. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Row by row. */
  readonly values: Float64Array;
}

/** Twice the index of the value at which it starts, and 1 more if it leads to the next row. */
type Edge = number;

/** For each edge that the line crosses, the one or two edges that it goes on to. */
function crossingsOf({ x, y, values }: Field, level: number): Map<Edge, Edge[]> {
  const links = new Map<Edge, Edge[]>();
  const link = (a: Edge, b: Edge): void => {
    links.set(a, [...(links.get(a) ?? []), b]);
    links.set(b, [...(links.get(b) ?? []), a]);
  };
  const width = x.length;
  for (let row = 0; row < y.length - 1; row++) {
    for (let cell = row * width; cell < (row + 1) * width - 1; cell++) {
      const isAbove = values[cell] >= level;
      const isEven = values[cell + 1] >= level === isAbove && values[cell + width] >= level === isAbove;
      if (isEven && values[cell + width + 1] >= level === isAbove) continue;
      // Around the cell, with each edge after the corner that it leaves.
      const corners = [values[cell], values[cell + 1], values[cell + width + 1], values[cell + width]];
      const edges = [2 * cell, 2 * (cell + 1) + 1, 2 * (cell + width), 2 * cell + 1];
      const mean = corners.reduce((total, corner) => total + corner / 4, 0);
      if (Number.isNaN(mean)) continue;
      const crossed = edges.filter((_, side) => corners[side] >= level !== corners[(side + 1) % 4] >= level);
      // At a saddle, the middle decides which two corners are joined.
      if (crossed.length === 4 && mean >= level !== isAbove) crossed.push(crossed.shift() as Edge);
      for (let index = 0; index < crossed.length; index += 2) link(crossed[index], crossed[index + 1]);
    }
  }
  return links;
}

function pointOn({ x, y, values }: Field, edge: Edge, level: number): [x: number, y: number] {
  const cell = Math.floor(edge / 2);
  const [column, row] = [cell % x.length, Math.floor(cell / x.length)];
  const leadsDown = edge % 2 === 1;
  const share = shareOf(level, values[cell], values[cell + (leadsDown ? x.length : 1)]);
  return leadsDown
    ? [x[column], between(y[row], y[row + 1], share)]
    : [between(x[column], x[column + 1], share), y[row]];
}

/** With NaN between one line and the next. A line ends at the border, and at a cell with a missing corner. */
export function isolinesOf(field: Field, level: number): { x: Float64Array; y: Float64Array } {
  const links = crossingsOf(field, level);
  const [x, y]: number[][] = [[], []];
  const follow = (start: Edge): void => {
    if (links.get(start)?.length === 0) return;
    for (let edge: Edge | undefined = start; edge !== undefined; ) {
      const point = pointOn(field, edge, level);
      x.push(point[0]);
      y.push(point[1]);
      const next: Edge | undefined = links.get(edge)?.pop();
      const back = links.get(next as Edge);
      back?.splice(back.indexOf(edge), 1);
      edge = next;
    }
    x.push(Number.NaN);
    y.push(Number.NaN);
  };
  // Open lines first, so that none is begun in its middle.
  for (const [edge, others] of links) if (others.length === 1) follow(edge);
  for (const edge of links.keys()) follow(edge);
  return { x: Float64Array.from(x), y: Float64Array.from(y) };
}
