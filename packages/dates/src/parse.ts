import {
  DAY,
  dayNumber,
  HOUR,
  isValidDate,
  MINUTE,
  MONTHS,
  SECOND,
  WEEKDAYS,
  weekdayOf,
} from "./calendar.ts";
import { DateTime } from "./date-time.ts";
import { type Piece, piecesOf, unknownCode } from "./format.ts";
import { exactTime, nearTime } from "./iso-time.ts";
import { luxon } from "./libraries.ts";
import { readDated } from "./spellings.ts";
import { Zone } from "./zone.ts";

interface Fields {
  year?: number;
  month?: number;
  day?: number;
  ordinal?: number;
  hour?: number;
  minute?: number;
  second?: number;
  microsecond?: number;
  weekday?: number;
  isAfternoon?: boolean;
  unix?: number;
  zone?: string;
}

type Reader = [pattern: RegExp, read: (text: string) => Fields];

/** No date in a known form is this long, and the library's patterns are not made for long text. */
const MAX_DATE_LENGTH = 100;

const digits = (field: keyof Fields, most: number): Reader => [
  new RegExp(` ?\\d{1,${most}}`, "y"),
  (text) => ({ [field]: Number(text) }),
];

const names = (field: keyof Fields, list: string[]): Reader => [
  new RegExp([...list, ...list.map((name) => name.slice(0, 3))].join("|"), "iy"),
  (text) => ({ [field]: list.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase())) + 1 }),
];

const fraction = (pattern: RegExp): Reader => [
  pattern,
  (text) => ({ microsecond: Number(text.replace(".", "").padEnd(6, "0").slice(0, 6)) }),
];

const OFFSET: Reader = [
  /Z|[+-]\d\d(:?[0-5]\d)?/y,
  (text) => ({
    zone: text === "Z" ? "UTC" : `UTC${text.slice(0, 3)}:${text.length > 3 ? text.slice(-2) : "00"}`,
  }),
];
const HALF_DAY: Reader = [/[ap]m/iy, (text) => ({ isAfternoon: text.toLowerCase() === "pm" })];

const READERS: Readonly<Record<string, Reader>> = {
  Y: digits("year", 4),
  // POSIX's window: 69 to 99 are in the 1900s.
  y: [/\d\d/y, (text) => ({ year: Number(text) + (Number(text) < 69 ? 2000 : 1900) })],
  m: digits("month", 2),
  d: digits("day", 2),
  e: digits("day", 2),
  j: digits("ordinal", 3),
  H: digits("hour", 2),
  I: digits("hour", 2),
  k: digits("hour", 2),
  l: digits("hour", 2),
  M: digits("minute", 2),
  S: digits("second", 2),
  f: fraction(/\d+/y),
  "3f": fraction(/\d{3}/y),
  "6f": fraction(/\d{6}/y),
  "9f": fraction(/\d{9}/y),
  ".6f": fraction(/\.\d{6}/y),
  ".9f": fraction(/\.\d{9}/y),
  ".f": fraction(/(\.\d+)?/y),
  ".3f": fraction(/\.\d{3}/y),
  B: names("month", MONTHS),
  b: names("month", MONTHS),
  A: names("weekday", WEEKDAYS),
  a: names("weekday", WEEKDAYS),
  p: HALF_DAY,
  P: HALF_DAY,
  z: OFFSET,
  ":z": OFFSET,
  Z: [/[A-Za-z][\w/+:-]*/y, (zone) => ({ zone })],
  s: [/-?\d+/y, (text) => ({ unix: Number(text) })],
};

function readFields(text: string, pieces: readonly Piece[]): Fields {
  const fields: Fields = {};
  let at = 0;
  const misfit = (expected: string) => new Error(`expected ${expected} at character ${at + 1}`);
  for (const piece of pieces) {
    if ("text" in piece) {
      if (!text.startsWith(piece.text, at)) throw misfit(`"${piece.text}"`);
      at += piece.text.length;
      continue;
    }
    const [pattern, read] = READERS[piece.code];
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    if (found === undefined) throw misfit(`%${piece.code}`);
    Object.assign(fields, read(found));
    at += found.length;
  }
  if (at < text.length) throw misfit("the end");
  return fields;
}

/** What the clock on the wall shows, as a time. */
function wallTime(fields: Fields): number {
  const { year = 1970, month = 1, day = 1, ordinal, minute = 0, second = 0, microsecond = 0 } = fields;
  let { hour = 0 } = fields;
  if (fields.isAfternoon !== undefined) hour = (hour % 12) + (fields.isAfternoon ? 12 : 0);
  const days = ordinal === undefined ? dayNumber(year, month, day) : dayNumber(year, 1, ordinal);
  const clock = hour * HOUR + minute * MINUTE + second * SECOND + microsecond;
  const isInYear = ordinal !== 0 && days < dayNumber(year + 1, 1, 1);
  const agrees = (fields.month ?? fields.day) === undefined || days === dayNumber(year, month, day);
  // 24:00 is the end of a day.
  if (!isValidDate(year, month, day) || !isInYear || !agrees || minute > 59 || second > 59 || clock > DAY) {
    throw new Error("no such date or time");
  }
  const time = days * DAY + clock;
  if (fields.weekday !== undefined && fields.year !== undefined && fields.weekday !== weekdayOf(time)) {
    throw new Error(`that day is a ${WEEKDAYS[weekdayOf(time) - 1]}`);
  }
  return time;
}

