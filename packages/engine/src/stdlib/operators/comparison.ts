import { fail } from "../../diagnostics/error.ts";
import type { Param } from "../../functions/param.ts";
import { floatsEqual, valuesEqual } from "../../runtime/equality.ts";
import { noOperator } from "../../runtime/faults.ts";
import { clearlyGreater, nearlyAtLeast } from "../../runtime/floats.ts";
import { refusePromise } from "../../runtime/host-values.ts";
import { active } from "../../runtime/run.ts";
import { typeName } from "../../runtime/type-names.ts";
import { HostObject } from "../../values/host-object.ts";
import { type Int, Range } from "../../values/scalars.ts";
import { compareStrings } from "../../values/string.ts";
import { kindOf, untag, type Value } from "../../values/value.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { ANY, BOOL, FLOAT_PAIRS, INT, PATTERN, TIMESTAMP, UNIT } from "../kinds.ts";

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
  if (mixesRanges || areOfOneType(a, b)) noOperator(operator, [a, b]).raise();
  const asksIfAbsent = (a === undefined || b === undefined) && (operator === "==" || operator === "!=");
  if (asksIfAbsent) return operator === "!=";
  refusePromise(a, b);
  if (active.run.realm.settings.strictComparisons) {
    fail("MismatchDataType", `\`${operator}\` cannot compare ${typeName(a)} with ${typeName(b)}`, {
      hint: "comparisons are strict here; convert one side, or test for a missing value with `== ()`",
      fields: { requested: typeName(a), actual: typeName(b) },
    });
  }
  return operator === "!=";
}

/** An example in which the left side is the lesser. */
function lesserExample({ operator, holds }: Comparison, left: string, right: string): string {
  return `${left} ${operator} ${right} // => ${holds(1, 2)}`;
}

function overloadsOf(comparison: Comparison): BuiltIn[] {
  const { operator, phrase, holds, holdsForFloats, holdsForStrings } = comparison;
  const comparing = <T>(kind: Param<T>, doc: string, example: string, test: (a: T, b: T) => boolean) =>
    builtIn(operator, {
      params: { left: kind, right: kind },
      returns: BOOL,
      doc,
      example,
      run: ({ left, right }) => test(left as T, right as T),
    });
  const plainly = `Tells whether the left side ${phrase} the right. \`false\` comes before \`true\`.`;
  return [
    comparing(INT, plainly, lesserExample(comparison, "1", "2"), holds),
    comparing(BOOL, plainly, lesserExample(comparison, "1", "2"), holds),
    ...FLOAT_PAIRS.map((params) =>
      builtIn(operator, {
        params,
        returns: BOOL,
        doc: `Tells whether the left number ${phrase} the right, allowing for a rounding error.`,
        example: lesserExample(comparison, "1.5", "2"),
        run: ({ left, right }) => holdsForFloats(left, right),
      }),
    ),
    comparing(
      PATTERN,
      `Tells whether the left string or character ${phrase} the right, by code point.`,
      lesserExample(comparison, '"Zoo"', '"ant"'),
      holdsForStrings,
    ),
    comparing(
      UNIT,
      "`()` equals itself, and has no order.",
      `() ${operator} () // => ${operator === "=="}`,
      () => operator === "==",
    ),
    comparing(
      ANY,
      "Values of different types are unequal, and have no order.",
      `1 ${operator} "1" // => ${operator === "!="}`,
      (a, b) => compareUnlike(operator, a, b),
    ),
  ];
}

/** `==` and `!=` for a type that is compared by its contents. `sample` is a value of that type. */
export function equalityOperators(kind: Param<Value>, sample: string): BuiltIn[] {
  return [true, false].map((isEqual) =>
    builtIn(isEqual ? "==" : "!=", {
      params: { left: kind, right: kind },
      returns: BOOL,
      doc: `Tells whether the two ${isEqual ? "have equal" : "differ in their"} contents.`,
      example: `let x = ${sample}; x ${isEqual ? "==" : "!="} x // => ${isEqual}`,
      run: ({ left, right }) => valuesEqual(left, right) === isEqual,
    }),
  );
}

export const COMPARISON_OPERATORS: BuiltIn[] = COMPARISONS.flatMap(overloadsOf);

export const TIMESTAMP_COMPARISONS: BuiltIn[] = COMPARISONS.map((comparison) =>
  builtIn(comparison.operator, {
    params: { left: TIMESTAMP, right: TIMESTAMP },
    returns: BOOL,
    doc: `Tells whether the left timestamp ${comparison.phrase} the right. Later is greater.`,
    example: `let now = timestamp(); ${lesserExample(comparison, "now", "now + 1")}`,
    run: ({ left, right }) => comparison.holds(left.nanoseconds, right.nanoseconds),
  }),
);
