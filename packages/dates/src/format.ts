import {
  type CalendarDate,
  DAY,
  dateOf,
  dayNumber,
  HOUR,
  MINUTE,
  MONTHS,
  remainder,
  SECOND,
  WEEKDAYS,
  weekdayOf,
} from "./calendar.ts";
import type { DateTime } from "./date-time.ts";
import { offsetText } from "./zone.ts";

/** A moment and where it is shown. Its fraction is apart, so that it is exact in any year. */
export interface ShownTime {
  /** A whole second. */
  readonly time: number;
  readonly microsecond: number;
  readonly offset: number;
  readonly zone: string;
}

/** What the clock and the calendar show. */
interface Moment extends ShownTime, CalendarDate {
  readonly wall: number;
  readonly hour: number;
  readonly weekday: number;
}

const ordinalOf = (time: number): number => Math.floor(time / DAY) - dayNumber(dateOf(time).year, 1, 0);

/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = ({ wall, weekday }: Moment): number => wall + (4 - weekday) * DAY;

const millisecondOf = (moment: Moment): number => Math.floor(moment.microsecond / 1000);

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
  j: [(moment) => ordinalOf(moment.wall), 3],
  H: [(moment) => moment.hour, 2],
  k: [(moment) => moment.hour, 2, " "],
  l: [(moment) => moment.hour % 12 || 12, 2, " "],
  I: [(moment) => moment.hour % 12 || 12, 2],
  M: [(moment) => remainder(Math.floor(moment.wall / MINUTE), 60), 2],
  S: [(moment) => remainder(moment.wall / SECOND, 60), 2],
  "3f": [millisecondOf, 3],
  "6f": [(moment) => moment.microsecond, 6],
  "9f": [(moment) => moment.microsecond * 1000, 9],
  f: [(moment) => moment.microsecond * 1000, 9],
  u: [(moment) => moment.weekday, 1],
  w: [(moment) => moment.weekday % 7, 1],
  C: [(moment) => Math.floor(moment.year / 100), 2],
  U: [(moment) => Math.floor((ordinalOf(moment.wall) + 6 - (moment.weekday % 7)) / 7), 2],
  W: [(moment) => Math.floor((ordinalOf(moment.wall) + 7 - moment.weekday) / 7), 2],
  G: [(moment) => dateOf(thursdayOf(moment)).year, 4],
  V: [(moment) => Math.ceil(ordinalOf(thursdayOf(moment)) / 7), 2],
  s: [(moment) => moment.time / SECOND, 1],
};

const fraction = (moment: Moment) => `.${String(moment.microsecond).padStart(6, "0")}`;

const WORDS: Readonly<Record<string, (moment: Moment) => string>> = {
  B: (moment) => MONTHS[moment.month - 1],
  b: (moment) => MONTHS[moment.month - 1].slice(0, 3),
  A: (moment) => WEEKDAYS[moment.weekday - 1],
  a: (moment) => WEEKDAYS[moment.weekday - 1].slice(0, 3),
  p: (moment) => (moment.hour < 12 ? "AM" : "PM"),
  P: (moment) => (moment.hour < 12 ? "am" : "pm"),
  z: (moment) => offsetText(moment.offset).replace(":", ""),
  ":z": (moment) => offsetText(moment.offset),
  Z: (moment) => moment.zone,
  ".3f": (moment) => fraction(moment).slice(0, -3),
  ".6f": fraction,
  ".9f": (moment) => `${fraction(moment)}000`,
  ".f": (moment) => (moment.microsecond === 0 ? "" : fraction(moment).replace(/000$/, "")),
};

function pieceWriter(piece: Piece): (moment: Moment) => string {
  if ("text" in piece) return () => piece.text;
  const { code, flag } = piece;
  if (Object.hasOwn(WORDS, code)) return WORDS[code];
  if (!Object.hasOwn(NUMBERS, code)) throw unknownCode(code);
  const [valueIn, width, usual = "0"] = NUMBERS[code];
  const padding = { "-": "", _: " ", "0": "0" }[flag] ?? usual;
  return (moment) => {
    const value = valueIn(moment);
    return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(width, padding);
  };
}

/** Writes dates by strftime's codes, always in English. A code that is unknown is an error at once. */
export function dateWriter(format: string): (shown: ShownTime) => string {
  const writers = piecesOf(format).map(pieceWriter);
  return ({ time, microsecond, offset, zone }) => {
    const wall = time + offset;
    const { year, month, day } = dateOf(wall);
    const hour = Math.floor(remainder(wall, DAY) / HOUR);
    const moment = {
      time,
      microsecond,
      offset,
      zone,
      wall,
      year,
      month,
      day,
      hour,
      weekday: weekdayOf(wall),
    };
    return writers.map((write) => write(moment)).join("");
  };
}

export function formatDate({ unix, moment, zone }: DateTime, format: string): string {
  const offset = Math.round(moment.offset * 60) * SECOND;
  return dateWriter(format)({ time: unix * SECOND, microsecond: moment.millisecond * 1000, offset, zone });
}
