/** The two text forms of a value: what `print` shows, and what `debug` and containers show. */

import { RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { Kind } from "../values/kind.ts";
import { RhaiMap } from "../values/map.ts";
import { Char } from "../values/scalars.ts";
import { AstralString, makeText, type Text, textOfChar } from "../values/string.ts";
import type { Value } from "../values/value.ts";
import { untag } from "../values/value.ts";
import { spend } from "../values/work.ts";
import { hostText } from "./host-values.ts";
import { tick } from "./run.ts";
import { TextBudget } from "./text-budget.ts";

// Rhai holds these two bounds in single precision.
const LARGEST_PLAIN = Math.fround(1e13);
const SMALLEST_PLAIN = Math.fround(1e-13);

function scientific(x: number): string {
  if (Number.isFinite(x)) return x.toExponential().replace("e+", "e");
  if (Number.isNaN(x)) return "NaN";
  return x > 0 ? "inf" : "-inf";
}

function positional(x: number): string {
  if (Number.isInteger(x)) return `${x}.0`;
  if (Math.abs(x) >= 1e-6) return String(x);
  const [digits, exponent] = Math.abs(x).toExponential().split("e-");
  return `${x < 0 ? "-" : ""}0.${"0".repeat(Number(exponent) - 1)}${digits.replace(".", "")}`;
}

export function floatText(x: number): string {
  if (x === 0) return "0.0";
  const size = Math.abs(x);
  return size >= SMALLEST_PLAIN && size <= LARGEST_PLAIN ? positional(x) : scientific(x);
}

export function floatDebug(x: number): string {
  if (x === 0) return Object.is(x, -0) ? "-0.0" : "0.0";
  const size = Math.abs(x);
  return size >= 1e-4 && size < 1e16 ? positional(x) : scientific(x);
}

const ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\0": "\\0",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  " ": " ",
};
const PLAIN_ASCII = /^[ !#-[\]-~]*$/;
// Built on first use: looking up the Unicode properties takes a millisecond.
let needsEscape: RegExp | undefined;

function escapeChar(char: string): string {
  return ESCAPES[char] ?? `\\u{${(char.codePointAt(0) as number).toString(16)}}`;
}

function quoted(text: string): string {
  if (PLAIN_ASCII.test(text)) return `"${text}"`;
  needsEscape ??= /["\\\p{C}\p{Z}\p{Grapheme_Extend}]/gu;
  return `"${text.replace(needsEscape, escapeChar)}"`;
}

const BYTES_PER_GROUP = 8;

function blobDebug({ buffer, length }: RhaiBlob, budget: TextBudget): string {
  budget.spend(2 * length);
  budget.visit(Math.ceil(length / BYTES_PER_GROUP));
  const groups: string[] = [];
  for (let start = 0; start < length; start += BYTES_PER_GROUP) {
    const group = buffer.subarray(start, Math.min(start + BYTES_PER_GROUP, length));
    groups.push(Array.from(group, (byte) => byte.toString(16).padStart(2, "0")).join(""));
  }
  return `[${groups.join(" ")}]`;
}

function arrayDebug(array: RhaiArray, budget: TextBudget): string {
  budget.visit(array.length);
  const items = array.values().map((item) => debugForm(item, budget));
  return `[${items.join(", ")}]`;
}

function mapDebug(map: RhaiMap, budget: TextBudget): string {
  budget.visit(map.size);
  const entries = map
    .entries()
    .map(([key, value]) => `${budget.take(quoted(key))}: ${debugForm(value, budget)}`);
  return `#{${entries.join(", ")}}`;
}

function debugForm(value: Value, budget: TextBudget): string {
  if (value === undefined) return "()";
  if (typeof value === "string") return budget.take(quoted(value));
  if (typeof value !== "object") return budget.take(String(value));
  switch (value.kind) {
    case Kind.Float:
      return budget.take(floatDebug(value.value));
    case Kind.String:
      return budget.take(quoted(value.text));
    case Kind.Char:
    case Kind.Sequence:
      return value.text;
    case Kind.Array:
      return arrayDebug(value, budget);
    case Kind.Blob:
      return blobDebug(value, budget);
    case Kind.Map:
      return mapDebug(value, budget);
    case Kind.Range:
    case Kind.InclusiveRange:
      return budget.take(`${value.start}${value.inclusive ? "..=" : ".."}${value.end}`);
    case Kind.Pointer:
      return budget.take(`Fn(${value.name})`);
    case Kind.Timestamp:
      return "<timestamp>";
    case Kind.Host:
      return budget.take(hostText(value, "debug"));
    case Kind.Tagged:
      return debugForm(value.value, budget);
  }
}

export function toDebug(value: Value): string {
  return debugForm(value, new TextBudget());
}

/** For text that is made only if somebody asks, which must not change the count of operations. */
export function toDebugUncounted(value: Value): string {
  return debugForm(value, new TextBudget(spend));
}

/** Counts the operations that writing a value would. */
export function countItems(tagged: Value): void {
  const value = untag(tagged);
  if (value instanceof RhaiBlob) tick(Math.ceil(value.length / BYTES_PER_GROUP));
  if (!(value instanceof RhaiArray || value instanceof RhaiMap)) return;
  tick(value instanceof RhaiMap ? value.size : value.length);
  for (const item of value instanceof RhaiMap ? value.values() : value.items) countItems(item);
}

export function toText(value: Value): string {
  if (value === undefined) return "";
  if (typeof value !== "object") return String(value);
  switch (value.kind) {
    case Kind.Float:
      return floatText(value.value);
    case Kind.String:
    case Kind.Char:
      return value.text;
    case Kind.Host:
      return hostText(value, "text");
    case Kind.Tagged:
      return toText(value.value);
    default:
      return toDebug(value);
  }
}

/** `toText` as a script's string. It does not read through a string, so a rope stays a rope. */
export function textValue(value: Value): Text {
  if (typeof value === "string") return value;
  if (typeof value === "number") return `${value}`;
  if (value instanceof Char) return textOfChar(value);
  return value instanceof AstralString ? value : makeText(toText(value));
}
