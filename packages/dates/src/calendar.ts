/**
 * The Gregorian calendar as arithmetic. A time is a count of microseconds since 1970, which a double
 * holds exactly from 1685 to 2254, and in any year if it is a whole second.
 */

export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const MS_PER_DAY = 86_400_000;

/** Days from the start of a spreadsheet's calendar to 1970, in each of its two date systems. */
export const SERIAL_EPOCH = { 1900: 25_569, 1904: 24_107 } as const;

export const MONTHS =
  "January February March April May June July August September October November December".split(" ");
export const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const LEAP_DAYS_BEFORE_1970 = 477;
const DAYS_PER_YEAR = 365.2425;

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** Never negative, so that times before 1970 divide as later ones do. */
export const remainder = (value: number, divisor: number): number =>
  value - Math.floor(value / divisor) * divisor;

const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

const daysBeforeMonth = (year: number, month: number): number =>
  DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);

export const daysInMonth = (year: number, month: number): number =>
  daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** Days since 1970. */
export function dayNumber(year: number, month: number, day: number): number {
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return 365 * (year - 1970) + leapDays - LEAP_DAYS_BEFORE_1970 + daysBeforeMonth(year, month) + day - 1;
}

export function dateOf(time: number): CalendarDate {
  const days = Math.floor(time / DAY);
  // The mean year is never as much as two days off.
  let year = 1970 + Math.floor((days + 2) / DAYS_PER_YEAR);
  let daysIn = days - dayNumber(year, 1, 1);
  if (daysIn < 0) daysIn = days - dayNumber(--year, 1, 1);
  let month = Math.floor(daysIn / 31) + 1;
  if (daysIn >= daysBeforeMonth(year, month + 1)) month++;
  return { year, month, day: daysIn - daysBeforeMonth(year, month) + 1 };
}

/** From 1 for Monday. */
export const weekdayOf = (time: number): number => remainder(Math.floor(time / DAY) + 3, 7) + 1;
