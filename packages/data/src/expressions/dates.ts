/** The kernels on dates and times. */
import {
  DAY,
  dateWriter,
  formatReader,
  nearTime,
  type ParsedTime,
  type Period,
  readTime,
  remainder,
  SECOND,
  type Shift,
  shifted,
  Zone,
} from "@rhaikit/dates";
import {
  CodedColumn,
  type Column,
  isTimeType,
  NumberColumn,
  TimeColumn,
  takeNumbers,
} from "../table/column.ts";
import { computedTimes, zoneOf } from "../table/times.ts";
import type { Kernel } from "./expr.ts";
import { atRow, distinctResults, floatsIn, forRow, isBlank, mapNumbers, wrongType } from "./operands.ts";

/** Any more would leave the calendar, whatever the date. */
const FARTHEST_SHIFT = 11_000 * 366 * DAY;
/** Months and weekdays repeat, and are then held once. Whole timestamps do not. */
const MOST_SHARED_TEXTS = 2 ** 16;

function parsed(column: Column, read: (text: string) => ParsedTime): TimeColumn {
  const { results, sources } = distinctResults([column], ([cell], row) =>
    forRow(row, () => read(String(cell))),
  );
  const type = results.some(({ hasClock }) => hasClock) ? "datetime" : "date";
  const times = Float64Array.from(results, ({ time }) => time);
  return computedTimes(type, times, results.some(({ zone }) => zone) ? Zone.utc : undefined).take(sources);
}

/** Text is read as dates, on the clock of `zone` unless it has its own. */
export function timesIn(column: Column, zone?: Zone): TimeColumn {
  if (column instanceof TimeColumn) return column;
  if (isTimeType(column.type)) {
    // These are finer than a microsecond.
    const { results, sources } = distinctResults([column], ([iso]: string[]) => iso);
    const times = takeNumbers(Float64Array.from(results, nearTime), sources);
    return computedTimes(column.type, times, results.some((iso) => iso.endsWith("Z")) ? Zone.utc : undefined);
  }
  if (column.type !== "string" && !isBlank(column)) throw wrongType(column, "dates");
  const read = parsed(column, (text) => readTime(text, zone));
  return zone ? computedTimes("datetime", read.times, zone) : read;
}

/** Two columns as times, where text follows the zone of the other. */
export function pairOfTimes(a: Column, b: Column): [TimeColumn, TimeColumn] {
  const zone = [a, b].find((column) => column instanceof TimeColumn)?.zone;
  return [timesIn(a, zone), timesIn(b, zone)];
}

export function parsing(format: string | undefined): Kernel {
  const read = format === undefined ? undefined : formatReader(format);
  return ([column]) => {
    if (!read) return timesIn(column);
    // A file's `20240131`, or its Unix time, has been read as an integer.
    if (column.type !== "string" && column.type !== "int" && !isBlank(column))
      throw wrongType(column, "text");
    return parsed(column, read);
  };
}

/** A part of what the clock and calendar of the column's zone show. */
export function partOfTime(part: (wall: number) => number): Kernel {
  return ([column]) => {
    const { times, zone } = timesIn(column);
    return new NumberColumn(
      "int",
      mapNumbers(times, zone ? (time) => part(time + zone.offsetAt(time)) : part),
    );
  };
}

export function truncating(period: Period): Kernel {
  return ([column]) => {
    const given = timesIn(column);
    const { times, zone } = given;
    const starts = mapNumbers(times, (time) => period.startOf(time, zone));
    return period.isWholeDays
      ? computedTimes("date", starts)
      : computedTimes("datetime", starts, zoneOf(given));
  };
}

/** The inputs after the first are amounts, each of the unit at its place. */
export function shifting(units: readonly Partial<Shift>[]): Kernel {
  return ([column, ...inputs]) => {
    const given = timesIn(column);
    const amounts = inputs.map(floatsIn);
    const total = (part: keyof Shift, row: number) =>
      units.reduce((sum, unit, at) => sum + (unit[part] ?? 0) * amounts[at][row], 0);
    const times = mapNumbers(given.times, (time, row) => {
      const shift = {
        months: total("months", row),
        days: total("days", row),
        elapsed: Math.round(total("elapsed", row)),
      };
      if (amounts.some((amount) => Number.isNaN(amount[row]))) return Number.NaN;
      const isNear =
        Math.abs((shift.months * 31 + shift.days) * DAY) + Math.abs(shift.elapsed) < FARTHEST_SHIFT;
      if (!isNear) throw atRow(row, "a date is outside the years 0 to 9999");
      if (!Number.isInteger(shift.months))
        throw atRow(row, "a part of a month has no fixed length; give days");
      return shifted(time, shift, given.zone);
    });
    const staysDate =
      given.type === "date" &&
      !units.some(({ elapsed }) => elapsed) &&
      !times.some((time) => remainder(time, DAY) > 0);
    return computedTimes(staysDate ? "date" : "datetime", times, zoneOf(given));
  };
}

/** The same moments on the clocks of a zone. Times that have no zone are in UTC. */
export function inZone(zone: Zone): Kernel {
  return ([column]) => computedTimes("datetime", timesIn(column).times, zone);
}

/** The moments at which the clocks of a zone show these times. */
export function assumingZone(zone: Zone): Kernel {
  return ([column]) => {
    const given = timesIn(column);
    if (zoneOf(given)) throw wrongType(column, "times without a zone", "`in_zone` moves those that have one");
    return computedTimes(
      "datetime",
      mapNumbers(given.times, (wall) => zone.timeAt(wall)),
      zone,
    );
  };
}

export function formatting(format: string): Kernel {
  const write = dateWriter(format);
  return ([column], job) => {
    const { times, zone } = timesIn(column);
    const entries: (string | undefined)[] = [undefined];
    const known = new Map<string, number>();
    const codes = new Uint32Array(times.length);
    for (let row = 0; row < times.length; row++) {
      if (Number.isNaN(times[row])) continue;
      const microsecond = remainder(times[row], SECOND);
      const offset = zone?.offsetAt(times[row]) ?? 0;
      const text = write({ time: times[row] - microsecond, microsecond, offset, zone: zone?.name ?? "UTC" });
      job.tick(1);
      codes[row] = known.get(text) ?? entries.push(text) - 1;
      if (known.size < MOST_SHARED_TEXTS) known.set(text, codes[row]);
    }
    return new CodedColumn("string", codes, entries);
  };
}
