import type { DateTime as Moment } from "luxon";
import { MONTHS, WEEKDAYS } from "./calendar.ts";
import type { DateTime } from "./date-time.ts";

const SHORTHANDS: Readonly<Record<string, string>> = {
  "%F": "%Y-%m-%d",
  "%T": "%H:%M:%S",
  "%R": "%H:%M",
  "%D": "%m/%d/%y",
  "%x": "%m/%d/%y",
  "%X": "%H:%M:%S",
  "%r": "%I:%M:%S %p",
  "%v": "%e-%b-%Y",
  "%c": "%a %b %e %H:%M:%S %Y",
  "%h": "%b",
  "%+": "%Y-%m-%dT%H:%M:%S%.f%:z",
};

/** A piece of a format: literal text, or a code with its padding flag (`-`, `_` or `0`). */
export type Piece = { text: string } | { code: string; flag: string };

export function piecesOf(format: string): Piece[] {
  const expanded = format.replace(/%./gs, (code) => SHORTHANDS[code] ?? code);
  return Array.from(expanded.matchAll(/%([-_0]?)(:z|\.?[369]f|\.f|.|$)|[^%]+/gsu), ([text, flag, code]) => {
    if (code === undefined) return { text };
    const literal = { "%": "%", n: "\n", t: "\t" }[code];
    return literal === undefined ? { code, flag } : { text: literal };
  });
}

export const unknownCode = (code: string) => new Error(`%${code} is not a date format code`);

/** Each numeric code's value, width and usual padding. */
const NUMBERS: Readonly<Record<string, [value: (moment: Moment) => number, width: number, padding?: " "]>> = {
  Y: [(moment) => moment.year, 4],
  y: [(moment) => Math.abs(moment.year) % 100, 2],
  m: [(moment) => moment.month, 2],
  d: [(moment) => moment.day, 2],
  e: [(moment) => moment.day, 2, " "],
  j: [(moment) => moment.ordinal, 3],
  H: [(moment) => moment.hour, 2],
  k: [(moment) => moment.hour, 2, " "],
  l: [(moment) => moment.hour % 12 || 12, 2, " "],
  I: [(moment) => moment.hour % 12 || 12, 2],
  M: [(moment) => moment.minute, 2],
  S: [(moment) => moment.second, 2],
  "3f": [(moment) => moment.millisecond, 3],
  "6f": [(moment) => moment.millisecond * 1e3, 6],
  "9f": [(moment) => moment.millisecond * 1e6, 9],
  f: [(moment) => moment.millisecond * 1e6, 9],
  u: [(moment) => moment.weekday, 1],
  w: [(moment) => moment.weekday % 7, 1],
  C: [(moment) => Math.floor(moment.year / 100), 2],
  U: [(moment) => Math.floor((moment.ordinal + 6 - (moment.weekday % 7)) / 7), 2],
  W: [(moment) => Math.floor((moment.ordinal + 7 - moment.weekday) / 7), 2],
  G: [(moment) => moment.weekYear, 4],
  V: [(moment) => moment.weekNumber, 2],
  s: [(moment) => Math.floor(moment.toSeconds()), 1],
};

const fraction = (moment: Moment) => `.${String(moment.millisecond).padStart(3, "0")}`;

const WORDS: Readonly<Record<string, (moment: Moment) => string>> = {
  B: (moment) => MONTHS[moment.month - 1],
  b: (moment) => MONTHS[moment.month - 1].slice(0, 3),
  A: (moment) => WEEKDAYS[moment.weekday - 1],
  a: (moment) => WEEKDAYS[moment.weekday - 1].slice(0, 3),
  p: (moment) => (moment.hour < 12 ? "AM" : "PM"),
  P: (moment) => (moment.hour < 12 ? "am" : "pm"),
  z: (moment) => moment.toFormat("ZZZ"),
  ":z": (moment) => moment.toFormat("ZZ"),
  Z: (moment) => moment.zoneName ?? "",
  ".3f": fraction,
  ".6f": (moment) => `${fraction(moment)}000`,
  ".9f": (moment) => `${fraction(moment)}000000`,
  ".f": (moment) => (moment.millisecond === 0 ? "" : fraction(moment)),
};

function formatCode(moment: Moment, code: string, flag: string): string {
  if (Object.hasOwn(WORDS, code)) return WORDS[code](moment);
  if (!Object.hasOwn(NUMBERS, code)) throw unknownCode(code);
  const [valueIn, width, usual = "0"] = NUMBERS[code];
  const value = valueIn(moment);
  const padding = { "-": "", _: " ", "0": "0" }[flag] ?? usual;
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(width, padding);
}

/** Writes a date by strftime's codes, always in English. */
export function formatDate(date: DateTime, format: string): string {
  return piecesOf(format)
    .map((piece) => ("text" in piece ? piece.text : formatCode(date.moment, piece.code, piece.flag)))
    .join("");
}
