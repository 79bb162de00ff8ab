// Finds where text inside a frame hides the least.
import type { Mark } from "../chart/chart.ts";
import { Coverage, thinPaths, visiblePaths } from "../thinning/lines.ts";
import { visibleDots } from "../thinning/points.ts";
import { type Reach, reachOfArea, reachOfBars } from "../thinning/strips.ts";
import { type Surface, unitAt } from "../thinning/surface.ts";
import type { Rectangle } from "./drawing.ts";

/** The side of the squares that are counted, in pixels. */
const GRAIN = 4;

// What it costs to cover a square, where one with a mark in it costs 1.
const OVER_TEXT = 20;
const OUT_OF_FRAME = 60;

export class Crowding {
  readonly #coarse: Surface;
  readonly #coverage: Coverage;

  constructor({ width, height, x, y }: Surface, marks: readonly Mark[]) {
    this.#coarse = {
      width: width / GRAIN,
      height: height / GRAIN,
      x: (value) => x(value) / GRAIN,
      y: (value) => y(value) / GRAIN,
    };
    this.#coverage = new Coverage(this.#coarse);
    for (const mark of marks) this.#addMark(mark);
  }

  /** In pixels. */
  addLine(from: readonly number[], to: readonly number[]): void {
    this.#coverage.add(
      [...from, ...to].map((place) => place / GRAIN),
      0,
      2,
    );
  }

  /** Takes the cheapest of some places, or the first of equals. */
  claim<Box extends Rectangle>(choices: readonly Box[]): Box {
    const costs = choices.map((choice) => this.#costOf(choice));
    const best = choices[costs.indexOf(Math.min(...costs))];
    for (const square of this.#squaresOf(best)) this.#coverage.units[square] = OVER_TEXT;
    return best;
  }

  #costOf(box: Rectangle): number {
    const { width, height } = this.#coarse;
    const outside =
      Math.max(-box.x, box.x + box.width - width * GRAIN, 0) +
      Math.max(-box.y, box.y + box.height - height * GRAIN, 0);
    return this.#squaresOf(box).reduce(
      (cost, square) => cost + this.#coverage.units[square],
      outside * OUT_OF_FRAME,
    );
  }

  #squaresOf({ x, y, width, height }: Rectangle): number[] {
    const column = (place: number): number => unitAt(place / GRAIN, this.#coarse.width);
    const row = (place: number): number => unitAt(place / GRAIN, this.#coarse.height);
    const squares: number[] = [];
    for (let down = row(y); down <= row(y + height); down++) {
      for (let across = column(x); across <= column(x + width); across++)
        squares.push(down * this.#coverage.columns + across);
    }
    return squares;
  }

  #addMark(mark: Mark): void {
    const [surface, coverage] = [this.#coarse, this.#coverage];
    if (mark.kind === "line") {
      for (const path of thinPaths(visiblePaths(mark.x, mark.y, surface), surface)) {
        for (let to = 0; to < path.length; to += 2) coverage.add(path, Math.max(to - 2, 0), to);
      }
    } else if (mark.kind === "points") {
      for (const { x, y } of visibleDots(mark.x, mark.y, surface, 1)) coverage.add([x, y], 0, 0);
    } else if (mark.kind === "area" || mark.kind === "band") {
      this.#addStrips(reachOfArea(mark, surface.x, coverage.columns), false);
    } else if (mark.kind === "bars") {
      const [along, length] = mark.isHorizontal ? [surface.y, surface.height] : [surface.x, surface.width];
      this.#addStrips(reachOfBars(mark, along, Math.ceil(length)), mark.isHorizontal);
    }
  }

  #addStrips({ low, high, count }: Reach, isHorizontal: boolean): void {
    const { x, y } = this.#coarse;
    for (let strip = 0; strip < count; strip++) {
      const ends = [low[strip], high[strip]].flatMap((end) =>
        isHorizontal ? [x(end), strip] : [strip, y(end)],
      );
      if (!Number.isNaN(low[strip])) this.#coverage.add(ends, 0, 2);
    }
  }
}
