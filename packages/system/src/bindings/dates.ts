import { DateTime, formatDate, parseDate, readTime, SECOND } from "@rhaikit/dates";
import { type Define, type Module, param } from "@rhaikit/engine";
import { finiteParam, givenOptions } from "./kinds.ts";

const date = DateTime;
const SAMPLE = 'parse_date("2025-03-14T15:09:26Z")';
const DURATION = givenOptions({
  years: finiteParam,
  months: finiteParam,
  weeks: finiteParam,
  days: finiteParam,
  hours: finiteParam,
  minutes: finiteParam,
  seconds: finiteParam,
});

const FIELDS = [
  ["year", "The year.", 2025],
  ["month", "The month, from 1.", 3],
  ["day", "The day of the month, from 1.", 14],
  ["hour", "The hour, from 0 to 23.", 15],
  ["minute", "The minute.", 9],
  ["second", "The second.", 26],
  ["weekday", "The day of the week, from 1 for Monday to 7 for Sunday.", 5],
] as const;

const ORDERINGS: Readonly<Record<string, (difference: number) => boolean>> = {
  "<": (difference) => difference < 0,
  "<=": (difference) => difference <= 0,
  ">": (difference) => difference > 0,
  ">=": (difference) => difference >= 0,
};

export function declareDates(define: Define, module: Module): void {
  module.registerType(DateTime, {
    name: "DateTime",
    doc: "A moment, and the zone in which it is shown. It prints as ISO 8601.",
    toString: String,
    toDebug: String,
    toJson: String,
    equals: (a, b) => a.milliseconds === b.milliseconds,
  });
  declareSources(define);
  declareParts(define);
  declareArithmetic(define);
  declareTextComparisons(define);
}

function declareSources(define: Define): void {
  define("now", {
    returns: DateTime,
    doc: "The present moment, in UTC.",
    example: "now().year >= 2025 // => true",
    run: () => DateTime.now(),
  });

  define("parse_date", {
    params: { text: "string", format: param.optional("string") },
    returns: DateTime,
    doc: "Reads ISO 8601 or RFC 2822, or text in a format of `%` codes. It is UTC unless the text has a zone.",
    example: 'parse_date("14.03.2025", "%d.%m.%Y").to_string() // => "2025-03-14T00:00:00Z"',
    run: ({ text, format }) => parseDate(text, format),
  });

  define("from_unix", {
    params: { seconds: "number" },
    returns: DateTime,
    doc: "The moment that many seconds after the start of 1970, in UTC.",
    example: 'from_unix(86400).to_string() // => "1970-01-02T00:00:00Z"',
    run: ({ seconds }) => DateTime.fromUnix(seconds),
  });
}

function declareParts(define: Define): void {
  for (const [field, doc, sample] of FIELDS) {
    const example = `${SAMPLE}.${field} // => ${sample}`;
    define(field, {
      property: "only",
      params: { date },
      returns: "int",
      doc,
      example,
      run: ({ date }) => date.moment[field],
    });
  }

  define("unix", {
    property: "only",
    params: { date },
    returns: "int",
    doc: "Whole seconds since the start of 1970.",
    example: 'parse_date("1970-01-02").unix // => 86400',
    run: ({ date }) => date.unix,
  });

  define("format", {
    params: { date, format: "string" },
    returns: "string",
    doc: "The date as text, by strftime's `%` codes, in English.",
    example: `${SAMPLE}.format("%-d %B %Y, %H:%M") // => "14 March 2025, 15:09"`,
    run: ({ date, format }) => formatDate(date, format),
  });

  define("in_zone", {
    params: { date, zone: "string" },
    returns: DateTime,
    doc: "The same moment in another zone: a name such as `Europe/Berlin`, `UTC`, `local`, or an offset such as `+02:00`.",
    example: `${SAMPLE}.in_zone("Asia/Tokyo").hour // => 0`,
    run: ({ date, zone }) => date.inZone(zone),
  });
}

function declareArithmetic(define: Define): void {
  define("plus", {
    params: { date, duration: DURATION },
    returns: DateTime,
    doc: "Adds `years`, `months`, `weeks` and `days` by the zone's calendar, and `hours`, `minutes` and `seconds` as elapsed time.",
    example: 'parse_date("2025-01-31").plus(#{ months: 1 }).day // => 28',
    run: ({ date, duration }) => date.plus(duration),
  });

  const params = { date, other: date };
  define("-", {
    params,
    returns: "float",
    doc: "The seconds from the second date to the first.",
    example: "from_unix(90) - from_unix(30) // => 60.0",
    run: ({ date, other }) => (date.milliseconds - other.milliseconds) / 1000,
  });

  for (const [operator, holds] of Object.entries(ORDERINGS)) {
    define(operator, {
      params,
      returns: "bool",
      doc: "Compares two moments, whatever their zones.",
      example: `from_unix(30) ${operator} from_unix(90) // => ${holds(-60)}`,
      run: ({ date, other }) => holds(date.milliseconds - other.milliseconds),
    });
  }
}

/** Text that is no date is simply unequal to one, but has no place before or after it. */
function isSameMoment(text: string, { time }: DateTime): boolean {
  try {
    return readTime(text).time === time;
  } catch {
    return false;
  }
}

/** A table's date is text to a script. Rhai would call it neither before nor after any DateTime. */
function declareTextComparisons(define: Define): void {
  const comparisons: Record<string, (text: string, date: DateTime, sign: number) => boolean> = {
    "==": isSameMoment,
    "!=": (text, date) => !isSameMoment(text, date),
  };
  for (const [operator, holds] of Object.entries(ORDERINGS)) {
    comparisons[operator] = (text, date, sign) => holds(sign * (readTime(text).time - date.time));
  }
  const doc = "Compares a moment with text, such as a table's date, which is read as `parse_date` reads it.";
  for (const [operator, holds] of Object.entries(comparisons)) {
    const example = `"1970-01-01" ${operator} from_unix(0) // => ${operator.endsWith("=") && operator !== "!="}`;
    const common = { returns: "bool", doc, example } as const;
    define(operator, {
      ...common,
      params: { text: "string", date },
      run: ({ text, date }) => holds(text, date, 1),
    });
    define(operator, {
      ...common,
      params: { date, text: "string" },
      run: ({ text, date }) => holds(text, date, -1),
    });
  }
  const difference = {
    returns: "float",
    doc: "The seconds from the second date to the first, where one is text.",
  } as const;
  define("-", {
    ...difference,
    params: { text: "string", date },
    example: '"1970-01-02" - from_unix(400) // => 86000.0',
    run: ({ text, date }) => (readTime(text).time - date.time) / SECOND,
  });
  define("-", {
    ...difference,
    params: { date, text: "string" },
    example: 'from_unix(90) - "1970-01-01" // => 90.0',
    run: ({ date, text }) => (date.time - readTime(text).time) / SECOND,
  });
}
