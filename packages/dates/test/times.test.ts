/** The calendar's arithmetic, against JavaScript's dates and luxon's zones. */
import { DateTime as Moment } from "luxon";
import { expect, test } from "vitest";
import { DAY, dateOf, dayNumber, HOUR, weekdayOf } from "../src/calendar.ts";
import { exactTime, isoText, nearTime, parseDate, readTime, spellingOf, Zone } from "../src/index.ts";

test("days of the years 0 to 9999 have the date and weekday that Date gives them", () => {
  const wrong: number[] = [];
  for (let days = dayNumber(0, 1, 1); days < dayNumber(10_000, 1, 1); days += days % 2 ? 11 : 1) {
    const date = new Date(days * 86_400_000);
    const { year, month, day } = dateOf(days * DAY);
    const isRight =
      year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    const hasWeekday = weekdayOf(days * DAY) % 7 === date.getUTCDay();
    if (!isRight || !hasWeekday || dayNumber(year, month, day) !== days) wrong.push(days);
  }
  for (let year = 0; year < 10_000; year++) {
    const first = dayNumber(year, 1, 1);
    if (dateOf(first * DAY).year !== year || dateOf(first * DAY - 1000).year !== year - 1) wrong.push(first);
  }
  expect(wrong).toEqual([]);
});

test.each([
  "2024-02-29",
  "0001-01-01 00:00",
  "9999-12-31T23:59:59Z",
  "1969-12-31T23:59:59.5",
  "2024-01-31 12:00Z",
  "2024-01-31T12:00:00.120Z",
  "2254-01-31T23:59:59.999999",
  "2024-01-31T12:00:00.123456000",
])("%s is spelled again as it was", (text) => {
  expect(isoText(exactTime(text), spellingOf(text))).toBe(text);
});

test.each([
  "2023-02-29",
  "2024-13-01",
  "20x4-01-01",
  "2024-01-31Z",
  "2024-01-31T24:00:00",
  "2024-01-31T12:0",
  "2024-01-31T12:00:",
  "2024-01-31T12:00:0Z",
  "2024-01-31T12:00:00.",
  "2024-01-31T12:00:00+01:00",
  "2024-01-31T12:00:00.1234567",
  "9999-12-31T23:59:59.999",
])("%s has no exact time", (text) => expect(exactTime(text)).toBeNaN());

test("digits that a double cannot hold are cut, and never carried into the next second", () => {
  expect(nearTime("2024-01-31T12:00:00.123456789Z")).toBe(exactTime("2024-01-31T12:00:00.123456"));
  expect(nearTime("9999-12-31T23:59:59.999999")).toBe(exactTime("9999-12-31T23:59:59"));
});

test.each(["Europe/Berlin", "America/Sao_Paulo", "Australia/Lord_Howe", "+05:45"])(
  "the offsets of %s",
  (name) => {
    const zone = Zone.named(name);
    const start = exactTime("2017-10-01") - DAY;
    for (let time = start; time < start + 31 * DAY; time += 1.25 * HOUR) {
      const moment = Moment.fromMillis(time / 1000, { zone: name.replace("+", "UTC+") });
      expect(zone.offsetAt(time)).toBe(moment.offset * 60e6);
    }
  },
);

test("a clock time that comes twice is the earlier, and one that never comes is past the gap", () => {
  const berlin = Zone.named("Europe/Berlin");
  expect(readTime("2024-10-27 02:30", berlin).time).toBe(exactTime("2024-10-27T00:30"));
  expect(readTime("2024-10-27 03:00", berlin).time).toBe(exactTime("2024-10-27T02:00"));
  expect(readTime("2024-03-31 02:30", berlin).time).toBe(exactTime("2024-03-31T01:30"));
  expect(readTime("2024-03-31T02:30:00Z", berlin).time).toBe(exactTime("2024-03-31T02:30"));
  expect(readTime("Sun, 31 Mar 2024 02:30:00 GMT", berlin).time).toBe(exactTime("2024-03-31T02:30"));
});

test("parse_date reads what files have, unless the day and month could be swapped", () => {
  const texts = ["31.01.2025", "Jan 31, 2025 1:05 PM", "01/31/2025", "2025/1/31"];
  expect(texts.map((text) => String(parseDate(text)).slice(0, 13))).toEqual([
    "2025-01-31T00",
    "2025-01-31T13",
    "2025-01-31T00",
    "2025-01-31T00",
  ]);
  expect(() => parseDate("03/04/2025")).toThrow("it could be 2025-04-03 or 2025-03-04; give its format");
});
