import { MOST_POINTS_DRAWN } from "../limits.ts";
import { isWithin, type Surface, unitAt } from "./surface.ts";

/** The x and y of each point in turn. */
export type Path = number[];

/** Half a pixel is one pixel of a PNG. */
const COLUMNS_PER_UNIT = 2;

/** The shares of a segment's length between which it is within 0 to `length` on one axis. */
function sharesWithin(from: number, to: number, length: number): [enter: number, leave: number] {
  if (from === to) return isWithin(from, length) ? [0, 1] : [1, 0];
  const [a, b] = [-from / (to - from), (length - from) / (to - from)];
  return [Math.max(Math.min(a, b), 0), Math.min(Math.max(a, b), 1)];
}

/** The parts of a line that are in view. A missing value breaks it, and can leave a lone point. */
export function visiblePaths(xs: Float64Array, ys: Float64Array, surface: Surface): Path[] {
  const { width, height } = surface;
  const paths: Path[] = [];
  let open: Path | undefined;
  let [lastX, lastY] = [Number.NaN, Number.NaN];
  for (let row = 0; row < xs.length; row++) {
    const x = surface.x(xs[row]);
    const y = surface.y(ys[row]);
    const isInside = isWithin(x, width) && isWithin(y, height);
    if (!(open && isInside) && !Number.isNaN(x + y + lastX + lastY)) {
      const [across, up] = [sharesWithin(lastX, x, width), sharesWithin(lastY, y, height)];
      const [enter, leave] = [Math.max(across[0], up[0]), Math.min(across[1], up[1])];
      const at = (share: number): Path => [lastX + (x - lastX) * share, lastY + (y - lastY) * share];
      if (enter < leave) {
        if (!open) open = paths[paths.push(at(enter)) - 1];
        if (!isInside) open.push(...at(leave));
      }
    }
    if (!isInside) open = undefined;
    else if (open) open.push(x, y);
    else open = paths[paths.push([x, y]) - 1];
    lastX = x;
    lastY = y;
  }
  return paths;
}

/** Of the points that follow each other in one column, the first, highest, lowest and last draw it all. */
function keepColumnExtremes(path: Path): Path {
  const kept: Path = [];
  const columnAt = (index: number): number => Math.floor(path[index] * COLUMNS_PER_UNIT);
  for (let first = 0; first < path.length; ) {
    let [top, bottom, last] = [first, first, first];
    for (const column = columnAt(first); last + 2 < path.length && columnAt(last + 2) === column; ) {
      last += 2;
      if (path[last + 1] < path[top + 1]) top = last;
      if (path[last + 1] > path[bottom + 1]) bottom = last;
    }
    let previous = -1;
    for (const index of [first, Math.min(top, bottom), Math.max(top, bottom), last]) {
      if (index !== previous) kept.push(path[index], path[index + 1]);
      previous = index;
    }
    first = last + 2;
  }
  return kept;
}

/** The units of a surface that lines have passed through. */
export class Coverage {
  readonly columns: number;
  readonly units: Uint8Array;

  constructor(private readonly surface: Surface) {
    this.columns = Math.ceil(surface.width);
    this.units = new Uint8Array(this.columns * Math.ceil(surface.height));
  }

  /** Marks the segment between two points of a path, and says whether it covered anything new. */
  add(path: Path, from: number, to: number): boolean {
    const { units, columns } = this;
    const { width, height } = this.surface;
    const x = unitAt(path[from], width);
    const y = unitAt(path[from + 1], height);
    const across = unitAt(path[to], width) - x;
    const down = unitAt(path[to + 1], height) - y;
    const steps = Math.max(Math.abs(across), Math.abs(down), 1);
    const stepX = across / steps;
    const stepY = down / steps;
    let wasCovered = 1;
    for (let step = 0; step <= steps; step++) {
      const unit = ((y + 0.5 + stepY * step) | 0) * columns + ((x + 0.5 + stepX * step) | 0);
      wasCovered &= units[unit];
      units[unit] = 1;
    }
    return wasCovered === 0;
  }
}

/** For a line that crosses itself again and again: only the segments that show. */
function keepUncovered(paths: readonly Path[], surface: Surface): Path[] {
  const coverage = new Coverage(surface);
  const kept: Path[] = [];
  for (const path of paths) {
    if (path.length === 2 && coverage.add(path, 0, 0)) kept.push(path);
    let open: Path | undefined;
    for (let from = 0, to = 2; to < path.length; to += 2) {
      const reach = Math.abs(path[to] - path[from]) + Math.abs(path[to + 1] - path[from + 1]);
      if (reach < 1 && to + 2 < path.length) continue;
      if (coverage.add(path, from, to)) {
        open ??= kept[kept.push([path[from], path[from + 1]]) - 1];
        open.push(path[to], path[to + 1]);
      } else open = undefined;
      from = to;
    }
  }
  return kept;
}

export function thinPaths(paths: readonly Path[], surface: Surface): Path[] {
  const thinned = paths.map(keepColumnExtremes);
  const count = thinned.reduce((total, path) => total + path.length / 2, 0);
  const most = Math.max(MOST_POINTS_DRAWN, 4 * COLUMNS_PER_UNIT * (surface.width + 1));
  return count > most ? keepUncovered(thinned, surface) : thinned;
}