function zoneNamed(name: string): Zone {
  const zone = Zone.find(name);
  if (!zone) throw new Error(`no time zone is called ${name}`);
  return zone;
}

export interface ParsedTime {
  readonly time: number;
  /** Absent if the text does not say where it is. */
  readonly zone: Zone | undefined;
  readonly hasClock: boolean;
}

/** Reads texts by strftime's codes. A code that is unknown is an error at once. */
export function formatReader(format: string): (text: string) => ParsedTime {
  const pieces = piecesOf(format);
  for (const piece of pieces) {
    if ("code" in piece && !Object.hasOwn(READERS, piece.code)) throw unknownCode(piece.code);
  }
  return (text) => {
    try {
      const fields = readFields(text, pieces);
      const zone = fields.zone === undefined ? undefined : zoneNamed(fields.zone);
      if (fields.unix !== undefined)
        return { time: fields.unix * SECOND, zone: zone ?? Zone.utc, hasClock: true };
      const wall = wallTime(fields);
      const hasClock = (fields.hour ?? fields.minute ?? fields.second ?? zone) !== undefined;
      return { time: zone ? zone.timeAt(wall) : wall, zone, hasClock };
    } catch (error) {
      throw new Error(`cannot parse "${text}" as ${format}: ${(error as Error).message}`);
    }
  };
}

/** In far years a double holds a millisecond only nearly, and may fall short of it. */
function fromTime(time: number): DateTime {
  const round = Number.isSafeInteger(time) ? Math.floor : Math.round;
  return DateTime.fromUnix(round(time / 1000) / 1000);
}

function parseByFormat(text: string, format: string): DateTime {
  const { time, zone } = formatReader(format)(text);
  return fromTime(time).inZone(zone?.name ?? "UTC");
}

/** The ISO text of a date as files spell it, unless its day and month could be swapped. */
function fileSpelling(text: string): string | undefined {
  const { dmy, mdy } = readDated(text) ?? {};
  if (!dmy || !mdy || dmy === mdy) return dmy ?? mdy;
  throw new Error(`cannot parse "${text}" as a date: it could be ${dmy} or ${mdy}; give its format`);
}

/** As `git log` and `date -u` print. Other zones' abbreviations are ambiguous. */
const PRINTED_FORMS: readonly [shape: RegExp, format: string][] = [
  [/^\w{3} \w{3} +\d+ [\d:]{8} \d{4} [+-]\d{4}$/, "%c %z"],
  [/^\w{3} \w{3} +\d+ [\d:]{8} (UTC|GMT) \d{4}$/, "%a %b %e %T %Z %Y"],
];

/** Without a format it reads ISO 8601, RFC 2822, HTTP dates, those above and what files have. No zone is UTC. */
export function parseDate(text: string, format?: string): DateTime {
  if (format !== undefined) return parseByFormat(text, format);
  const { fromISO, fromRFC2822, fromHTTP } = luxon().DateTime;
  const trimmed = text.trim().slice(0, MAX_DATE_LENGTH);
  const printed = PRINTED_FORMS.find(([shape]) => shape.test(trimmed));
  if (printed) return parseByFormat(trimmed, printed[1]);
  // Logs and git write a space where ISO has a `T`, and another before the offset.
  const iso = trimmed.replace(/(?<=^[\d-]{10}) /, "T").replace(/ (?=[+-]\d)/, "");
  const options = { zone: "UTC", setZone: true, locale: "en" };
  // The library would take a bare time as today's.
  const readings = /^\d{4}-|^\d{8}(T|$)/.test(iso)
    ? [fromISO(iso, options)]
    : [fromRFC2822(trimmed, options), fromHTTP(trimmed, options)];
  const moment = readings.find(({ invalidReason }) => invalidReason !== "unparsable") ?? readings[0];
  const asInFiles = moment.isValid ? undefined : fileSpelling(trimmed);
  if (asInFiles) return fromTime(nearTime(asInFiles));
  const cause =
    moment.invalidReason === "unparsable"
      ? "it is not ISO 8601 or RFC 2822; give its format"
      : "no such date or time";
  return DateTime.of(moment, `cannot parse "${trimmed}" as a date: ${cause}`);
}

/** As `parseDate` reads it, but to the microsecond. Text without a zone is on the clock of `local`, or else UTC. */
export function readTime(text: string, local?: Zone): ParsedTime {
  const iso = Number.isNaN(exactTime(text)) ? fileSpelling(text) : text;
  const time = iso ? nearTime(iso) : parseDate(text).time;
  const hasClock = /\d[:T]\d/.test(iso ?? text);
  const hasZone = iso ? iso.endsWith("Z") : /\d[:T]\d.*(?:Z|[+-]\d\d|[A-Z]{2,3})/.test(text);
  if (hasZone) return { time, zone: Zone.utc, hasClock };
  return { time: local ? local.timeAt(time) : time, zone: local, hasClock };
}
