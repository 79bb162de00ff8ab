import type { Zone as Rules } from "luxon";
import { DAY, MINUTE, SECOND } from "./calendar.ts";
import { twoDigits } from "./iso-text.ts";
import { luxon } from "./libraries.ts";

/** The offsets at the ends of a day, and when the first gives way to the second. */
interface DayOffsets {
  readonly before: number;
  readonly after: number;
  readonly changesAt: number;
}

const MOST_ZONES = 1000;
const zones = new Map<string, Zone>();

/** The library's name for an IANA zone, `UTC`, `local` or an offset such as `+02:00`. */
export const libraryName = (name: string): string => (/^[+-]\d/.test(name) ? `UTC${name}` : name);

export const unknownZone = (name: string): string =>
  `"${name}" is not a time zone, such as Europe/Berlin, UTC or +02:00`;

type Offsets = Pick<Rules, "offset">;

/** A time zone for many times. The library takes microseconds to find an offset, so it is asked by the day. */
export class Zone {
  readonly #rules: Offsets;
  readonly #days = new Map<number, DayOffsets>();

  private constructor(
    readonly name: string,
    rules: Offsets,
  ) {
    this.#rules = rules;
  }

  /** It needs no library. */
  static readonly utc = new Zone("UTC", { offset: () => 0 });

  static find(name: string): Zone | undefined {
    if (name === "UTC") return Zone.utc;
    if (zones.has(name)) return zones.get(name);
    const rules = luxon().Info.normalizeZone(libraryName(name));
    if (!rules.isValid) return undefined;
    if (zones.size >= MOST_ZONES) zones.clear();
    return zones.set(name, new Zone(name, rules)).get(name);
  }

  static named(name: string): Zone {
    const zone = Zone.find(name);
    if (!zone) throw new Error(unknownZone(name));
    return zone;
  }

  /** How far its clocks are ahead of UTC. */
  offsetAt(time: number): number {
    if (Number.isNaN(time)) return Number.NaN;
    const day = Math.floor(time / DAY);
    const { before, after, changesAt } = this.#days.get(day) ?? this.#survey(day);
    return time < changesAt ? before : after;
  }

  /** When its clocks show `wall`: the earlier time if they do twice, and past the gap if they never do. */
  timeAt(wall: number): number {
    const before = this.offsetAt(wall - DAY);
    const after = this.offsetAt(wall + DAY);
    const isAfter = this.offsetAt(wall - before) !== before && this.offsetAt(wall - after) === after;
    return wall - (isAfter ? after : before);
  }

  #ask(time: number): number {
    return Math.round(this.#rules.offset(time / 1000) * 60) * SECOND;
  }

  #survey(day: number): DayOffsets {
    let [early, late] = [day * DAY, (day + 1) * DAY];
    const [before, after] = [this.#ask(early), this.#ask(late)];
    while (before !== after && late - early > SECOND) {
      const middle = early + Math.floor((late - early) / 2 / SECOND) * SECOND;
      if (this.#ask(middle) === before) early = middle;
      else late = middle;
    }
    const offsets = { before, after, changesAt: late };
    this.#days.set(day, offsets);
    return offsets;
  }
}

/** As ISO 8601 has it, which leaves out the seconds of some offsets before the 1970s. */
export function offsetText(offset: number): string {
  const minutes = Math.floor(Math.abs(offset) / MINUTE);
  return `${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}
