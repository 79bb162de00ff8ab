import { spend } from "../core/budget.ts";
import { corrected, quotient, sumError } from "../core/compensated.ts";
import { type Floats, tabulate, withoutNaN } from "../core/floats.ts";
import { mean, prod, std, sum, variance } from "./moments.ts";
import { mad, max, median, min } from "./order.ts";
import { madOf, medianOf, slideSorted } from "./sliding-order.ts";
import { centredWindows, type Fold, foldWindows, skipping, type Windows } from "./windows.ts";

type Sliding = (x: Float64Array, windows: Windows) => Float64Array;

/** Up to this width, applying the plain function to each window is as fast, and agrees with it to the last bit. */
const NARROW = 12;

function folding<Summary>(
  fold: (x: Float64Array) => Fold<Summary>,
  finish: (summary: Summary) => number,
  whenEmpty = NaN,
): Sliding {
  return (x, windows) => {
    const result = new Float64Array(windows.count);
    foldWindows(windows, fold(x), (window, summary) => {
      result[window] = summary === undefined ? whenEmpty : finish(summary);
    });
    return result;
  };
}

const combining = (merge: (left: number, right: number) => number, whenEmpty?: number): Sliding =>
  folding((x) => ({ single: (index) => x[index], merge }), Number, whenEmpty);

interface Total {
  count: number;
  total: number;
  error: number;
  /** The total times `SHRINK`, which cannot overflow. */
  shrunk: number;
}

const SHRINK = 2 ** -64;

const totals = (x: Float64Array): Fold<Total> => ({
  single: (index) => ({ count: 1, total: x[index], error: 0, shrunk: x[index] * SHRINK }),
  merge(left, right) {
    const total = left.total + right.total;
    const error = left.error + right.error + sumError(left.total, right.total, total);
    return { count: left.count + right.count, total, error, shrunk: left.shrunk + right.shrunk };
  },
});

const meanOf = ({ count, total, error, shrunk }: Total): number =>
  Number.isFinite(total) ? quotient(total, error, count) : shrunk / count / SHRINK;

interface Spread {
  count: number;
  /** Measured from the anchor, so that a large common offset costs no digits. */
  mean: number;
  squares: number;
}

/** Merges sums of squared deviations as in Chan, Golub and LeVeque (1979). */
const spreads = (x: Float64Array): Fold<Spread> => ({
  // An infinite value has no finite deviation even from itself.
  single: (index, anchor) => ({ count: 1, mean: x[index] - x[anchor], squares: 0 * x[index] }),
  merge(left, right) {
    const count = left.count + right.count;
    const gap = right.mean - left.mean;
    const share = right.count / count;
    return {
      count,
      mean: left.mean + gap * share,
      squares: left.squares + right.squares + gap * gap * left.count * share,
    };
  },
});

const slidingVariance = folding(spreads, ({ count, squares }) => squares / (count - 1));

/** Windows whose variance is out of range are taken from a second pass, over scaled values. */
function slidingStd(x: Float64Array, windows: Windows): Float64Array {
  const pass = (scale: number): Float64Array =>
    slidingVariance(
      x.map((value) => value * scale),
      windows,
    ).map((value) => Math.sqrt(value) / scale);
  const plain = pass(1);
  const ofHuge = x.some((value) => Math.abs(value) > 1e140) ? pass(2 ** -600) : plain;
  const ofTiny = x.some((value) => value !== 0 && Math.abs(value) < 1e-130) ? pass(2 ** 600) : plain;
  return plain.map((value, window) => {
    if (!Number.isFinite(value)) return ofHuge[window];
    return value < 1e-140 && Number.isFinite(ofTiny[window]) ? ofTiny[window] : value;
  });
}

const orNaN =
  (plain: (x: Floats) => number) =>
  (x: Floats): number =>
    x.length === 0 ? NaN : plain(x);

export type MovingStatistic = "sum" | "prod" | "min" | "max" | "mean" | "median" | "variance" | "std" | "mad";

const METHODS: Record<MovingStatistic, { plain(x: Floats): number; sliding: Sliding }> = {
  sum: { plain: sum, sliding: folding(totals, ({ total, error }) => corrected(total, error), 0) },
  prod: { plain: prod, sliding: combining((left, right) => left * right, 1) },
  min: { plain: orNaN(min), sliding: combining(Math.min) },
  max: { plain: orNaN(max), sliding: combining(Math.max) },
  mean: { plain: mean, sliding: folding(totals, meanOf) },
  median: { plain: orNaN(median), sliding: (x, windows) => slideSorted(x, windows, medianOf) },
  variance: { plain: variance, sliding: slidingVariance },
  std: { plain: std, sliding: slidingStd },
  mad: { plain: orNaN(mad), sliding: (x, windows) => slideSorted(x, windows, madOf) },
};

/** A statistic of the k values around each index. Windows are cut short at the ends, and an even one leans back. */
export function moving(
  statistic: MovingStatistic,
  x: Floats,
  k: number,
  { omitNaN = false }: { omitNaN?: boolean } = {},
): Float64Array {
  const { plain, sliding } = METHODS[statistic];
  const all = centredWindows(x.length, k);
  const windows = omitNaN ? skipping(all, (index) => Number.isNaN(x[index])) : all;
  const values = omitNaN ? withoutNaN(x) : new Float64Array(x);
  if (windows.width > NARROW) return sliding(values, windows);

  spend(windows.count * windows.width);
  const buffers = Array.from({ length: windows.width + 1 }, (_, length) => new Float64Array(length));
  return tabulate(windows.count, (window) => {
    const start = windows.start(window);
    const buffer = buffers[windows.end(window) - start];
    for (let index = 0; index < buffer.length; index++) buffer[index] = values[start + index];
    return plain(buffer);
  });
}
