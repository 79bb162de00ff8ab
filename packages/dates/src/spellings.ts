/** Dates as people write them. Whether the day or the month comes first is the caller's choice. */
import { isValidDate, MONTHS, MS_PER_DAY, SERIAL_EPOCH } from "./calendar.ts";
import { datePart, epochMilliseconds, isoKindOf, isoSeconds, twoDigits } from "./iso-text.ts";

export type DateOrder = "dmy" | "mdy";

export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy"];

/** A cell that is a valid date under at least one order: its ISO text under each that it fits. */
export type Dated = { readonly [Order in DateOrder]?: string | undefined };

const LONGEST_DATE = 64;
const LOWER_MONTHS = MONTHS.map((month) => month.toLowerCase());

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)[ -]([a-z]{3,9})\.?,?[ -](\d{4})(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})(?!\d)/i;
const TIME =
  /^(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([AP])M)?(?: ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?))?$/i;

function isoDate(year: string, month: number, day: number): string | undefined {
  return isValidDate(Number(year), month, day) ? `${year}-${twoDigits(month)}-${twoDigits(day)}` : undefined;
}

function monthNamed(name: string): number {
  const lower = name.toLowerCase();
  const isIt = (month: string) => month === lower || month.slice(0, 3) === lower;
  return lower === "sept" ? 9 : LOWER_MONTHS.findIndex(isIt) + 1;
}

const either = (iso: string | undefined): Dated => ({ dmy: iso, mdy: iso });

/** The date at the start of `text`, and how many characters it takes. */
function leadingDate(text: string): [Dated, number] | undefined {
  let match = YEAR_FIRST.exec(text);
  if (match) return [either(isoDate(match[1], +match[3], +match[4])), match[0].length];
  match = YEAR_LAST.exec(text);
  if (match) {
    const [{ length }, first, separator, second, year] = match;
    const dmy = isoDate(year, +second, +first);
    return [separator === "." ? either(dmy) : { dmy, mdy: isoDate(year, +first, +second) }, length];
  }
  match = DAY_THEN_NAME.exec(text);
  if (match) return [either(isoDate(match[3], monthNamed(match[2]), +match[1])), match[0].length];
  match = NAME_THEN_DAY.exec(text);
  return match ? [either(isoDate(match[3], monthNamed(match[1]), +match[2])), match[0].length] : undefined;
}

function offsetMinutes(zone: string): number | undefined {
  if (/^[a-z]/i.test(zone)) return 0;
  const hours = Number(zone.slice(1, 3));
  const minutes = zone.length > 3 ? Number(zone.slice(-2)) : 0;
  if (hours > 23 || minutes > 59) return undefined;
  return (zone[0] === "-" ? -1 : 1) * (hours * 60 + minutes);
}

function withTime(date: string | undefined, time: RegExpExecArray): string | undefined {
  const [, hourText, minute, second = "00", digits, half, zone] = time;
  const given = Number(hourText);
  if (!date || given > (half ? 12 : 23) || +minute > 59 || +second > 59) return undefined;
  const hour = half ? (given % 12) + (/p/i.test(half) ? 12 : 0) : given;
  const local = `${date}T${twoDigits(hour)}:${minute}:${second}`;
  const fraction = digits ? `.${digits}` : "";
  if (!zone) return local + fraction;
  const offset = offsetMinutes(zone);
  if (offset === undefined) return undefined;
  const utc = `${offset === 0 ? local : isoSeconds(epochMilliseconds(local) - offset * 60_000)}${fraction}Z`;
  return isoKindOf(utc) && utc;
}

export function readDated(cell: string): Dated | undefined {
  if (isoKindOf(cell)) return either(cell);
  if (cell.length > LONGEST_DATE) return undefined;
  const text = cell.trim();
  const found = leadingDate(text);
  if (!found) return undefined;
  let [dated, length] = found;
  if (length < text.length) {
    const time = TIME.exec(text.slice(length));
    if (!time) return undefined;
    const dmy = withTime(dated.dmy, time);
    dated = { dmy, mdy: dated.mdy === dated.dmy ? dmy : withTime(dated.mdy, time) };
  }
  return dated.dmy || dated.mdy ? dated : undefined;
}

/** A date as a spreadsheet saves it once it has lost its format: five digits, from 1927 on. */
function readSerialDate(text: string): Dated | undefined {
  if (!/^[1-9]\d{4}(?:\.\d+)?$/.test(text)) return undefined;
  const seconds = Math.round(((Number(text) - SERIAL_EPOCH[1900]) * MS_PER_DAY) / 1000);
  const iso = isoSeconds(seconds * 1000);
  return either(Number.isInteger(Number(text)) ? datePart(iso) : iso);
}

const SHORT_YEAR = /^(\d\d?\/\d\d?\/|\d\d\.\d\d\.|\d\d?[ -][a-z]{3,9}[ -])(\d\d)(?= |$)/i;
/** As in POSIX, this and later years are of the twentieth century. */
const FIRST_OLD_YEAR = 69;

export function readShortYearDate(text: string): Dated | undefined {
  const match = SHORT_YEAR.exec(text);
  if (!match) return undefined;
  const [{ length }, before, year] = match;
  return readDated(`${before}${Number(year) < FIRST_OLD_YEAR ? 20 : 19}${year}${text.slice(length)}`);
}

/** Also takes the spellings that count once a script has asked for dates. */
export function readLooseDate(text: string): Dated | undefined {
  const dashed = text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  return readDated(dashed) ?? readShortYearDate(text) ?? readSerialDate(text);
}
