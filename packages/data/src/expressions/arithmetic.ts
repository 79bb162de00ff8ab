/** The operators and functions on numbers. Integers stay exact in 64 bits, or fail. */
import { SECOND } from "@rhaikit/dates";
import { roundTo } from "@rhaikit/everyday";
import { fitsInt } from "../core/datum.ts";
import { type Column, isTimeType, missingColumn, NumberColumn } from "../table/column.ts";
import { pairOfTimes } from "./dates.ts";
import type { Kernel } from "./expr.ts";
import {
  areSafe,
  atRow,
  floatsIn,
  isBlank,
  mapCells,
  mapNumbers,
  numeric,
  unlikeTypes,
  wrongType,
} from "./operands.ts";
import { joinedTexts } from "./text.ts";

type Operator = "+" | "-" | "*" | "/" | "%" | "**";

/** A loop for each, since a call for each row would take several times as long. */
function combined(operator: Operator, a: Float64Array, b: Float64Array): Float64Array {
  const { length } = a;
  const results = new Float64Array(length);
  if (operator === "+") for (let row = 0; row < length; row++) results[row] = a[row] + b[row];
  else if (operator === "-") for (let row = 0; row < length; row++) results[row] = a[row] - b[row];
  else if (operator === "*") for (let row = 0; row < length; row++) results[row] = a[row] * b[row];
  else if (operator === "/") for (let row = 0; row < length; row++) results[row] = a[row] / b[row];
  else if (operator === "%") for (let row = 0; row < length; row++) results[row] = a[row] % b[row];
  else for (let row = 0; row < length; row++) results[row] = Number.isNaN(a[row]) ? a[row] : a[row] ** b[row];
  return results;
}

/** Below this, a power that is off in its last digit still rounds to the right integer. */
const EXACT_POWERS_BELOW = 2 ** 50;
const INT_BITS = 64n;

const EXACTLY: Readonly<Record<Exclude<Operator, "/">, (a: bigint, b: bigint) => bigint | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "%": (a, b) => (b === 0n ? undefined : a % b),
  // A higher power overflows just the same, or is of 0, 1 or -1.
  "**": (a, b) => a ** (b > INT_BITS ? INT_BITS + (b % 2n) : b),
};

export function checkedInteger(integer: bigint | undefined, row: number): bigint | undefined {
  if (integer === undefined || fitsInt(integer)) return integer;
  throw atRow(row, 'the result is too large for an integer; `cast("float")` gives it room');
}

function onIntegers(operator: Exclude<Operator, "/">, a: Column, b: Column): Column {
  if (a instanceof NumberColumn && b instanceof NumberColumn) {
    const results = combined(operator, a.numbers, b.numbers);
    const limit = operator === "**" ? EXACT_POWERS_BELOW : Number.MAX_SAFE_INTEGER;
    let row = 0;
    // Adding 0 turns -0 into 0.
    for (; row < results.length && !(Math.abs(results[row]) > limit); row++)
      results[row] = Math.round(results[row]) + 0;
    if (row === results.length) return new NumberColumn("int", results);
  }
  return mapCells("int", [a, b], ([x, y]: bigint[], row) => checkedInteger(EXACTLY[operator](x, y), row));
}

function onTimes(operator: Operator, a: Column, b: Column): Column {
  if (operator !== "-" || [a, b].some(({ type }) => type !== "string" && !isTimeType(type))) {
    const advice = "`plus(#{ days: 1 })` moves a date, and `format` makes it text";
    throw wrongType(isTimeType(a.type) ? a : b, "numbers, or a date less a date", advice);
  }
  const [later, earlier] = pairOfTimes(a, b);
  return new NumberColumn(
    "float",
    mapNumbers(later.times, (time, row) => (time - earlier.times[row]) / SECOND),
  );
}

export function arithmetic(operator: Operator): Kernel {
  return ([left, right], job) => {
    if (isBlank(left) || isBlank(right)) return missingColumn(left.length);
    if (isTimeType(left.type) || isTimeType(right.type)) return onTimes(operator, left, right);
    if (operator === "+" && (left.type === "string" || right.type === "string")) {
      if (left.type !== right.type) throw unlikeTypes(left, right);
      return joinedTexts([left, right], job);
    }
    const [a, b] = [numeric(left), numeric(right)];
    const isFraction = operator === "/" || (operator === "**" && floatsIn(b).some((power) => power < 0));
    if (!isFraction && a.type === "int" && b.type === "int") return onIntegers(operator, a, b);
    return new NumberColumn("float", combined(operator, floatsIn(a), floatsIn(b)));
  };
}

/** A function whose result is a float. Where it has none, the cell is missing. */
export function floatFunction(compute: (x: number, y: number) => number): Kernel {
  return ([first, second = first]) => {
    const others = floatsIn(second);
    const apply = (x: number, row: number) =>
      Number.isNaN(others[row]) ? Number.NaN : compute(x, others[row]);
    return new NumberColumn("float", mapNumbers(floatsIn(first), apply));
  };
}

/** A function that keeps the type of its numbers. */
export function numberFunction(onFloat: (x: number) => number, onInteger: (x: bigint) => bigint): Kernel {
  return ([given]) => {
    const column = numeric(given);
    if (column instanceof NumberColumn) {
      const isFloat = column.type === "float";
      const results = mapNumbers(column.numbers, isFloat ? onFloat : (x) => onFloat(x) + 0);
      if (isFloat || areSafe(results)) return new NumberColumn(column.type, results);
    }
    return mapCells("int", [column], ([x]: bigint[], row) => checkedInteger(onInteger(x), row));
  };
}

/** No integer has this many digits. */
const PAST_ALL_DIGITS = 20;

/** Halves go away from zero. */
export function rounding(places: number): Kernel {
  const unit = 10n ** BigInt(Math.min(Math.max(-places, 0), PAST_ALL_DIGITS));
  return numberFunction(
    (x) => roundTo(x, places),
    (x) => ((x + (x < 0n ? -unit : unit) / 2n) / unit) * unit,
  );
}

/** Drops the fraction. */
export const toInteger: Kernel = ([given]) => {
  const column = numeric(given);
  if (column.type === "int") return column;
  const whole = mapNumbers(floatsIn(column), (x) => Math.trunc(x) + 0);
  if (areSafe(whole)) return new NumberColumn("int", whole);
  return mapCells("int", [column], ([x]: number[], row) =>
    checkedInteger(Number.isFinite(x) ? BigInt(Math.trunc(x)) : 2n ** INT_BITS, row),
  );
};
