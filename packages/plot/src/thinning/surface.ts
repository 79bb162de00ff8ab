import type { Scale } from "../scale/axis.ts";

/** A rectangle of pixels, dots or cells whose corner is at 0, 0, and the way from data to it. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  readonly x: Scale;
  readonly y: Scale;
}

/** What lies on an edge is on the same side of it, whatever the rounding. */
const SLACK = 1e-6;

export const isWithin = (place: number, length: number): boolean =>
  place >= -SLACK && place <= length + SLACK;

/** The whole unit that a place within `length` falls in. */
export const unitAt = (place: number, length: number): number =>
  Math.max(0, Math.min(Math.floor(place + SLACK), Math.ceil(length) - 1));
