/** Functions that look at a string and leave it as it is. */

import { optional } from "../../functions/param-kinds.ts";
import { reserveArray, reserveBlob } from "../../runtime/limits.ts";
import { bytesIn, charIn, LONG_TEXT, partOf, TAIL } from "../../runtime/long-text.ts";
import { RhaiArray } from "../../values/array.ts";
import { RhaiBlob } from "../../values/blob.ts";
import { charAt, makeText, stringOf, type Text, utf8Length } from "../../values/string.ts";
import type { Value } from "../../values/value.ts";
import { encodeUtf8 } from "../blobs/bytes.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { ARRAY, BLOB, BOOL, CHAR, either, INDEX, PATTERN, STRING, TEXT, UNIT } from "../kinds.ts";
import { itemPosition, nearestPosition, SPAN, spanWithin, withSpan } from "../positions.ts";
import { findFrom } from "./search.ts";

export function subString(text: Text, index: number, count = text.length): Text {
  const { start, end } = spanWithin(text.length, index, count);
  return partOf(text, start, end);
}

/** How many times a pattern, which is not empty, occurs without overlapping itself. */
export function occurrences(text: string, pattern: string): number {
  let count = 0;
  for (let at = findFrom(text, pattern, 0); at >= 0; at = findFrom(text, pattern, at + pattern.length))
    count++;
  return count;
}

function indexOf(text: Text, pattern: string, index = 0): number {
  const start = nearestPosition(text.length, index);
  if (start === text.length) return -1;
  if (typeof text === "string") return findFrom(text, pattern, start);
  const from = text.offsetOf(start);
  const found = findFrom(text.text, pattern, from);
  return found < 0 ? -1 : start + makeText(text.text.slice(from, found)).length;
}

function endsWith(text: Text, suffix: string): boolean {
  const isNearEnd = text.length >= LONG_TEXT && suffix.length <= TAIL;
  return stringOf(isNearEnd ? partOf(text, text.length - TAIL, text.length) : text).endsWith(suffix);
}

function toChars(text: Text): RhaiArray {
  reserveArray(text.length);
  const chars: Value[] = [];
  for (let position = 0; position < text.length; position++) chars.push(charAt(text, position));
  return RhaiArray.of(chars);
}

export const STRING_CONTAINS: BuiltIn = builtIn("contains", {
  params: { text: STRING, part: PATTERN },
  returns: BOOL,
  doc: "Tells whether a string or character occurs in a string.",
  example: '"ant" in "lantern" // => true',
  run: ({ text, part }) => findFrom(text, part, 0) >= 0,
});

export const SEARCHING: BuiltIn[] = [
  builtIn("len", {
    params: { text: TEXT },
    returns: INDEX,
    property: "also",
    doc: "Counts the characters (code points) of a string.",
    example: '"naïve".len // => 5',
    run: ({ text }) => text.length,
  }),
  builtIn("bytes", {
    params: { text: TEXT },
    returns: INDEX,
    property: "also",
    doc: "Counts the bytes of a string in UTF-8.",
    example: '"naïve".bytes // => 6',
    run: ({ text }) => bytesIn(text),
  }),
  builtIn("is_empty", {
    params: { text: TEXT },
    returns: BOOL,
    property: "also",
    doc: "Tells whether a string has no characters.",
    example: '"".is_empty // => true',
    run: ({ text }) => text.length === 0,
  }),
  builtIn("get", {
    params: { text: TEXT, position: INDEX },
    returns: either(CHAR, UNIT),
    doc: "Gives the character at a position, or `()` if there is none.",
    example: '"rhai".get(-1) // => i',
    run({ text, position: index }) {
      const position = itemPosition(text.length, index);
      return position < 0 ? undefined : charIn(text, position);
    },
  }),
  builtIn("starts_with", {
    params: { text: STRING, prefix: PATTERN },
    returns: BOOL,
    doc: "Tells whether a string begins with a string or character.",
    example: '"harbour".starts_with("har") // => true',
    run: ({ text, prefix }) => text.startsWith(prefix),
  }),
  builtIn("ends_with", {
    params: { text: TEXT, suffix: PATTERN },
    returns: BOOL,
    doc: "Tells whether a string ends with a string or character.",
    example: '"notes.md".ends_with(".md") // => true',
    run: ({ text, suffix }) => endsWith(text, suffix),
  }),
  builtIn("index_of", {
    params: { text: TEXT, part: PATTERN, start: optional(INDEX) },
    returns: INDEX,
    doc: "Gives the first position of a string or character, from `start` if it is given, or -1.",
    example: `"banana".index_of('a', 2) // => 3`,
    run: ({ text, part, start }) => indexOf(text, part, start),
  }),
  builtIn("sub_string", {
    params: { text: TEXT, start: INDEX },
    returns: TEXT,
    doc: "Gives the characters from a position to the end.",
    example: '"harbour".sub_string(-3) // => "our"',
    run: ({ text, start }) => subString(text, start),
  }),
  ...withSpan("sub_string", {
    params: { text: TEXT, ...SPAN },
    returns: TEXT,
    doc: "Gives a part of a string.",
    example: '"harbour".sub_string(1, 3) // => "arb"',
    run: ({ text, start, count }) => subString(text, start, count),
  }),
  builtIn("to_chars", {
    params: { text: TEXT },
    returns: ARRAY,
    doc: "Gives the characters of a string as an array.",
    example: '"abc".to_chars() // => [a, b, c]',
    run: ({ text }) => toChars(text),
  }),
  builtIn("to_blob", {
    params: { text: STRING },
    returns: BLOB,
    doc: "Gives the bytes of a string in UTF-8.",
    example: '"é".to_blob() // => [c3a9]',
    run({ text }) {
      reserveBlob(utf8Length(text));
      return new RhaiBlob(encodeUtf8(text));
    },
  }),
];
