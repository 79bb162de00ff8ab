/** Between ISO text and times. A spelling is the few bits that give a time its text back. */
import { DAY, dateOf, dayNumber, HOUR, isValidDate, MINUTE, remainder, SECOND } from "./calendar.ts";
import { DATE_LENGTH, SECONDS_LENGTH, twoDigits } from "./iso-text.ts";

export const Spelling = {
  Date: 0,
  Minutes: 1,
  /** Plus the number of digits after the seconds. */
  Seconds: 2,
  /** Flags: it ends in `Z`, and it has a space for the `T`. */
  Utc: 16,
  Spaced: 32,
} as const;

const PRECISION = Spelling.Utc - 1;
const [DASH, COLON, SPACE, LETTER_T, LETTER_Z] = Array.from("-: TZ", (mark) => mark.charCodeAt(0));
const MINUTES_LENGTH = "2024-01-31T12:00".length;
const MOST_DIGITS = 9;
const EXACT_DIGITS = 6;

/** NaN unless both characters are digits. */
function pairAt(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : Number.NaN;
}

const endOfClock = (text: string): number =>
  text.length - (text.charCodeAt(text.length - 1) === LETTER_Z ? 1 : 0);

function withFraction(time: number, text: string, end: number): number {
  const digits = text.slice(SECONDS_LENGTH + 1, end);
  if (text[SECONDS_LENGTH] !== "." || digits.length > MOST_DIGITS || !/^\d{1,6}0*$/.test(digits)) {
    return Number.NaN;
  }
  const fraction = Number(digits.slice(0, EXACT_DIGITS).padEnd(EXACT_DIGITS, "0"));
  return fraction === 0 || Number.isSafeInteger(time + fraction) ? time + fraction : Number.NaN;
}

/**
 * Reads `2024-01-31`, perhaps with a clock after a `T` or a space, and then a `Z`. It is NaN for any
 * other text, and for a time that a double would round. Files have millions, so no pattern is used.
 */
export function exactTime(text: string): number {
  if (text.length < DATE_LENGTH || text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH)
    return Number.NaN;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 5);
  const day = pairAt(text, 8);
  if (!isValidDate(year, month, day)) return Number.NaN;
  const midnight = dayNumber(year, month, day) * DAY;
  if (text.length === DATE_LENGTH) return midnight;

  const end = endOfClock(text);
  const hasSeconds = end !== MINUTES_LENGTH;
  const hour = pairAt(text, 11);
  const minute = pairAt(text, 14);
  const second = hasSeconds ? pairAt(text, 17) : 0;
  const separator = text.charCodeAt(DATE_LENGTH);
  const isPunctuated = (separator === LETTER_T || separator === SPACE) && text.charCodeAt(13) === COLON;
  if (!isPunctuated || (hasSeconds && text.charCodeAt(16) !== COLON)) return Number.NaN;
  if (hour > 23 || minute > 59 || second > 59) return Number.NaN;
  const time = midnight + (hour * HOUR + minute * MINUTE + second * SECOND);
  return end > SECONDS_LENGTH ? withFraction(time, text, end) : time;
}

/** The time of valid ISO text, less the digits that a double cannot hold. */
export function nearTime(iso: string): number {
  const time = exactTime(iso.slice(0, SECONDS_LENGTH + 1 + EXACT_DIGITS));
  return Number.isNaN(time) ? exactTime(iso.slice(0, SECONDS_LENGTH)) : time;
}

/** Of text that `exactTime` reads. */
export function spellingOf(text: string): number {
  if (text.length === DATE_LENGTH) return Spelling.Date;
  const end = endOfClock(text);
  const digits = Math.max(end - SECONDS_LENGTH - 1, 0);
  const flags =
    (end < text.length ? Spelling.Utc : 0) | (text.charCodeAt(DATE_LENGTH) === SPACE ? Spelling.Spaced : 0);
  return (end === MINUTES_LENGTH ? Spelling.Minutes : Spelling.Seconds + digits) | flags;
}

/** The spelling with a `T` and seconds, in which tables show a date and time. */
export const withSeconds = (spelling: number): number =>
  Math.max(spelling & PRECISION, Spelling.Seconds) | (spelling & Spelling.Utc);

/** With a fraction of 3 or 6 digits, or none. */
export function shortestSpelling(time: number): number {
  const fraction = remainder(time, SECOND);
  if (fraction === 0) return Spelling.Seconds;
  return Spelling.Seconds + (fraction % 1000 === 0 ? 3 : EXACT_DIGITS);
}

/** A column has far fewer days than rows, so the text of recent ones is kept. */
const KEPT_DAYS = 4096;
const keptDays: ({ days: number; text: string } | undefined)[] = Array(KEPT_DAYS);
const PAIRS = Array.from({ length: 60 }, (_, number) => twoDigits(number));

function dateText(time: number): string {
  const days = Math.floor(time / DAY);
  const slot = remainder(days, KEPT_DAYS);
  const kept = keptDays[slot];
  if (kept?.days === days) return kept.text;
  const { year, month, day } = dateOf(time);
  const text = [String(year).padStart(4, "0"), PAIRS[month], PAIRS[day]].join("-");
  keptDays[slot] = { days, text };
  return text;
}

export function isoText(time: number, spelling: number): string {
  const precision = spelling & PRECISION;
  if (precision === Spelling.Date) return dateText(time);
  const clock = remainder(time, DAY);
  let text = dateText(time) + (spelling & Spelling.Spaced ? " " : "T");
  text += `${PAIRS[Math.floor(clock / HOUR)]}:${PAIRS[Math.floor(clock / MINUTE) % 60]}`;
  if (precision >= Spelling.Seconds) text += `:${PAIRS[Math.floor(clock / SECOND) % 60]}`;
  if (precision > Spelling.Seconds) {
    const digits = String(clock % SECOND).padStart(EXACT_DIGITS, "0");
    text += `.${digits.padEnd(MOST_DIGITS, "0").slice(0, precision - Spelling.Seconds)}`;
  }
  return spelling & Spelling.Utc ? `${text}Z` : text;
}
