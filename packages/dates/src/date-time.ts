import type { DateTime as Moment } from "luxon";
import { luxon } from "./libraries.ts";
import { libraryName, unknownZone } from "./zone.ts";

export type Duration = Partial<
  Record<"years" | "months" | "weeks" | "days" | "hours" | "minutes" | "seconds", number>
>;

/** A moment, to the millisecond, and the zone in which it is shown. */
export class DateTime {
  readonly moment: Moment<true>;

  private constructor(moment: Moment<true>) {
    this.moment = moment;
  }

  /** @internal */
  static of(moment: Moment, failure: string): DateTime {
    if (!moment.isValid || Number.isNaN(moment.year)) throw new Error(failure);
    return new DateTime(moment as Moment<true>);
  }

  static now(): DateTime {
    return DateTime.fromUnix(Date.now() / 1000);
  }

  static fromUnix(seconds: number): DateTime {
    // Naming the locale spares luxon from asking Intl for the system's, which is slow.
    const moment = luxon().DateTime.fromMillis(Math.round(seconds * 1000), { zone: "utc", locale: "en" });
    return DateTime.of(moment, `the Unix time ${seconds} is outside the calendar`);
  }

  get milliseconds(): number {
    return this.moment.toMillis();
  }

  /** In microseconds, as tables hold it. */
  get time(): number {
    return this.milliseconds * 1000;
  }

  get zone(): string {
    return this.moment.zoneName;
  }

  get unix(): number {
    return Math.floor(this.milliseconds / 1000);
  }

  /** `zone` is an IANA name, `UTC`, `local` or an offset such as `+02:00`. */
  inZone(zone: string): DateTime {
    return DateTime.of(this.moment.setZone(libraryName(zone)), unknownZone(zone));
  }

  /** Days and longer follow the calendar of the zone; hours and shorter are elapsed time. */
  plus(duration: Duration): DateTime {
    return DateTime.of(this.moment.plus(duration), "the date would be outside the calendar");
  }

  /** ISO 8601. */
  toString(): string {
    return this.moment.toISO({ suppressMilliseconds: true });
  }
}
