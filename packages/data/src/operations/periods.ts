/** Columns of evenly spaced dates. */
import { type ParsedTime, type Period, shifted } from "@rhaikit/dates";
import { LimitError } from "../core/errors.ts";
import type { Job } from "../core/job.ts";
import type { TimeColumn } from "../table/column.ts";
import { computedTimes, zoneOf } from "../table/times.ts";

/** One mistyped year would otherwise fill the memory with empty minutes. */
const MOST_PERIODS = 20_000_000;

function reservePeriods(span: number, period: Period, job: Job): void {
  const count = Math.max(Math.floor(span / period.longest), 0);
  if (count > MOST_PERIODS) {
    throw new LimitError(
      `the dates span ${count} periods of "${period.name}", over the limit of ${MOST_PERIODS}`,
    );
  }
  job.reserve({ array: count });
  job.tick(count);
}

/** The starts of the periods that lie between these and are not among them. */
export function emptyPeriods(starts: TimeColumn, period: Period, job: Job): TimeColumn {
  const sorted = starts.times.filter((time) => !Number.isNaN(time)).sort();
  if (sorted.length > 0) reservePeriods(sorted[sorted.length - 1] - sorted[0], period, job);
  const empty: number[] = [];
  for (let at = 1; at < sorted.length; at++) {
    const after = (start: number) => period.after(start, starts.zone);
    for (let start = after(sorted[at - 1]); start < sorted[at]; start = after(start)) empty.push(start);
  }
  return computedTimes(starts.type, Float64Array.from(empty), zoneOf(starts));
}

/** Both ends are in. Each date is counted from the first, so that a short month does not move the rest. */
export function dateRange(first: ParsedTime, last: number, period: Period, job: Job): TimeColumn {
  reservePeriods(last - first.time, period, job);
  const times: number[] = [];
  for (let time = first.time; time <= last; ) {
    const count = times.push(time);
    const shift = {
      months: period.months * count,
      days: period.days * count,
      elapsed: period.elapsed * count,
    };
    time = shifted(first.time, shift, first.zone);
  }
  const type = first.hasClock || !period.isWholeDays ? "datetime" : "date";
  return computedTimes(type, Float64Array.from(times), first.zone);
}
