import { optional } from "../../functions/param-kinds.ts";
import { reserveArray } from "../../runtime/limits.ts";
import { RhaiArray } from "../../values/array.ts";
import { makeText, sliceText, stringOf, type Text } from "../../values/string.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { ARRAY, INDEX, PATTERN, TEXT } from "../kinds.ts";
import { nearestPosition } from "../positions.ts";
import { findBefore, findFrom, piecesBetween } from "./search.ts";
import { occurrences } from "./searching.ts";
import { isSpaceAt } from "./whitespace.ts";

/** JavaScript's own `split` is slow to start, and only pays for a text that is longer than this. */
const SHORT_TEXT = 1024;

function arrayOfPieces(whole: Text, pieces: string[]): RhaiArray {
  return RhaiArray.of(typeof whole === "string" ? pieces : pieces.map(makeText));
}

function addPiece(pieces: string[], piece: string): void {
  reserveArray(pieces.length + 1, 1);
  pieces.push(piece);
}

function splitAtSpaces(whole: Text): RhaiArray {
  const text = stringOf(whole);
  const pieces = text === "" ? [""] : [];
  let start = 0;
  for (let offset = 0; offset <= text.length; offset++) {
    if (offset < text.length && !isSpaceAt(text, offset)) continue;
    if (offset > start) addPiece(pieces, text.slice(start, offset));
    start = offset + 1;
  }
  return arrayOfPieces(whole, pieces);
}

/** An empty separator matches at both ends, and between all characters. */
function splitAtCharacters(text: Text, most: number, direction: "forward" | "backward"): RhaiArray {
  const { length } = text;
  if (length === 0 || most <= 1) return RhaiArray.of([text]);
  const singles = Math.min(length, most - 2);
  reserveArray(singles + 2);
  const part = (start: number, end: number) =>
    direction === "forward" ? sliceText(text, start, end) : sliceText(text, length - end, length - start);
  const pieces: Text[] = [""];
  for (let position = 0; position < singles; position++) pieces.push(part(position, position + 1));
  pieces.push(part(singles, length));
  return RhaiArray.of(pieces);
}

function splitAtMost(whole: Text, separator: string, most: number): RhaiArray {
  if (separator === "") return splitAtCharacters(whole, most, "forward");
  const text = stringOf(whole);
  const pieces: string[] = [];
  let start = 0;
  while (pieces.length + 1 < most) {
    const found = findFrom(text, separator, start);
    if (found < 0) break;
    addPiece(pieces, text.slice(start, found));
    start = found + separator.length;
  }
  addPiece(pieces, text.slice(start));
  return arrayOfPieces(whole, pieces);
}

function splitAll(whole: Text, separator: string): RhaiArray {
  if (separator === "") return splitAtCharacters(whole, Number.POSITIVE_INFINITY, "forward");
  const text = stringOf(whole);
  if (text.length <= SHORT_TEXT) return splitAtMost(whole, separator, Number.MAX_SAFE_INTEGER);
  reserveArray(occurrences(text, separator) + 1);
  return arrayOfPieces(whole, piecesBetween(text, separator));
}

function splitFromEnd(whole: Text, separator: string, most = Number.POSITIVE_INFINITY): RhaiArray {
  if (separator === "") return splitAtCharacters(whole, most, "backward");
  const text = stringOf(whole);
  const pieces: string[] = [];
  let end = text.length;
  while (pieces.length + 1 < most && end >= separator.length) {
    const found = findBefore(text, separator, end);
    if (found < 0) break;
    addPiece(pieces, text.slice(found + separator.length, end));
    end = found;
  }
  addPiece(pieces, text.slice(0, end));
  return arrayOfPieces(whole, pieces);
}

export const SPLITTING: BuiltIn[] = [
  builtIn("split", {
    params: { text: TEXT },
    returns: ARRAY,
    doc: "Splits a string at runs of whitespace.",
    example: '" one  two ".split() // => ["one", "two"]',
    run: ({ text }) => splitAtSpaces(text),
  }),
  builtIn("split", {
    params: { text: TEXT, position: INDEX },
    returns: ARRAY,
    doc: "Splits a string in two at a position.",
    example: '"harbour".split(3) // => ["har", "bour"]',
    run({ text, position: index }) {
      const position = nearestPosition(text.length, index);
      return RhaiArray.of([sliceText(text, 0, position), sliceText(text, position, text.length)]);
    },
  }),
  builtIn("split", {
    params: { text: TEXT, separator: PATTERN },
    returns: ARRAY,
    doc: "Splits a string at each separator.",
    example: `"a,b,,c".split(',') // => ["a", "b", "", "c"]`,
    run: ({ text, separator }) => splitAll(text, separator),
  }),
  builtIn("split", {
    params: { text: TEXT, separator: PATTERN, segments: INDEX },
    returns: ARRAY,
    doc: "Splits a string into at most a number of segments. The last holds the rest.",
    example: `"k=v=w".split('=', 2) // => ["k", "v=w"]`,
    run: ({ text, separator, segments }) => splitAtMost(text, separator, segments),
  }),
  builtIn("split_rev", {
    params: { text: TEXT, separator: PATTERN, segments: optional(INDEX) },
    returns: ARRAY,
    doc: "Splits a string from its end, last piece first, into at most `segments` if that is given.",
    example: `"a.tar.gz".split_rev('.', 2) // => ["gz", "a.tar"]`,
    run: ({ text, separator, segments }) => splitFromEnd(text, separator, segments),
  }),
];
