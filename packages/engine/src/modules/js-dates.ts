import { fail } from "../diagnostics/error.ts";
import type { Module } from "./module.ts";
import { Package } from "./package.ts";

const PARTS: Readonly<Record<string, [doc: string, read: (date: Date) => number]>> = {
  year: ["The year", (date) => date.getUTCFullYear()],
  month: ["The month, from 1", (date) => date.getUTCMonth() + 1],
  day: ["The day of the month, from 1", (date) => date.getUTCDate()],
  hour: ["The hour, from 0 to 23", (date) => date.getUTCHours()],
  minute: ["The minute", (date) => date.getUTCMinutes()],
  second: ["The second", (date) => date.getUTCSeconds()],
  weekday: ["The day of the week, from 1 for Monday to 7 for Sunday", (date) => date.getUTCDay() || 7],
};

const COMPARISONS: Readonly<Record<string, (difference: number) => boolean>> = {
  "==": (difference) => difference === 0,
  "!=": (difference) => difference !== 0,
  "<": (difference) => difference < 0,
  "<=": (difference) => difference <= 0,
  ">": (difference) => difference > 0,
  ">=": (difference) => difference >= 0,
};

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-]\d\d:\d\d)?)?$/;

function valid(date: Date): Date {
  return Number.isNaN(date.getTime()) ? fail("Arithmetic", "the Date is invalid") : date;
}

/** Milliseconds. Text with no zone is in UTC, wherever the host runs. */
function timeOf(moment: unknown): number {
  if (moment instanceof Date) return valid(moment).getTime();
  const [, day, clock = "00:00", zone = "Z"] = (typeof moment === "string" && ISO.exec(moment)) || [];
  const time = Date.parse(`${day}T${clock}${zone}`);
  // JavaScript would take 30 February for 2 March.
  if (!Number.isNaN(time) && new Date(day as string).toISOString().startsWith(day as string)) return time;
  return fail(
    "MismatchDataType",
    'a Date compares only with another, or with text such as "2025-03-14" or "2025-03-14T15:09Z"',
  );
}

const isoText = (date: Date) => (Number.isNaN(date.getTime()) ? "Invalid Date" : date.toISOString());

/** Lets scripts use the host's `Date` objects: they compare, print, subtract and have their parts, all in UTC. */
export class JsDatePackage extends Package {
  init(module: Module): void {
    const doc = "A moment that the host has given. It prints as ISO 8601.";
    module.registerType(Date, { name: "Date", doc, toString: isoText, toDebug: isoText, toJson: isoText });
    for (const [name, [meaning, read]] of Object.entries(PARTS)) {
      const options = { global: true, property: "also", returns: "int", doc: `${meaning}, in UTC.` } as const;
      module.registerFn(name, [Date], (date) => read(valid(date)), options);
    }
    for (const [operator, holds] of Object.entries(COMPARISONS)) {
      const isEquality = operator === "==" || operator === "!=";
      const compare = (a: unknown, b: unknown) =>
        isEquality && (a === undefined || b === undefined) ? operator === "!=" : holds(timeOf(a) - timeOf(b));
      const options = {
        global: true,
        returns: "bool",
        doc: "Compares with a Date, or with ISO 8601 text.",
      } as const;
      module.registerFn(operator, [Date, "any"], compare, options);
      module.registerFn(operator, ["any", Date], compare, options);
    }
    const moved = (date: Date, seconds: number) => valid(new Date(timeOf(date) + seconds * 1000));
    module.registerFn("+", [Date, "number"], moved, { global: true, doc: "The moment some seconds later." });
    module.registerFn("-", [Date, "number"], (date, seconds) => moved(date, -seconds), {
      global: true,
      doc: "The moment some seconds earlier.",
    });
    module.registerFn("-", [Date, Date], (a, b) => (timeOf(a) - timeOf(b)) / 1000, {
      global: true,
      returns: "float",
      doc: "The seconds from the right moment to the left.",
    });
  }
}
