/** Spans of the calendar and of the clock: which one a time is in, and what comes so much later. */
import { DAY, dateOf, dayNumber, daysInMonth, HOUR, MINUTE, remainder, SECOND } from "./calendar.ts";
import type { Zone } from "./zone.ts";

/** Months and days follow the calendar of a zone, and `elapsed` is in microseconds. */
export interface Shift {
  readonly months: number;
  readonly days: number;
  readonly elapsed: number;
}

const UNITS: Readonly<Record<string, Partial<Shift>>> = {
  second: { elapsed: SECOND },
  minute: { elapsed: MINUTE },
  hour: { elapsed: HOUR },
  day: { days: 1 },
  week: { days: 7 },
  month: { months: 1 },
  quarter: { months: 3 },
  year: { months: 12 },
};

export const PERIOD_UNITS = Object.keys(UNITS);

/** 1970 began on a Thursday. */
const FIRST_MONDAY = -3 * DAY;

function monthNumber(time: number): number {
  const { year, month } = dateOf(time);
  return year * 12 + month - 1;
}

/** A day that the month lacks is its last. */
function dayInMonth(number: number, day: number): number {
  const [year, month] = [Math.floor(number / 12), remainder(number, 12) + 1];
  return dayNumber(year, month, Math.min(day, daysInMonth(year, month))) * DAY;
}

export function shifted(time: number, { months, days, elapsed }: Shift, zone?: Zone): number {
  if (months === 0 && days === 0) return time + elapsed;
  let wall = time + (zone?.offsetAt(time) ?? 0);
  if (months !== 0) wall = dayInMonth(monthNumber(wall) + months, dateOf(wall).day) + remainder(wall, DAY);
  wall += Math.round(days * DAY);
  return (zone ? zone.timeAt(wall) : wall) + elapsed;
}

/** Equal stretches of time, such as months or quarters of an hour. Weeks start on Monday. */
export class Period implements Shift {
  readonly months: number;
  readonly days: number;
  readonly elapsed: number;
  readonly #origin: number;

  private constructor(
    readonly name: string,
    unit: string,
    count: number,
  ) {
    const { months = 0, days = 0, elapsed = 0 } = UNITS[unit];
    [this.months, this.days, this.elapsed] = [months * count, days * count, elapsed * count];
    this.#origin = unit === "week" ? FIRST_MONDAY : 0;
  }

  /** Reads `month`, or `15 minutes`. */
  static parse(text: string): Period | undefined {
    const [, count = "1", unit = ""] = /^(?:([1-9]\d{0,3}) ?)?([a-z]+?)s?$/.exec(text) ?? [];
    return Object.hasOwn(UNITS, unit) ? new Period(text, unit, Number(count)) : undefined;
  }

  /** Then the start of one is a date, which has no zone. */
  get isWholeDays(): boolean {
    return this.elapsed === 0;
  }

  /** No period is longer. */
  get longest(): number {
    return (this.months * 31 + this.days) * DAY + this.elapsed;
  }

  /** The start of the period that a time is in. */
  startOf(time: number, zone?: Zone): number {
    const wall = zone ? time + zone.offsetAt(time) : time;
    if (this.months > 0) return dayInMonth(Math.floor(monthNumber(wall) / this.months) * this.months, 1);
    const passed = remainder(wall - this.#origin, this.longest);
    if (!zone || this.isWholeDays) return wall - passed;
    // The hour that comes twice is two periods, but lies within a longer one.
    return this.elapsed <= HOUR ? time - passed : zone.timeAt(wall - passed);
  }

  /** The start of the period after the one that begins at `start`. */
  after(start: number, zone?: Zone): number {
    if (!zone || this.isWholeDays) return shifted(start, this);
    // A change of the clocks makes some periods longer than others.
    for (let probe = start + Math.min(this.elapsed, HOUR); ; probe += HOUR) {
      const next = this.startOf(probe, zone);
      if (next > start) return next;
    }
  }
}
