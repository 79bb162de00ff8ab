import { DateTime, formatDate, parseDate } from "@rhaikit/dates";
import { expect, test } from "vitest";
import { seededRandom, series, workspace } from "./support.ts";

test("20: days follow the calendar, and hours the clock", async () => {
  const script = `
    let noon = parse_date("2025-03-29T11:00:00Z").in_zone("Europe/Berlin");
    let next = noon.plus(#{ days: 1 });
    [\`\${next}\`, noon.plus(#{ hours: 24 }).hour, next - noon, noon == noon.in_zone("UTC"), parse_date("2024-01-31").plus(#{ months: 1 }).day]`;
  expect(await workspace().run(script)).toEqual(["2025-03-30T12:00:00+02:00", 13, 23 * 3600, true, 29]);
});

test.each([
  ['parse_date("2025-02-30")', 'cannot parse "2025-02-30" as a date: no such date or time'],
  ['parse_date("30.02.2025", "%d.%m.%Y")', "no such date or time"],
  ['parse_date("12:30")', "give its format"],
  ['parse_date("2025/03", "%Y-%m")', 'expected "-" at character 5'],
  ['parse_date("Mon 2025-03-14", "%a %F")', "that day is a Friday"],
  ['now().format("%Q")', "%Q is not a date format code"],
  ['now().in_zone("Mars/Base")', '"Mars/Base" is not a time zone'],
  ["now().plus(#{ day: 1 })", "did you mean `days`?"],
  ["now().plus(#{ years: 1e18 })", "outside the calendar"],
  ["from_unix(0.0 / 0.0)", "outside the calendar"],
])("20: %s throws", async (script, message) => {
  expect(await workspace().failure(script)).toContain(message);
});

test.each([
  ["2025-03-14 15:09", undefined, "2025-03-14T15:09:00Z"],
  ["2025-03-14 15:09:26 +0530", undefined, "2025-03-14T15:09:26+05:30"],
  ["Fri, 14 Mar 2025 15:09:26 GMT", undefined, "2025-03-14T15:09:26Z"],
  ["Sat Mar 1 10:00:00 2025 +0100", undefined, "2025-03-01T10:00:00+01:00"],
  ["Sat Mar  1 10:00:00 UTC 2025", undefined, "2025-03-01T10:00:00Z"],
  ["march 4, 25 12:05 AM", "%B %d, %y %I:%M %p", "2025-03-04T00:05:00Z"],
  ["2025-07-01 12:00 Europe/Berlin", "%F %R %Z", "2025-07-01T12:00:00+02:00"],
])("%s is read", (text, format, iso) => {
  expect(parseDate(text, format).toString()).toBe(iso);
});

test("codes are strftime's, and other letters stay text", () => {
  const date = parseDate("2024-12-30T07:05:09.250-03:30");
  expect(formatDate(date, "day %a %e %b %y|%-m|%j|%G-W%V|%I%P|%T%.f|%z|%%F|%s")).toBe(
    "day Mon 30 Dec 24|12|365|2025-W01|07am|07:05:09.250|-0330|%F|1735554909",
  );
});

test("week numbers and the locale's forms are those of date(1) in the C locale", () => {
  expect(formatDate(parseDate("2023-01-01T17:05:09.250"), "%c|%x|%r|%k|%l|%C|%U|%W|%.6f")).toBe(
    "Sun Jan  1 17:05:09 2023|01/01/23|05:05:09 PM|17| 5|20|01|00|.250000",
  );
});

test.each(series())("a random date survives being written and read (series %i)", (seed) => {
  const random = seededRandom(seed);
  const zones = ["UTC", "America/St_Johns", "Asia/Kathmandu", "-09:30"];
  for (let round = 0; round < 200; round++) {
    const date = DateTime.fromUnix(random(4e9) + random(1000) / 1000).inZone(zones[random(zones.length)]);
    for (const format of ["%+", "%A %e %B %Y %I:%M:%S%.3f %p %z", "%Y%j%H%M%S%f%:z"]) {
      expect(parseDate(formatDate(date, format), format).toString()).toBe(date.toString());
    }
    expect(parseDate(date.toString()).milliseconds).toBe(date.milliseconds);
  }
});
