/** Functions that look at a string and leave it as it is. */
import { reserveArray, reserveBlob } from "../../runtime/limits.ts";
import { RhaiArray } from "../../values/array.ts";
import { RhaiBlob } from "../../values/blob.ts";
import { charAt, makeText, sliceText, type Text, utf8Length } from "../../values/string.ts";
import type { Value } from "../../values/value.ts";
import { encodeUtf8 } from "../blobs/bytes.ts";
import type { Declaration } from "../declare.ts";
import { itemPosition, nearestPosition, spanWithin, withSpan } from "../positions.ts";

export function subString(text: Text, index: number, count = text.length): Text {
  const { start, end } = spanWithin(text.length, index, count);
  return sliceText(text, start, end);
}

/** How many times a pattern, which is not empty, occurs without overlapping itself. */
export function occurrences(text: string, pattern: string): number {
  let count = 0;
  for (let at = text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + pattern.length)) count++;
  return count;
}

function indexOf(text: Text, pattern: string, index = 0): number {
  const start = nearestPosition(text.length, index);
  if (start === text.length) return -1;
  if (typeof text === "string") return text.indexOf(pattern, start);
  const from = text.offsetOf(start);
  const found = text.text.indexOf(pattern, from);
  return found < 0 ? -1 : start + makeText(text.text.slice(from, found)).length;
}

function toChars(text: Text): RhaiArray {
  reserveArray(text.length);
  const chars: Value[] = [];
  for (let position = 0; position < text.length; position++) chars.push(charAt(text, position));
  return RhaiArray.of(chars);
}

export const STRING_CONTAINS: Declaration = {
  signature: "contains(string, part: pattern) -> bool",
  doc: "Tells whether a string or character occurs in a string.",
  example: '"ant" in "lantern" // => true',
  run: (text: string, part: string) => text.includes(part),
};

export const SEARCHING: Declaration[] = [
  {
    signature: "[.]len(text) -> index",
    doc: "Counts the characters (code points) of a string.",
    example: '"naïve".len // => 5',
    run: (text: Text) => text.length,
  },
  {
    signature: "[.]bytes(string) -> index",
    doc: "Counts the bytes of a string in UTF-8.",
    example: '"naïve".bytes // => 6',
    run: utf8Length,
  },
  {
    signature: "[.]is_empty(text) -> bool",
    doc: "Tells whether a string has no characters.",
    example: '"".is_empty // => true',
    run: (text: Text) => text.length === 0,
  },
  {
    signature: "get(text, position: index) -> char | ()",
    doc: "Gives the character at a position, or `()` if there is none.",
    example: '"rhai".get(-1) // => i',
    run(text: Text, index: number) {
      const position = itemPosition(text.length, index);
      return position < 0 ? undefined : charAt(text, position);
    },
  },
  {
    signature: "starts_with(string, prefix: pattern) -> bool",
    doc: "Tells whether a string begins with a string or character.",
    example: '"harbour".starts_with("har") // => true',
    run: (text: string, prefix: string) => text.startsWith(prefix),
  },
  {
    signature: "ends_with(string, suffix: pattern) -> bool",
    doc: "Tells whether a string ends with a string or character.",
    example: '"notes.md".ends_with(".md") // => true',
    run: (text: string, suffix: string) => text.endsWith(suffix),
  },
  {
    signature: [
      "index_of(text, part: pattern) -> index",
      "index_of(text, part: pattern, start: index) -> index",
    ],
    doc: "Gives the first position of a string or character, from `start` if it is given, or -1.",
    example: `"banana".index_of('a', 2) // => 3`,
    run: indexOf,
  },
  {
    signature: "sub_string(text, start: index) -> text",
    doc: "Gives the characters from a position to the end.",
    example: '"harbour".sub_string(-3) // => "our"',
    run: subString,
  },
  ...withSpan({
    signature: "sub_string(text, SPAN) -> text",
    doc: "Gives a part of a string.",
    example: '"harbour".sub_string(1, 3) // => "arb"',
    run: subString,
  }),
  {
    signature: "to_chars(text) -> array",
    doc: "Gives the characters of a string as an array.",
    example: '"abc".to_chars() // => [a, b, c]',
    run: toChars,
  },
  {
    signature: "to_blob(string) -> blob",
    doc: "Gives the bytes of a string in UTF-8.",
    example: '"é".to_blob() // => [c3a9]',
    run(text: string) {
      reserveBlob(utf8Length(text));
      return new RhaiBlob(encodeUtf8(text));
    },
  },
];
