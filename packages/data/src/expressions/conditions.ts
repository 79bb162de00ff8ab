/** Comparisons and logic. A test of a missing cell is neither true nor false. */
import { exactTime } from "@rhaikit/dates";
import { areEqual, compare, compareText, type Datum } from "../core/datum.ts";
import { KeyIndex } from "../operations/keys.ts";
import { type Column, commonType, isTimeType, NumberColumn, numbersOf, TimeColumn } from "../table/column.ts";
import { pairOfTimes } from "./dates.ts";
import type { Kernel } from "./expr.ts";
import { boolColumn, Flag, flagsIn, isBlank, mapCells, unlikeTypes, wrongType } from "./operands.ts";

/** Columns whose cells can stand beside each other: text against dates is read as dates. */
export function alike(a: Column, b: Column): [Column, Column] {
  if (a.type === "any" || b.type === "any") return [a, b];
  if (commonType(a.type, b.type) === "any") throw unlikeTypes(a, b);
  return isTimeType(a.type) || isTimeType(b.type) ? pairOfTimes(a, b) : [a, b];
}

/** A document's dates are text, and one with a `T` must not come after one with a space. */
function compareCells([a, b]: Datum[]): number {
  if (typeof a !== "string" || typeof b !== "string") return compare(a, b);
  const difference = exactTime(a) - exactTime(b);
  return Number.isNaN(difference) ? compareText(a, b) : difference;
}

/** Numbers that compare row by row as the cells do, with NaN where one is missing. */
export function comparable(left: Column, right: Column): [Float64Array, Float64Array] {
  const mixed = [left, right].find((column) => column.type === "any" && !isBlank(column));
  if (mixed) throw wrongType(mixed, "cells that have an order");
  const [a, b] = alike(left, right);
  if (a instanceof NumberColumn && b instanceof NumberColumn) return [a.numbers, b.numbers];
  if (a instanceof TimeColumn && b instanceof TimeColumn) return [a.times, b.times];
  return [numbersOf(mapCells("float", [a, b], compareCells)), new Float64Array(a.length)];
}

/** Whether each holds if the left is less than the right, equal to it, and greater. */
export const COMPARISONS = {
  "==": [false, true, false],
  "!=": [true, false, true],
  "<": [true, false, false],
  "<=": [true, true, false],
  ">": [false, false, true],
  ">=": [false, true, true],
} as const;

export type Comparison = keyof typeof COMPARISONS;

export function comparison(operator: Comparison): Kernel {
  const [ifLess, ifEqual, ifGreater] = COMPARISONS[operator].map((holds) => (holds ? Flag.True : Flag.False));
  return ([left, right]) => {
    if (ifLess === ifGreater && (left.type === "any" || right.type === "any")) {
      return mapCells("bool", [left, right], ([a, b]) => areEqual(a, b) === (operator === "=="));
    }
    const [a, b] = comparable(left, right);
    const flags = new Uint32Array(a.length);
    for (let row = 0; row < a.length; row++) {
      if (a[row] < b[row]) flags[row] = ifLess;
      else if (a[row] > b[row]) flags[row] = ifGreater;
      else if (a[row] === b[row]) flags[row] = ifEqual;
    }
    return boolColumn(flags);
  };
}

/** One side with the `decisive` value settles it, whether or not the other is missing. */
function connective(decisive: number): Kernel {
  return ([left, right]) => {
    const [a, b] = [flagsIn(left), flagsIn(right)];
    const flags = new Uint32Array(a.length);
    for (let row = 0; row < a.length; row++) {
      flags[row] = a[row] === decisive || b[row] === decisive ? decisive : Math.min(a[row], b[row]);
    }
    return boolColumn(flags);
  };
}

export const both = connective(Flag.False);

export const either = connective(Flag.True);

const OPPOSITES = [Flag.Missing, Flag.True, Flag.False];

export const negation: Kernel = ([column]) => boolColumn(flagsIn(column).map((flag) => OPPOSITES[flag]));

export const isBetween: Kernel = ([column, least, most], job) =>
  both([comparison(">=")([column, least], job), comparison("<=")([column, most], job)], job);

export const isMissingCell: Kernel = ([column]) =>
  boolColumn(
    new Uint32Array(column.length).map((_, row) => (column.isMissing(row) ? Flag.True : Flag.False)),
  );

/** A missing cell is in a list that has `()`. */
export function memberOf(list: Column): Kernel {
  return ([given]) => {
    const [column, members] = alike(given, list);
    const index = new KeyIndex([column]);
    index.idsOf([members], members.length);
    const { size } = index;
    const ids = index.idsOf([column], column.length);
    const flags = new Uint32Array(column.length);
    for (let row = 0; row < flags.length; row++) {
      if (ids[row] < size) flags[row] = Flag.True;
      else if (!column.isMissing(row)) flags[row] = Flag.False;
    }
    return boolColumn(flags);
  };
}

/** The rows where a test is true. */
export function passingRows(test: Column): Int32Array {
  const flags = flagsIn(test);
  const rows = new Int32Array(flags.length);
  let count = 0;
  for (let row = 0; row < flags.length; row++) if (flags[row] === Flag.True) rows[count++] = row;
  return rows.subarray(0, count);
}
