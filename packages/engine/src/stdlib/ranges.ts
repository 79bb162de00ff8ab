/** Ranges, and the other things that exist to be walked by `for`. */
import { fail } from "../diagnostics/error.ts";
import { Characters, Counter } from "../values/cursors.ts";
import { Float, type Int, normalizeInt, Range } from "../values/scalars.ts";
import { Sequence } from "../values/sequence.ts";
import { stringOf, type Text } from "../values/string.ts";
import type { Value } from "../values/value.ts";
import { bitPosition, getBit, INT_BITS } from "./bits.ts";
import type { Declaration } from "./declare.ts";
import { equalityOperators } from "./operators/comparison.ts";
import { type Span, spanWithin, withSpan } from "./positions.ts";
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

export const RANGE_OPERATORS: Declaration[] = [
  {
    signature: ["..(int, int) -> range", "range(from: int, to: int) -> range"],
    doc: "Makes the range of integers from the first up to, but not including, the second.",
    example: collecting("1..4", "[1, 2, 3]"),
    run: (start: Int, end: Int) => new Range(start, end, false),
  },
  {
    signature: "..=(int, int) -> range=",
    doc: "Makes the range of integers from the first to the second, both included.",
    example: collecting("1..=3", "[1, 2, 3]"),
    run: (start: Int, end: Int) => new Range(start, end, true),
  },
  {
    signature: "contains(range | range=, int) -> bool",
    doc: "Tells whether an integer is in a range.",
    example: "5 in 1..5 // => false",
    run: ({ start, end, inclusive }: Range, n: Int) => n >= start && (inclusive ? n <= end : n < end),
  },
  ...equalityOperators("range", "1..4"),
  ...equalityOperators("range=", "1..=4"),
];

export const ITERATORS: Declaration[] = [
  {
    signature: "range(from: int, to: int, step: int) -> iter",
    doc: "Counts in steps, up or down, and stops before `to`.",
    example: collecting("range(9, 0, -3)", "[9, 6, 3]"),
    run: steppedInts,
  },
  {
    signature: "range(range, step: int) -> iter",
    doc: "Counts through a range in steps.",
    example: collecting("range(0..6, 2)", "[0, 2, 4]"),
    run: ({ start, end }: Range, step: Int) => steppedInts(start, end, step),
  },
  {
    signature: "range(from: float, to: float, step: float) -> iter",
    doc: "Adds `step` again and again, and stops before `to`.",
    example: collecting("range(0.0, 1.5, 0.5)", "[0.0, 0.5, 1.0]"),
    run: steppedFloats,
  },
  {
    signature: "[.]start(range | range=) -> int",
    doc: "Gives the left bound of a range.",
    example: "(2..5).start // => 2",
    run: (range: Range) => range.start,
  },
  {
    signature: "[.]end(range | range=) -> int",
    doc: "Gives the right bound of a range.",
    example: "(2..5).end // => 5",
    run: (range: Range) => range.end,
  },
  {
    signature: "[.]is_inclusive(range | range=) -> bool",
    doc: "Tells whether a range includes its right bound.",
    example: "(2..=5).is_inclusive // => true",
    run: (range: Range) => range.inclusive,
  },
  {
    signature: "[.]is_exclusive(range | range=) -> bool",
    doc: "Tells whether a range stops before its right bound.",
    example: "(2..5).is_exclusive // => true",
    run: (range: Range) => !range.inclusive,
  },
  {
    signature: "[.]is_empty(range | range=) -> bool",
    doc: "Tells whether a range holds no integers.",
    example: "(5..5).is_empty // => true",
    run: ({ start, end, inclusive }: Range) => (inclusive ? start > end : start >= end),
  },
  {
    signature: ["[.]chars(text) -> iter", "chars(text, start: index) -> iter"],
    doc: "Walks the characters of a string, from `start` if it is given.",
    example: collecting('"abc".chars(1)', "[b, c]"),
    run: chars,
  },
  ...withSpan({
    signature: "chars(text, SPAN) -> iter",
    doc: "Walks the characters in a part of a string.",
    example: collecting('"abcd".chars(1..3)', "[b, c]"),
    run: chars,
  }),
  {
    signature: ["[.]bits(int) -> iter", "bits(int, start: index) -> iter"],
    doc: "Walks the bits of an integer upward, from `start` if it is given.",
    example: collecting("bits(-1, 62)", "[true, true]"),
    run: bits,
  },
  ...withSpan({
    signature: "bits(int, SPAN) -> iter",
    doc: "Walks a run of the bits of an integer upward.",
    example: collecting("bits(0b110, 0..3)", "[false, true, true]"),
    run: bits,
  }),
];
