/** A workbook stores a date as a count of days, and only its number format says that it is one. */
import {
  datePart,
  epochMilliseconds,
  fractionOf,
  isoFromNanoseconds,
  MS_PER_DAY,
  SERIAL_EPOCH,
  twoDigits,
} from "@rhaikit/dates";

export type DateSystem = keyof typeof SERIAL_EPOCH;

export type NumberKind = "number" | "date" | "utc" | "time" | "duration";

/** The 1900 system counts a 29 February 1900, so days before this one are off by one. */
const FIRST_TRUE_SERIAL = 61;
/** A cell that shows only a time is a sum of hours up to this many days, and past it a date. */
const LONGEST_TIME = 366;
/** 1 January 10000. */
const SERIAL_END = 2_958_466;

export function builtInKind(id: number): NumberKind {
  if (id === 46) return "duration";
  if ([18, 19, 20, 21, 32, 33, 45, 47].includes(id)) return "time";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "number";
}

export function kindOfFormat(format: string): NumberKind {
  const unquoted = format.replace(/"[^"]*"|[\\_*]./g, "");
  if (/\[(?:h+|m+|s+)\]/i.test(unquoted)) return "duration";
  const [codes] = unquoted.replace(/\[[^\]]*\]|general|am\/pm/gi, "").split(";");
  const hasTime = /[hs]/i.test(codes);
  if (!(/[yd]/i.test(codes) || (/m/i.test(codes) && !hasTime))) return hasTime ? "time" : "number";
  return /(?:"Z"|\\Z)$/.test(format) ? "utc" : "date";
}

export function clock(milliseconds: number): string {
  if (milliseconds < 0) return `-${clock(-milliseconds)}`;
  const seconds = Math.floor(milliseconds / 1000);
  const fraction = milliseconds % 1000 === 0 ? "" : `.${String(milliseconds % 1000).padStart(3, "0")}`;
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map(twoDigits).join(":") + fraction;
}

/** The number as the text that its format shows it to be, or undefined if it is no date or time. */
export function serialText(serial: number, kind: NumberKind, system: DateSystem): string | undefined {
  if (kind === "number" || !(Math.abs(serial) < SERIAL_END)) return undefined;
  const isDuration = kind === "duration" || (kind === "time" && serial < LONGEST_TIME);
  const isTimeAlone = serial >= 0 && serial < 1 && system === 1900;
  if (isDuration || isTimeAlone) return clock(Math.round(serial * MS_PER_DAY));
  if (serial < 0) return undefined;
  const days = system === 1900 && serial < FIRST_TRUE_SERIAL - 1 ? serial + 1 : serial;
  const milliseconds = Math.round(days * MS_PER_DAY) - SERIAL_EPOCH[system] * MS_PER_DAY;
  const iso = isoFromNanoseconds(BigInt(milliseconds) * 1_000_000n);
  if (kind === "utc") return `${iso}Z`;
  return milliseconds % MS_PER_DAY === 0 ? datePart(iso) : iso;
}

/** Undefined for what a date cell would not give back: a day before March 1900, or a part of a millisecond. */
export function serialOf(iso: string): number | undefined {
  const fraction = fractionOf(iso);
  const milliseconds = epochMilliseconds(iso) + Number(fraction.padEnd(3, "0").slice(0, 3));
  const serial = milliseconds / MS_PER_DAY + SERIAL_EPOCH[1900];
  return serial >= FIRST_TRUE_SERIAL && !/[1-9]/.test(fraction.slice(3)) ? serial : undefined;
}
