/** Dates as ISO text, without `Date`'s time zones or its millisecond precision. */
import { isValidDate } from "./calendar.ts";

const ISO = /^\d{4}-\d\d-\d\d(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?Z?)?$/;
export const DATE_LENGTH = "2024-01-31".length;
export const SECONDS_LENGTH = "2024-01-31T12:00:00".length;
const NANOS_PER_SECOND = 1_000_000_000n;

export const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** Which kind of column `text` belongs in, if it is already in the form that tables keep. */
export function isoKindOf(text: string): "date" | "datetime" | undefined {
  if (!ISO.test(text)) return undefined;
  if (!isValidDate(+text.slice(0, 4), +text.slice(5, 7), +text.slice(8, 10))) return undefined;
  return text.length === DATE_LENGTH ? "date" : "datetime";
}

export function atMidnight(iso: string): string {
  return iso.length === DATE_LENGTH ? `${iso}T00:00:00` : iso;
}

export const datePart = (iso: string): string => iso.slice(0, DATE_LENGTH);

/** The digits after the seconds. */
export const fractionOf = (iso: string): string => iso.slice(SECONDS_LENGTH + 1).replace("Z", "");

/** Whole seconds since 1970, as milliseconds. A time with no zone counts as UTC. */
export function epochMilliseconds(iso: string): number {
  return Date.parse(`${atMidnight(iso).slice(0, SECONDS_LENGTH)}Z`);
}

export function epochNanoseconds(iso: string): bigint {
  return BigInt(epochMilliseconds(iso)) * 1_000_000n + BigInt(fractionOf(iso).padEnd(9, "0").slice(0, 9));
}

/** `YYYY-MM-DDTHH:MM:SS`. Throws a RangeError past the years that `Date` has. */
export function isoSeconds(milliseconds: number): string {
  return new Date(milliseconds).toISOString().slice(0, -".000Z".length);
}

/** With a fraction of 3, 6 or 9 digits, or none. */
export function isoFromNanoseconds(nanoseconds: bigint): string {
  const rest = ((nanoseconds % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND;
  const whole = isoSeconds(Number((nanoseconds - rest) / 1_000_000n));
  return rest === 0n
    ? whole
    : `${whole}.${String(rest)
        .padStart(9, "0")
        .replace(/(000)+$/, "")}`;
}
