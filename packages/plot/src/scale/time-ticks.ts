import type { TimeInterval } from "d3-time";
import { DAY } from "../data/dates.ts";
import { calendar, once } from "../libraries.ts";
import type { Extent } from "../numbers.ts";
import type { Tick } from "./ticks.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const MONTH = 30.4 * DAY;
const YEAR = 365.25 * DAY;

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

type Format = (date: Date) => string;

const year: Format = (date) => String(date.getUTCFullYear());
const month: Format = (date) => MONTHS[date.getUTCMonth()];
const day: Format = (date) => `${date.getUTCDate()} ${month(date)}`;
const fullDay: Format = (date) => `${day(date)} ${year(date)}`;

function clock(form: string): Format {
  return (date) => date.toISOString().split("T")[1].slice(0, form.length);
}

const isEvenWeek = (date: Date): boolean => Math.floor(Number(date) / (7 * DAY)) % 2 === 0;

export interface TimeStep {
  /** Roughly, in milliseconds. */
  readonly length: number;
  readonly interval: TimeInterval;
  readonly label: Format;
  /** What the label leaves out. */
  readonly context?: Format;
}

const allSteps = once((): TimeStep[] => {
  const { unixDay, utcHour, utcMillisecond, utcMinute, utcMonday, utcMonth, utcSecond, utcYear } = calendar();
  const every = (unit: typeof utcHour, length: number, counts: number[], label: Format, context?: Format) =>
    counts.map((count) => ({
      length: length * count,
      interval: unit.every(count) as TimeInterval,
      label,
      context,
    }));
  return [
    ...every(utcMillisecond, 1, [1, 2, 5, 10, 20, 50, 100, 200, 500], clock("12:00:00.000"), fullDay),
    ...every(utcSecond, SECOND, [1, 2, 5, 10, 15, 30], clock("12:00:00"), fullDay),
    ...every(utcMinute, MINUTE, [1, 2, 5, 10, 15, 30], clock("12:00"), fullDay),
    ...every(utcHour, HOUR, [1, 2, 3, 6, 12], clock("12:00"), fullDay),
    ...every(unixDay, DAY, [1, 2, 4], day, year),
    ...every(utcMonday, 7 * DAY, [1], day, year),
    { length: 14 * DAY, interval: utcMonday.filter(isEvenWeek), label: day, context: year },
    ...every(utcMonth, MONTH, [1, 2, 3, 6], month, year),
    ...every(utcYear, YEAR, [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000], year),
  ];
});

/** Steps of the calendar in UTC, from the one that gives at most `most` upwards. */
export function timeSteps({ low, high }: Extent, most: number, grain: number): TimeStep[] {
  const finest = Math.min(Math.max((high - low) / most, grain), 5000 * YEAR);
  return allSteps().filter(({ length }) => length >= finest);
}

export function timeTickSets(extent: Extent, most: number, grain: number): Tick[][] {
  const [start, stop] = [new Date(Math.ceil(extent.low)), new Date(Math.floor(extent.high) + 1)];
  const span = extent.high - extent.low;
  // Over several months, their names read better than any choice of days.
  const finest = span > 3.5 * MONTH ? Math.max(grain, MONTH) : grain;
  const steps = timeSteps(extent, most, finest).filter(
    ({ length }, index) => index === 0 || length < 2 * span,
  );
  return steps.map(({ interval, label, context }) =>
    interval.range(start, stop).map((date, index, dates) => {
      const isNews = index === 0 || context?.(date) !== context?.(dates[index - 1]);
      return { value: Number(date), label: label(date), context: isNews ? context?.(date) : undefined };
    }),
  );
}
