/**
 * V8 joins strings without copying, and copies them all at the first look inside. A loop that appends and
 * then looks at the end would be quadratic. So once a long string's end has been looked at, the run keeps
 * that end apart, and follows the string through its next appends.
 */
import type { Char } from "../values/scalars.ts";
import type { Text } from "../values/string.ts";
import { charAt, concatText, sliceText, stringOf, utf8Length } from "../values/string.ts";
import { LARGE_ALLOCATION } from "./budget.ts";
import { reserveString } from "./limits.ts";
import type { FollowedText } from "./run.ts";
import { active } from "./run.ts";

/** Copying a shorter string costs less than following it. */
export const LONG_TEXT = 2048;
/** How far from the end a look can be served. The tail is cut back to this when it has grown threefold. */
export const TAIL = 64;
const MOST_FOLLOWED = 8;

function find(text: Text): FollowedText | undefined {
  if (text.length < LONG_TEXT) return undefined;
  return active.run?.longTexts?.find(({ whole }) => whole === text);
}

function follow(text: Text): FollowedText {
  const { run } = active;
  const entry = find(text) ?? { whole: text, head: text, tail: "", bytes: -1 };
  run.longTexts ??= [];
  if (!run.longTexts.includes(entry) && run.longTexts.push(entry) > MOST_FOLLOWED) run.longTexts.shift();
  run.longestJoin = active.longestJoin = Math.min(run.longestJoin, LONG_TEXT);
  return entry;
}

/** The entry of a long string, with a tail that reaches back to `position`, if that is near the end. */
function endOf(text: Text, position: number): FollowedText | undefined {
  const { length } = text;
  if (length < LONG_TEXT || length - position > TAIL) return undefined;
  const entry = follow(text);
  if (position < entry.head.length) {
    entry.head = sliceText(text, 0, length - TAIL);
    entry.tail = sliceText(text, length - TAIL, length);
  }
  return entry;
}

export function joinTexts(a: Text, b: Text): Text {
  const whole = concatText(a, b);
  if (whole.length < active.longestJoin) return whole;
  reserveString(whole.length, Math.min(whole.length, LARGE_ALLOCATION - 1));
  const entry = find(a);
  if (!entry) return whole;
  const tail = concatText(entry.tail, b);
  const cut = tail.length > 3 * TAIL ? tail.length - TAIL : 0;
  entry.whole = whole;
  entry.head = cut > 0 ? concatText(entry.head, sliceText(tail, 0, cut)) : entry.head;
  entry.tail = cut > 0 ? sliceText(tail, cut, tail.length) : tail;
  if (entry.bytes >= 0) entry.bytes += utf8Length(stringOf(b));
  return whole;
}

/** The character at a position that is in bounds. */
export function charIn(text: Text, position: number): Char {
  const entry = endOf(text, position);
  return entry ? charAt(entry.tail, position - entry.head.length) : charAt(text, position);
}

/** The code points from `start` to before `end`, both in bounds. */
export function partOf(text: Text, start: number, end: number): Text {
  const entry = endOf(text, start === 0 ? end : start);
  if (!entry) return sliceText(text, start, end);
  const { head, tail } = entry;
  if (start > 0) return sliceText(tail, start - head.length, end - head.length);
  // Without its last few characters, it is likely to go on being built.
  entry.tail = sliceText(tail, 0, end - head.length);
  entry.whole = concatText(head, entry.tail);
  if (entry.bytes >= 0) entry.bytes -= utf8Length(stringOf(tail)) - utf8Length(stringOf(entry.tail));
  return entry.whole;
}

export function bytesIn(text: Text): number {
  if (text.length < LONG_TEXT) return utf8Length(stringOf(text));
  const entry = follow(text);
  if (entry.bytes < 0) entry.bytes = utf8Length(stringOf(text));
  return entry.bytes;
}
