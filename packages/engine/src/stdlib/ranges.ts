/** Ranges, and the other things that exist to be walked by `for`. */

import { fail } from "../diagnostics/error.ts";
import { optional } from "../functions/param-kinds.ts";
import { Characters, Counter } from "../values/cursors.ts";
import { Float, type Int, normalizeInt, Range } from "../values/scalars.ts";
import { Sequence } from "../values/sequence.ts";
import { stringOf, type Text } from "../values/string.ts";
import type { Value } from "../values/value.ts";
import { bitPosition, getBit, INT_BITS } from "./bits.ts";
import type { BuiltIn } from "./built-in.ts";
import { builtIn } from "./built-in.ts";
import { BOOL, EXCLUSIVE_RANGE, FLOAT, INCLUSIVE_RANGE, INDEX, INT, RANGE, SEQUENCE, TEXT } from "./kinds.ts";
import { equalityOperators } from "./operators/comparison.ts";
import { SPAN, type Span, spanWithin, withSpan } from "./positions.ts";
import { subString } from "./strings/searching.ts";

function sequence(items: () => Iterator<Value>): Sequence {
  return new Sequence("range", items);
}

function stuck(): never {
  return fail("Arithmetic", "the step of a range must not be zero, or too small to move its start");
}

function steppedInts(from: Int, to: Int, step: Int): Sequence {
  if (step === 0) stuck();
  if (typeof from === "number" && typeof to === "number" && typeof step === "number")
    return sequence(() => new Counter(from, to, step));
  return sequence(function* () {
    for (let n = BigInt(from); step > 0 ? n < to : n > to; n += BigInt(step)) yield normalizeInt(n);
  });
}

function steppedFloats(from: number, to: number, step: number): Sequence {
  if (from + step === from) stuck();
  return sequence(function* () {
    if (Number.isNaN(step)) return;
    for (let x = from; step > 0 ? x < to : x > to; x += step) yield new Float(x);
  });
}

function itemsIn({ start, end }: Span, itemAt: (position: number) => Value): Sequence {
  return sequence(function* () {
    for (let position = start; position < end; position++) yield itemAt(position);
  });
}

function chars(text: Text, start = 0, count = text.length): Sequence {
  const part = stringOf(subString(text, start, count));
  return sequence(() => new Characters(part));
}

function bits(n: Int, start = 0, count = INT_BITS): Sequence {
  return itemsIn(spanWithin(INT_BITS, bitPosition(start), count), (position) => getBit(n, position));
}

function collecting(items: string, result: string): string {
  return `let all = []; for x in ${items} { all.push(x); } all // => ${result}`;
}

export const RANGE_OPERATORS: BuiltIn[] = [
  builtIn(["..", "range"], {
    params: { start: INT, end: INT },
    returns: EXCLUSIVE_RANGE,
    doc: "Makes the range of integers from the first up to, but not including, the second.",
    example: collecting("1..4", "[1, 2, 3]"),
    run: ({ start, end }) => new Range(start, end, false),
  }),
  builtIn("..=", {
    params: { start: INT, end: INT },
    returns: INCLUSIVE_RANGE,
    doc: "Makes the range of integers from the first to the second, both included.",
    example: collecting("1..=3", "[1, 2, 3]"),
    run: ({ start, end }) => new Range(start, end, true),
  }),
  builtIn("contains", {
    params: { range: RANGE, n: INT },
    returns: BOOL,
    doc: "Tells whether an integer is in a range.",
    example: "5 in 1..5 // => false",
    run: ({ range: { start, end, inclusive }, n }) => n >= start && (inclusive ? n <= end : n < end),
  }),
  ...equalityOperators(EXCLUSIVE_RANGE, "1..4"),
  ...equalityOperators(INCLUSIVE_RANGE, "1..=4"),
];

export const ITERATORS: BuiltIn[] = [
  builtIn("range", {
    params: { from: INT, to: INT, step: INT },
    returns: SEQUENCE,
    doc: "Counts in steps, up or down, and stops before `to`.",
    example: collecting("range(9, 0, -3)", "[9, 6, 3]"),
    run: ({ from, to, step }) => steppedInts(from, to, step),
  }),
  builtIn("range", {
    params: { range: EXCLUSIVE_RANGE, step: INT },
    returns: SEQUENCE,
    doc: "Counts through a range in steps.",
    example: collecting("range(0..6, 2)", "[0, 2, 4]"),
    run: ({ range: { start, end }, step }) => steppedInts(start, end, step),
  }),
  builtIn("range", {
    params: { from: FLOAT, to: FLOAT, step: FLOAT },
    returns: SEQUENCE,
    doc: "Adds `step` again and again, and stops before `to`.",
    example: collecting("range(0.0, 1.5, 0.5)", "[0.0, 0.5, 1.0]"),
    run: ({ from, to, step }) => steppedFloats(from, to, step),
  }),
  builtIn("start", {
    params: { range: RANGE },
    returns: INT,
    property: "also",
    doc: "Gives the left bound of a range.",
    example: "(2..5).start // => 2",
    run: ({ range }) => range.start,
  }),
  builtIn("end", {
    params: { range: RANGE },
    returns: INT,
    property: "also",
    doc: "Gives the right bound of a range.",
    example: "(2..5).end // => 5",
    run: ({ range }) => range.end,
  }),
  builtIn("is_inclusive", {
    params: { range: RANGE },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a range includes its right bound.",
    example: "(2..=5).is_inclusive // => true",
    run: ({ range }) => range.inclusive,
  }),
  builtIn("is_exclusive", {
    params: { range: RANGE },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a range stops before its right bound.",
    example: "(2..5).is_exclusive // => true",
    run: ({ range }) => !range.inclusive,
  }),
  builtIn("is_empty", {
    params: { range: RANGE },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a range holds no integers.",
    example: "(5..5).is_empty // => true",
    run: ({ range: { start, end, inclusive } }) => (inclusive ? start > end : start >= end),
  }),
  builtIn("chars", {
    params: { text: TEXT, start: optional(INDEX) },
    returns: SEQUENCE,
    property: "also",
    doc: "Walks the characters of a string, from `start` if it is given.",
    example: collecting('"abc".chars(1)', "[b, c]"),
    run: ({ text, start }) => chars(text, start),
  }),
  ...withSpan("chars", {
    params: { text: TEXT, ...SPAN },
    returns: SEQUENCE,
    doc: "Walks the characters in a part of a string.",
    example: collecting('"abcd".chars(1..3)', "[b, c]"),
    run: ({ text, start, count }) => chars(text, start, count),
  }),
  builtIn("bits", {
    params: { n: INT, start: optional(INDEX) },
    returns: SEQUENCE,
    property: "also",
    doc: "Walks the bits of an integer upward, from `start` if it is given.",
    example: collecting("bits(-1, 62)", "[true, true]"),
    run: ({ n, start }) => bits(n, start),
  }),
  ...withSpan("bits", {
    params: { n: INT, ...SPAN },
    returns: SEQUENCE,
    doc: "Walks a run of the bits of an integer upward.",
    example: collecting("bits(0b110, 0..3)", "[false, true, true]"),
    run: ({ n, start, count }) => bits(n, start, count),
  }),
];
