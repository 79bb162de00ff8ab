/** Functions that change a string, by putting a new one in its place. */

import { reserveString } from "../../runtime/limits.ts";
import { charIn, joinTexts } from "../../runtime/long-text.ts";
import { makeText, sliceText, stringOf, type Text, textOfChar } from "../../values/string.ts";
import type { Receiver } from "../../values/value.ts";
import type { BuiltIn } from "../built-in.ts";
import { builtIn } from "../built-in.ts";
import { CHAR, either, INDEX, PATTERN, receiver, TEXT, UNIT } from "../kinds.ts";
import { clamp, itemPosition, SPAN, withSpan } from "../positions.ts";
import { findFrom, isShortPattern } from "./search.ts";
import { occurrences, subString } from "./searching.ts";
import { trimmed } from "./whitespace.ts";

export function spliceText(text: Text, start: number, end: number, replacement: Text): Text {
  return joinTexts(joinTexts(sliceText(text, 0, start), replacement), sliceText(text, end, text.length));
}

/** Up to this length, joining the pieces one by one is faster than JavaScript's own `replaceAll`. */
const SHORT_TEXT = 256;

function joinedAround(text: string, pattern: string, replacement: string): string {
  let [result, start] = ["", 0];
  for (let at = findFrom(text, pattern, 0); at >= 0; at = findFrom(text, pattern, start)) {
    result += text.slice(start, at) + replacement;
    start = at + pattern.length;
  }
  return result + text.slice(start);
}

function replacedIn(text: string, pattern: string, replacement: string): string {
  if (pattern !== "" && (text.length <= SHORT_TEXT || !isShortPattern(pattern)))
    return joinedAround(text, pattern, replacement);
  // In JavaScript's replacements `$` is special, and `$$` stands for it.
  return text.replaceAll(pattern === "" ? /(?:)/gu : pattern, replacement.replaceAll("$", "$$$$"));
}

/** An empty pattern matches at both ends, and between all characters. */
function replaced(whole: Text, pattern: string, replacement: string): Text {
  const text = stringOf(whole);
  if (text === "" || pattern === replacement || findFrom(text, pattern, 0) < 0) return whole;
  const growth = replacement.length - pattern.length;
  if (growth > 0) {
    reserveString(text.length + growth * (pattern === "" ? whole.length + 1 : occurrences(text, pattern)));
  }
  const result = replacedIn(text, pattern, replacement);
  return typeof whole === "string" && typeof makeText(replacement) === "string" ? result : makeText(result);
}

function pad(target: Receiver<Text>, length: number, padding: string): void {
  const missing = length - target.value.length;
  if (missing <= 0 || padding === "") return;
  reserveString(length);
  const unit = makeText(padding);
  const repeats = makeText(padding.repeat(Math.floor(missing / unit.length)));
  target.set(joinTexts(joinTexts(target.value, repeats), sliceText(unit, 0, missing % unit.length)));
}

function truncate(target: Receiver<Text>, length: number): void {
  target.set(subString(target.value, 0, length));
}

function crop(target: Receiver<Text>, start: number, count?: number): void {
  target.set(subString(target.value, start, count));
}

export const REMOVAL: BuiltIn = builtIn("-", {
  params: { text: TEXT, part: PATTERN },
  returns: TEXT,
  doc: "Gives a string without any occurrence of a string or character.",
  example: '"banana" - "an" // => "ba"',
  run: ({ text, part }) => replaced(text, part, ""),
});

export const STRING_EDITING: BuiltIn[] = [
  builtIn("set", {
    params: { text: receiver(TEXT), position: INDEX, char: CHAR },
    doc: "Replaces the character at a position, if there is one.",
    example: `let s = "cat"; s.set(0, 'b'); s // => "bat"`,
    run({ text: target, position: index, char }) {
      const position = itemPosition(target.value.length, index);
      if (position >= 0) target.set(spliceText(target.value, position, position + 1, textOfChar(char)));
    },
  }),
  builtIn("remove", {
    params: { text: receiver(TEXT), part: PATTERN },
    doc: "Removes every occurrence of a string or character.",
    example: `let s = "1,000,000"; s.remove(','); s // => "1000000"`,
    run: ({ text: target, part }) => target.set(replaced(target.value, part, "")),
  }),
  builtIn("replace", {
    params: { text: receiver(TEXT), part: PATTERN, replacement: PATTERN },
    doc: "Replaces every occurrence of a string or character.",
    example: `let s = "a-b-c"; s.replace('-', ", "); s // => "a, b, c"`,
    run({ text: target, part, replacement }) {
      target.set(replaced(target.value, part, replacement));
    },
  }),
  builtIn("pad", {
    params: { text: receiver(TEXT), len: INDEX, padding: PATTERN },
    doc: "Repeats the padding at the end of a string until it has `len` characters.",
    example: `let s = "ab"; s.pad(5, '.'); s // => "ab..."`,
    run: ({ text, len, padding }) => pad(text, len, padding),
  }),
  builtIn("pop", {
    params: { text: receiver(TEXT) },
    returns: either(CHAR, UNIT),
    doc: "Removes the last character and gives it, or `()` if there is none.",
    example: 'let s = "abc"; [s.pop(), s] // => [c, "ab"]',
    run({ text: target }) {
      const text = target.value;
      const last = text.length > 0 ? charIn(text, text.length - 1) : undefined;
      truncate(target, text.length - 1);
      return last;
    },
  }),
  builtIn("pop", {
    params: { text: receiver(TEXT), len: INDEX },
    returns: TEXT,
    doc: "Removes a number of characters from the end and gives them.",
    example: 'let s = "abc"; [s.pop(2), s] // => ["bc", "a"]',
    run({ text: target, len }) {
      const text = target.value;
      const kept = text.length - clamp(len, 0, text.length);
      const removed = subString(text, kept);
      truncate(target, kept);
      return removed;
    },
  }),
  builtIn("truncate", {
    params: { text: receiver(TEXT), len: INDEX },
    doc: "Keeps only the first `len` characters.",
    example: 'let s = "harbour"; s.truncate(3); s // => "har"',
    run: ({ text, len }) => truncate(text, len),
  }),
  builtIn("crop", {
    params: { text: receiver(TEXT), start: INDEX },
    doc: "Keeps only the characters from a position to the end.",
    example: 'let s = "harbour"; s.crop(4); s // => "our"',
    run: ({ text, start }) => crop(text, start),
  }),
  ...withSpan("crop", {
    params: { text: receiver(TEXT), ...SPAN },
    doc: "Keeps only a part of a string.",
    example: 'let s = "harbour"; s.crop(1..4); s // => "arb"',
    run: ({ text, start, count }) => crop(text, start, count),
  }),
  builtIn("clear", {
    params: { text: receiver(TEXT) },
    doc: "Removes all characters.",
    example: 'let s = "abc"; s.clear(); s // => ""',
    run: ({ text: target }) => target.set(""),
  }),
  builtIn("trim", {
    params: { text: receiver(TEXT) },
    doc: "Removes whitespace from both ends.",
    example: 'let s = "  a b "; s.trim(); s // => "a b"',
    run({ text: target }) {
      const text = target.value;
      target.set(typeof text === "string" ? trimmed(text) : makeText(trimmed(text.text)));
    },
  }),
];
