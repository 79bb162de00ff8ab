export const DAY = 86_400_000;

const ISO = /^(\d{4}-\d\d-(\d\d))(?:[T ](\d\d:\d\d(?::\d\d)?)(\.\d+)?(Z|[+-]\d\d:\d\d)?)?$/;

/** Milliseconds since 1970, or NaN unless `text` is an ISO date. A time with no zone is in UTC. */
export function parseTime(text: string): number {
  const match = ISO.exec(text);
  if (!match) return Number.NaN;
  const [, date, day, clock = "00:00", fraction = "0", zone = "Z"] = match;
  // JavaScript reads 30 February as a day in March.
  if (day > "28" && new Date(date).getUTCDate() !== Number(day)) return Number.NaN;
  return Date.parse(`${date}T${clock}${zone}`) + Number(fraction) * 1000;
}

/** ISO text for each time, without the parts that none of them needs. */
export function timeLabels(times: Float64Array): string[] {
  const allMultiplesOf = (unit: number): boolean => times.every((time) => time % unit === 0);
  let form = "2024-01-31 12:00:00.000";
  if (allMultiplesOf(1000)) form = "2024-01-31 12:00:00";
  if (allMultiplesOf(60_000)) form = "2024-01-31 12:00";
  if (allMultiplesOf(DAY)) {
    const areMonths = times.length > 1 && times.every((time) => new Date(time).getUTCDate() === 1);
    form = areMonths ? "2024-01" : "2024-01-31";
  }
  return Array.from(times, (time) => new Date(time).toISOString().slice(0, form.length).replace("T", " "));
}
