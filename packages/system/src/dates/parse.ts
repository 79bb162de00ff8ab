import { luxon } from "../libraries.ts";
import { DateTime } from "./date-time.ts";
import { MONTHS, piecesOf, unknownCode, WEEKDAYS } from "./format.ts";

interface Fields {
  year?: number;
  month?: number;
  day?: number;
  ordinal?: number;
  hour?: number;
  minute?: number;
  second?: number;
  millisecond?: number;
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
  (text) => ({ millisecond: Number(text.replace(".", "").padEnd(3, "0").slice(0, 3)) }),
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

function readFields(text: string, format: string, refusal: string): Fields {
  const fields: Fields = {};
  let at = 0;
  const misfit = (expected: string) => new Error(`${refusal}: expected ${expected} at character ${at + 1}`);
  for (const piece of piecesOf(format)) {
    if ("text" in piece) {
      if (!text.startsWith(piece.text, at)) throw misfit(`"${piece.text}"`);
      at += piece.text.length;
      continue;
    }
    if (!Object.hasOwn(READERS, piece.code)) throw unknownCode(piece.code);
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

function parseByFormat(text: string, format: string): DateTime {
  const refusal = `cannot parse "${text}" as ${format}`;
  const { zone = "UTC", isAfternoon, weekday, unix, ...fields } = readFields(text, format, refusal);
  if (unix !== undefined) return DateTime.fromUnix(unix).inZone(zone);
  if (isAfternoon !== undefined) fields.hour = ((fields.hour ?? 0) % 12) + (isAfternoon ? 12 : 0);
  // Without a year, the library would fill in today's date.
  const moment = luxon().DateTime.fromObject({ year: 1970, ...fields }, { zone, locale: "en" });
  const cause =
    moment.invalidReason === "unsupported zone" ? `no time zone is called ${zone}` : "no such date or time";
  const date = DateTime.of(moment, `${refusal}: ${cause}`);
  if (weekday !== undefined && fields.year !== undefined && weekday !== moment.weekday) {
    throw new Error(`${refusal}: that day is a ${WEEKDAYS[moment.weekday - 1]}`);
  }
  return date;
}

/** As `git log` and `date -u` print. Other zones' abbreviations are ambiguous. */
const PRINTED_FORMS: readonly [shape: RegExp, format: string][] = [
  [/^\w{3} \w{3} +\d+ [\d:]{8} \d{4} [+-]\d{4}$/, "%c %z"],
  [/^\w{3} \w{3} +\d+ [\d:]{8} (UTC|GMT) \d{4}$/, "%a %b %e %T %Z %Y"],
];

/** Without a format it reads ISO 8601, RFC 2822, HTTP dates and those above. Text without a zone is UTC. */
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
  const cause =
    moment.invalidReason === "unparsable"
      ? "it is not ISO 8601 or RFC 2822; give its format"
      : "no such date or time";
  return DateTime.of(moment, `cannot parse "${trimmed}" as a date: ${cause}`);
}
