import { floatsEqual, valuesEqual } from "../../runtime/equality.ts";
import { noOperator } from "../../runtime/faults.ts";
import { clearlyGreater, nearlyAtLeast } from "../../runtime/floats.ts";
import { active } from "../../runtime/run.ts";
import { HostObject } from "../../values/host-object.ts";
import { type Int, Range, type Timestamp } from "../../values/scalars.ts";
import { compareStrings } from "../../values/string.ts";
import { kindOf, untag, type Value } from "../../values/value.ts";
import type { Declaration } from "../declare.ts";

interface Comparison {
  readonly operator: string;
  readonly phrase: string;
  /** For values that JavaScript orders as Rhai does. */
  readonly holds: (a: Int | boolean, b: Int | boolean) => boolean;
  readonly holdsForFloats: (x: number, y: number) => boolean;
  readonly holdsForStrings: (a: string, b: string) => boolean;
}

function greater(x: number, y: number): boolean {
  return active.run.realm.settings.exactFloats ? x > y : clearlyGreater(x, y);
}

function atLeast(x: number, y: number): boolean {
  return active.run.realm.settings.exactFloats ? x >= y : nearlyAtLeast(x, y);
}

const COMPARISONS: readonly Comparison[] = [
  {
    operator: "==",
    phrase: "equals",
    holds: (a, b) => a === b,
    holdsForFloats: floatsEqual,
    holdsForStrings: (a, b) => a === b,
  },
  {
    operator: "!=",
    phrase: "differs from",
    holds: (a, b) => a !== b,
    holdsForFloats: (x, y) => !floatsEqual(x, y),
    holdsForStrings: (a, b) => a !== b,
  },
  {
    operator: "<",
    phrase: "is less than",
    holds: (a, b) => a < b,
    holdsForFloats: (x, y) => greater(y, x),
    holdsForStrings: (a, b) => compareStrings(a, b) < 0,
  },
  {
    operator: "<=",
    phrase: "is at most",
    holds: (a, b) => a <= b,
    holdsForFloats: (x, y) => atLeast(y, x),
    holdsForStrings: (a, b) => compareStrings(a, b) <= 0,
  },
  {
    operator: ">",
    phrase: "is greater than",
    holds: (a, b) => a > b,
    holdsForFloats: greater,
    holdsForStrings: (a, b) => compareStrings(a, b) > 0,
  },
  {
    operator: ">=",
    phrase: "is at least",
    holds: (a, b) => a >= b,
    holdsForFloats: atLeast,
    holdsForStrings: (a, b) => compareStrings(a, b) >= 0,
  },
];

function areOfOneType(a: Value, b: Value): boolean {
  if (a instanceof HostObject && b instanceof HostObject) return a.typeKey === b.typeKey;
  return kindOf(a) === kindOf(b);
}

function compareUnlike(operator: string, left: Value, right: Value): boolean {
  const a = untag(left);
  const b = untag(right);
  const mixesRanges = a instanceof Range && b instanceof Range && operator !== "!=";
  if (mixesRanges || areOfOneType(a, b)) noOperator(operator, [a, b]);
  return operator === "!=";
}

/** An example in which the left side is the lesser. */
function lesserExample({ operator, holds }: Comparison, left: string, right: string): string {
  return `${left} ${operator} ${right} // => ${holds(1, 2)}`;
}

function overloadsOf(comparison: Comparison): Declaration[] {
  const { operator, phrase } = comparison;
  return [
    {
      signature: [`${operator}(int, int) -> bool`, `${operator}(bool, bool) -> bool`],
      doc: `Tells whether the left side ${phrase} the right. \`false\` comes before \`true\`.`,
      example: lesserExample(comparison, "1", "2"),
      run: comparison.holds,
    },
    {
      signature: [`${operator}(float, number) -> bool`, `${operator}(index, float) -> bool`],
      doc: `Tells whether the left number ${phrase} the right, allowing for a rounding error.`,
      example: lesserExample(comparison, "1.5", "2"),
      run: comparison.holdsForFloats,
    },
    {
      signature: `${operator}(pattern, pattern) -> bool`,
      doc: `Tells whether the left string or character ${phrase} the right, by code point.`,
      example: lesserExample(comparison, '"Zoo"', '"ant"'),
      run: comparison.holdsForStrings,
    },
    {
      signature: `${operator}((), ()) -> bool`,
      doc: "`()` equals itself, and has no order.",
      example: `() ${operator} () // => ${operator === "=="}`,
      run: () => operator === "==",
    },
    {
      signature: `${operator}(any, any) -> bool`,
      doc: "Values of different types are unequal, and have no order.",
      example: `1 ${operator} "1" // => ${operator === "!="}`,
      run: (a: Value, b: Value) => compareUnlike(operator, a, b),
    },
  ];
}

/** `==` and `!=` for a type that is compared by its contents. `sample` is a value of that type. */
export function equalityOperators(type: string, sample: string): Declaration[] {
  return [
    {
      signature: `==(${type}, ${type}) -> bool`,
      doc: "Tells whether the two have equal contents.",
      example: `let x = ${sample}; x == x // => true`,
      run: valuesEqual,
    },
    {
      signature: `!=(${type}, ${type}) -> bool`,
      doc: "Tells whether the two differ in their contents.",
      example: `let x = ${sample}; x != x // => false`,
      run: (a: Value, b: Value) => !valuesEqual(a, b),
    },
  ];
}

export const COMPARISON_OPERATORS: Declaration[] = COMPARISONS.flatMap(overloadsOf);

export const TIMESTAMP_COMPARISONS: Declaration[] = COMPARISONS.map((comparison) => ({
  signature: `${comparison.operator}(timestamp, timestamp) -> bool`,
  doc: `Tells whether the left timestamp ${comparison.phrase} the right. Later is greater.`,
  example: `let now = timestamp(); ${lesserExample(comparison, "now", "now + 1")}`,
  run: (a: Timestamp, b: Timestamp) => comparison.holds(a.nanoseconds, b.nanoseconds),
}));
