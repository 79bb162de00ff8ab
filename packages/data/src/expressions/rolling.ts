/**
 * Windows of the last `size` rows. Cut into blocks of that size, each window is the end of one block and
 * the start of the next. Joining those two takes linear time, and never subtracts a value that has left
 * the window, so a huge one leaves no error behind. A gap is NaN, and so is any window that has one.
 */
import { countBelow } from "../operations/sort.ts";
import { medianOfSorted } from "../operations/totals.ts";
import { NumberColumn } from "../table/column.ts";
import type { Window } from "./expr.ts";
import { areSafe, floatsIn, numeric, wrongType } from "./operands.ts";
import { seriesWindow } from "./windows.ts";

type Roller = (series: Float64Array, size: number) => Float64Array;

function folding(combine: (a: number, b: number) => number): Roller {
  return (series, size) => {
    const tails = series.slice();
    for (let at = series.length - 2; at >= 0; at--) {
      if ((at + 1) % size !== 0) tails[at] = combine(series[at], tails[at + 1]);
    }
    let head = 0;
    for (let at = 0; at < series.length; at++) {
      head = at % size === 0 ? series[at] : combine(head, series[at]);
      if (at < size - 1) series[at] = Number.NaN;
      else series[at] = (at + 1) % size === 0 ? head : combine(tails[at - size + 1], head);
    }
    return series;
  };
}

/** For each row, the mean and the squared deviations of its block up to it, from the start or from the end. */
function blockSpreads(series: Float64Array, size: number, isFromEnd: boolean) {
  const means = new Float64Array(series.length);
  const squares = new Float64Array(series.length);
  for (let start = 0; start < series.length; start += size) {
    const length = Math.min(size, series.length - start);
    let [mean, sum] = [0, 0];
    for (let count = 1; count <= length; count++) {
      const at = isFromEnd ? start + length - count : start + count - 1;
      const step = series[at] - mean;
      mean += step / count;
      sum += step * (series[at] - mean);
      means[at] = mean;
      squares[at] = sum;
    }
  }
  return { means, squares };
}

const deviations: Roller = (series, size) => {
  const [heads, tails] = [blockSpreads(series, size, false), blockSpreads(series, size, true)];
  return series.map((_, at) => {
    const first = at - size + 1;
    if (first < 0) return Number.NaN;
    const inHead = (at % size) + 1;
    const between = ((heads.means[at] - tails.means[first]) ** 2 * inHead * (size - inHead)) / size;
    const squares = heads.squares[at] + (inHead === size ? 0 : tails.squares[first] + between);
    return Math.sqrt(squares / (size - 1));
  });
};

const medians: Roller = (series, size) => {
  const sorted = new Float64Array(Math.min(size, series.length));
  let count = 0;
  const placeOf = (number: number) => countBelow(sorted, number, count);
  return series.map((number, at) => {
    if (at >= size && !Number.isNaN(series[at - size])) {
      const place = placeOf(series[at - size]);
      sorted.copyWithin(place, place + 1, count--);
    }
    if (Number.isNaN(number)) return Number.NaN;
    const place = placeOf(number);
    sorted.copyWithin(place + 1, place, count++)[place] = number;
    return count === size ? (medianOfSorted(sorted) as number) : Number.NaN;
  });
};

const sums = folding((a, b) => a + b);

export const ROLLERS = {
  sum: sums,
  mean: (series, size) => sums(series, size).map((sum) => sum / size),
  median: medians,
  min: folding(Math.min),
  max: folding(Math.max),
  std: deviations,
} as const satisfies Record<string, Roller>;

export function rolling(size: number, how: keyof typeof ROLLERS): Window {
  const roll = seriesWindow((series) => ROLLERS[how](series, size));
  return (given, groups) => {
    const column = numeric(given);
    const results = roll(column, groups);
    if (column.type === "float" || !["sum", "min", "max"].includes(how)) return results;
    if (areSafe(floatsIn(column)) && areSafe(results.numbers))
      return new NumberColumn("int", results.numbers);
    throw wrongType(column, "integers and results below 2^53", '`cast("float")` gives it room');
  };
}
