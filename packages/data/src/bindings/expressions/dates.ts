/** An expression's functions on dates, and calendars of them. */
import {
  DAY,
  DateTime,
  dateOf,
  HOUR,
  MINUTE,
  type ParsedTime,
  readTime,
  remainder,
  SECOND,
  weekdayOf,
  Zone,
} from "@rhaikit/dates";
import { type Define, param } from "@rhaikit/engine";
import {
  assumingZone,
  formatting,
  inZone,
  parsing,
  partOfTime,
  shifting,
  truncating,
} from "../../expressions/dates.ts";
import { Expr } from "../../expressions/expr.ts";
import { dateRange } from "../../operations/periods.ts";
import { callOf, columnValue } from "../convert.ts";
import { sample } from "../examples.ts";
import { operandParam, periodParam } from "./parameters.ts";

const onFriday = (call: string, result: string | number): string =>
  sample('["2025-03-14T15:09:26"]', `col("x").${call}`, `[${JSON.stringify(result)}]`);

const PARTS: readonly [name: string, doc: string, part: (wall: number) => number, result: number][] = [
  ["year", "The year.", (wall) => dateOf(wall).year, 2025],
  ["quarter", "The quarter of the year, from 1.", (wall) => Math.ceil(dateOf(wall).month / 3), 1],
  ["month", "The month, from 1.", (wall) => dateOf(wall).month, 3],
  ["day", "The day of the month, from 1.", (wall) => dateOf(wall).day, 14],
  ["hour", "The hour, from 0 to 23.", (wall) => Math.floor(remainder(wall, DAY) / HOUR), 15],
  ["minute", "The minute.", (wall) => Math.floor(remainder(wall, HOUR) / MINUTE), 9],
  ["second", "The second.", (wall) => Math.floor(remainder(wall, MINUTE) / SECOND), 26],
  ["weekday", "The day of the week, from 1 for Monday to 7 for Sunday.", weekdayOf, 5],
];

const UNITS = {
  years: { months: 12 },
  months: { months: 1 },
  weeks: { days: 7 },
  days: { days: 1 },
  hours: { elapsed: HOUR },
  minutes: { elapsed: MINUTE },
  seconds: { elapsed: SECOND },
} as const;

type Unit = keyof typeof UNITS;

const AMOUNTS = Object.fromEntries(Object.keys(UNITS).map((unit) => [unit, param.optional(operandParam)]));

const zoneParam = param.kind("string", { read: (name) => Zone.named(name) });

const timeParam = param.kind(["string", DateTime], {
  read: (given): ParsedTime =>
    typeof given === "string"
      ? readTime(given)
      : { time: given.time, zone: Zone.named(given.zone), hasClock: true },
});

export function defineDateExprs(define: Define): void {
  for (const [name, doc, part, result] of PARTS) {
    define(name, {
      params: { date: Expr },
      property: "also",
      returns: Expr,
      doc,
      example: onFriday(name, result),
      run: ({ date }) => Expr.cells(name, partOfTime(part), [date]),
    });
  }
  define("parse_date", {
    params: { text: Expr, format: param.optional("string") },
    returns: Expr,
    doc: "Reads each text as a date, or by a format of `%` codes. Times that name a zone are moved to UTC.",
    example: sample('["03/04/25"]', 'col("x").parse_date("%d/%m/%y")', '["2025-04-03"]'),
    run: ({ text, format }) =>
      Expr.cells("parse_date", parsing(format), [text], format === undefined ? [] : [format]),
  });
  define("format", {
    params: { date: Expr, format: "string" },
    returns: Expr,
    doc: "Each date as text, by strftime's `%` codes, in English.",
    example: onFriday('format("%b %Y")', "Mar 2025"),
    run: ({ date, format }) => Expr.cells("format", formatting(format), [date], [format]),
  });
  define("truncate", {
    params: { date: Expr, unit: periodParam },
    returns: Expr,
    doc: 'The start of the period that each time is in, from `"second"` to `"year"`; a date, if that is a day or more.',
    example: onFriday('truncate("week")', "2025-03-10"),
    run: ({ date, unit }) => Expr.cells("truncate", truncating(unit), [date], [unit.name]),
  });
  define("plus", {
    params: { date: Expr, duration: param.record(AMOUNTS) },
    returns: Expr,
    doc: "Adds days and longer by the calendar, and hours and shorter as elapsed time. An amount may be an expression.",
    example: onFriday("plus(#{ months: 1, hours: -2 })", "2025-04-14T13:09:26"),
    run({ date, duration }) {
      const units = Object.keys(duration).map((unit) => UNITS[unit as Unit]);
      return Expr.cells("plus", shifting(units), [date, ...(Object.values(duration) as Expr[])]);
    },
  });
  define("in_zone", {
    params: { date: Expr, zone: zoneParam },
    returns: Expr,
    doc: "The same moments on the clocks of a zone, which later steps follow. A time with no zone is taken as UTC.",
    example: onFriday('in_zone("Asia/Tokyo")', "2025-03-15T00:09:26+09:00"),
    run: ({ date, zone }) => Expr.cells("in_zone", inZone(zone), [date], [zone.name]),
  });
  define("assume_zone", {
    params: { date: Expr, zone: zoneParam },
    returns: Expr,
    doc: "Takes times that have no zone as those on the clocks of this one; the earlier, where they show it twice.",
    example: onFriday('assume_zone("Asia/Tokyo")', "2025-03-14T15:09:26+09:00"),
    run: ({ date, zone }) => Expr.cells("assume_zone", assumingZone(zone), [date], [zone.name]),
  });
  define("date_range", {
    params: { first: timeParam, last: timeParam, unit: periodParam },
    returns: "arrayValue",
    doc: "The dates from `first` to `last`, both included, a unit apart, as a table spells them.",
    example:
      'date_range("2024-01-31", "2024-03-31", "month") // => ["2024-01-31", "2024-02-29", "2024-03-31"]',
    run({ first, last, unit }, ctx) {
      const call = callOf(ctx);
      const end = first.zone && !last.zone ? first.zone.timeAt(last.time) : last.time;
      return columnValue(dateRange(first, end, unit, call), call);
    },
  });
}
