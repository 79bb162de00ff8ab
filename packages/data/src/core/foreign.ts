/** What becomes of the types that Parquet and databases have, and tables do not. */
import { floatText } from "./datum.ts";
import type { Report } from "./job.ts";

/** Any decimal of up to 15 digits survives a trip through a float. */
const EXACT_BELOW = 10n ** 15n;

const significantDigits = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

/** `units / 10 ** scale`, with a warning if a float does not hold all its digits. */
export function decimalAsFloat(units: bigint, scale: number, report: Report, place: () => string): number {
  const float = Number(`${units}e${-scale}`);
  const isShort = units < EXACT_BELOW && units > -EXACT_BELOW;
  if (!isShort && significantDigits(String(units)) !== significantDigits(String(float))) {
    const digits = String(units)
      .replace("-", "")
      .padStart(scale + 1, "0");
    const exact = `${units < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
    report.warn(
      `decimal ${place()}`,
      `the decimal ${exact} was rounded to the float ${floatText(float)}`,
      place,
    );
  }
  return float;
}

/** ISO 8601, as in `P1M3DT4.5S`. The parts stay apart, since a month has no fixed length. */
export function isoDuration(months: number, days: number, microseconds: bigint): string {
  const date = `${months ? `${months}M` : ""}${days ? `${days}D` : ""}`;
  const size = microseconds < 0n ? -microseconds : microseconds;
  const seconds = `${size / 1_000_000n}.${String(size % 1_000_000n).padStart(6, "0")}`.replace(
    /\.0*$|0+$/,
    "",
  );
  return size === 0n && date ? `P${date}` : `P${date}T${microseconds < 0n ? "-" : ""}${seconds}S`;
}
