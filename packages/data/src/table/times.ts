import { DAY, exactTime, Spelling, shortestSpelling, Zone } from "@rhaikit/dates";
import { DataError } from "../core/errors.ts";
import { TimeColumn, type TimeType } from "./column.ts";

const FIRST_TIME = exactTime("0000-01-01");
const END_OF_TIME = exactTime("9999-12-31") + DAY;

function checkYear(time: number): void {
  if (time < FIRST_TIME || time >= END_OF_TIME) throw new DataError("a date is outside the years 0 to 9999");
}

/** Times that no file has spelled. Those with a zone show it, and the others have none. */
export function computedTimes(type: TimeType, times: Float64Array, zone?: Zone): TimeColumn {
  const spellings = new Uint8Array(times.length);
  for (let row = 0; row < times.length; row++) {
    checkYear(times[row]);
    if (type === "datetime") spellings[row] = shortestSpelling(times[row]) | (zone ? Spelling.Utc : 0);
  }
  return new TimeColumn(type, times, spellings, zone === Zone.utc || type === "date" ? undefined : zone);
}

/** The zone for times that are computed from these. */
export function zoneOf({ zone, spellings }: TimeColumn): Zone | undefined {
  return zone ?? (spellings.some((spelling) => spelling & Spelling.Utc) ? Zone.utc : undefined);
}
