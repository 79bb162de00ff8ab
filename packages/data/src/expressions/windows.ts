/** The functions that look at other rows of the same group, in the order of the table. */
import { type Partition, rowsById } from "../operations/keys.ts";
import { sortedByNumbers } from "../operations/radix.ts";
import { allRows, ranksOf } from "../operations/sort.ts";
import { type Column, NO_ROW, NumberColumn, takeNumbers, typedColumn } from "../table/column.ts";
import { checkedInteger } from "./arithmetic.ts";
import type { Window } from "./expr.ts";
import { areSafe, floatsIn, isBlank, numeric, wrongType } from "./operands.ts";

/** The cell so many rows before, or after if that is negative. */
export function lagging(distance: number): Window {
  return (column, { ids, size }) => {
    const sources = new Int32Array(column.length);
    const rowsOf = rowsById(ids, size);
    for (let id = 0; id < size; id++) {
      const rows = rowsOf(id);
      for (let at = 0; at < rows.length; at++) {
        sources[rows[at]] = at - distance >= 0 && at - distance < rows.length ? rows[at - distance] : NO_ROW;
      }
    }
    return column.take(sources);
  };
}

export const rowNumbers: Window = (_, { ids, size }) => {
  const counts = new Int32Array(size);
  const numbers = new Float64Array(ids.length);
  for (let row = 0; row < ids.length; row++) numbers[row] = ++counts[ids[row]];
  return new NumberColumn("int", numbers);
};

function exactRunningSums(column: Column, { ids, size }: Partition): Column {
  const totals: bigint[] = Array(size).fill(0n);
  const sums = Array.from(ids, (id, row) => {
    if (column.isMissing(row)) return undefined;
    totals[id] += column.at(row) as bigint;
    return checkedInteger(totals[id], row);
  });
  return typedColumn("int", sums);
}

export const runningSum: Window = (given, groups) => {
  const column = numeric(given);
  if (!(column instanceof NumberColumn)) return exactRunningSums(column, groups);
  const { numbers, type } = column;
  const { ids } = groups;
  const totals = new Float64Array(groups.size);
  const sums = new Float64Array(numbers.length);
  for (let row = 0; row < numbers.length; row++) {
    const isMissing = Number.isNaN(numbers[row]);
    if (!isMissing) totals[ids[row]] += numbers[row];
    sums[row] = isMissing ? Number.NaN : totals[ids[row]];
  }
  return type === "float" || areSafe(sums) ? new NumberColumn(type, sums) : exactRunningSums(column, groups);
};

function orderedRanks(column: Column): Float64Array {
  if (column.type === "any" && !isBlank(column)) throw wrongType(column, "cells that have an order");
  return ranksOf(column);
}

/** The largest cell so far, or the smallest if `sign` is -1. */
export function runningExtreme(sign: 1 | -1): Window {
  return (column, { ids, size }) => {
    const ranks = orderedRanks(column);
    const best = new Int32Array(size).fill(NO_ROW);
    const sources = new Int32Array(ids.length).fill(NO_ROW);
    for (let row = 0; row < ids.length; row++) {
      if (Number.isNaN(ranks[row])) continue;
      const held = best[ids[row]];
      if (held === NO_ROW || sign * ranks[row] > sign * ranks[held]) best[ids[row]] = row;
      sources[row] = best[ids[row]];
    }
    return column.take(sources);
  };
}

export const filledForward: Window = (column, { ids, size }) => {
  const latest = new Int32Array(size).fill(NO_ROW);
  const sources = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) {
    if (!column.isMissing(row)) latest[ids[row]] = row;
    sources[row] = latest[ids[row]];
  }
  return column.take(sources);
};

/** Equal cells: the first and last of their places, from 1, and how many different values they make so far. */
interface Tie {
  readonly first: number;
  readonly last: number;
  readonly distinct: number;
}

export const TIE_RULES = {
  mean: ({ first, last }) => (first + last) / 2,
  min: ({ first }) => first,
  max: ({ last }) => last,
  dense: ({ distinct }) => distinct,
  first: ({ first }, index) => first + index,
} as const satisfies Record<string, (tie: Tie, index: number) => number>;

export function ranking(ties: keyof typeof TIE_RULES, isDescending: boolean): Window {
  return (column, { ids, size }) => {
    const ranks = orderedRanks(column);
    const byValue = sortedByNumbers(allRows(ids.length), ranks, isDescending);
    const rows = size > 1 ? sortedByNumbers(byValue, Float64Array.from(ids)) : byValue;
    const placed = new Int32Array(size);
    const distinct = new Int32Array(size);
    const results = new Float64Array(ids.length).fill(Number.NaN);
    for (let start = 0, end = 1; start < rows.length; start = end++) {
      const [id, rank] = [ids[rows[start]], ranks[rows[start]]];
      if (Number.isNaN(rank)) continue;
      while (end < rows.length && ids[rows[end]] === id && ranks[rows[end]] === rank) end++;
      const tie = { first: placed[id] + 1, last: placed[id] + end - start, distinct: ++distinct[id] };
      for (let at = start; at < end; at++) results[rows[at]] = TIE_RULES[ties](tie, at - start);
      placed[id] = tie.last;
    }
    return new NumberColumn(ties === "mean" ? "float" : "int", results);
  };
}

/** Gives `compute` a copy of each group's numbers, which it may change and give back. */
export function seriesWindow(compute: (series: Float64Array) => Float64Array) {
  return (column: Column, { ids, size }: Partition): NumberColumn => {
    const numbers = floatsIn(column);
    const results = new Float64Array(numbers.length);
    const rowsOf = rowsById(ids, size);
    for (let id = 0; id < size; id++) {
      const rows = rowsOf(id);
      const series = compute(takeNumbers(numbers, rows));
      for (let at = 0; at < rows.length; at++) results[rows[at]] = series[at];
    }
    return new NumberColumn("float", results);
  };
}

/** Gaps at the start stay, and those at the end repeat the last value. */
export const interpolated: Window = seriesWindow((series) => {
  let known = -1;
  for (let at = 0; at < series.length; at++) {
    if (Number.isNaN(series[at])) continue;
    for (let gap = known + 1; known >= 0 && gap < at; gap++) {
      series[gap] = series[known] + ((series[at] - series[known]) / (at - known)) * (gap - known);
    }
    known = at;
  }
  return known < 0 ? series : series.fill(series[known], known);
});

/** A mean of the cells so far, each of which weighs `1 - alpha` times as much as the one after it. */
export function exponentialMean(alpha: number): Window {
  return seriesWindow((series) => {
    let [mean, weight] = [Number.NaN, 0];
    for (let at = 0; at < series.length; at++) {
      weight *= 1 - alpha;
      if (!Number.isNaN(series[at])) {
        mean = weight === 0 || series[at] === mean ? series[at] : (weight * mean + series[at]) / (weight + 1);
        weight++;
      }
      series[at] = mean;
    }
    return series;
  });
}
