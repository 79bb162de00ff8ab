import type { AreaMark, BandMark, BarsMark } from "../chart/chart.ts";
import { between, missing, shareOf } from "../numbers.ts";
import type { Scale } from "../scale/axis.ts";
import { isWithin, unitAt } from "./surface.ts";

/** The lowest and highest value that a mark reaches in each narrow strip, or NaN. */
export class Reach {
  readonly low: Float64Array;
  readonly high: Float64Array;

  constructor(readonly count: number) {
    this.low = missing(count);
    this.high = missing(count);
  }

  include(strip: number, a: number, b: number): void {
    if (Number.isNaN(a)) return;
    if (!(this.low[strip] <= Math.min(a, b))) this.low[strip] = Math.min(a, b);
    if (!(this.high[strip] >= Math.max(a, b))) this.high[strip] = Math.max(a, b);
  }
}

/** `scale` gives places from 0 to `count`. A bar covers at least one strip, and bars alike cover as many. */
export function reachOfBars(mark: BarsMark, scale: Scale, count: number): Reach {
  const reach = new Reach(count);
  for (let bar = 0; bar < mark.tip.length; bar++) {
    if (mark.base[bar] === mark.tip[bar]) continue;
    const from = Math.min(scale(mark.start[bar]), scale(mark.end[bar]));
    const to = Math.max(scale(mark.start[bar]), scale(mark.end[bar]));
    const width = Math.max(
      1,
      mark.areBins ? Math.round(to) - Math.round(from) : Math.floor(to - from + 1e-6),
    );
    const first =
      mark.areBins && to - from >= 1 ? Math.round(from) : Math.round((from + to - width) / 2 - 1e-6);
    const start = to > 0 && from < count ? Math.max(Math.min(first, count - 1), 1 - width) : first;
    for (let strip = Math.max(start, 0); strip < Math.min(start + width, count); strip++) {
      reach.include(strip, mark.base[bar], mark.tip[bar]);
    }
  }
  return reach;
}

export function reachOfArea({ x, base, tip }: AreaMark | BandMark, scale: Scale, count: number): Reach {
  const reach = new Reach(count);
  for (let row = 0; row < x.length; row++) {
    const place = scale(x[row]);
    if (isWithin(place, count)) reach.include(unitAt(place, count), base[row], tip[row]);
    if (row === 0) continue;
    const before = scale(x[row - 1]);
    const last = Math.min(Math.max(before, place), count) - 0.5;
    for (let strip = Math.max(Math.ceil(Math.min(before, place) - 0.5), 0); strip < last; strip++) {
      const share = shareOf(strip + 0.5, before, place);
      reach.include(strip, between(base[row - 1], base[row], share), between(tip[row - 1], tip[row], share));
    }
  }
  return reach;
}
