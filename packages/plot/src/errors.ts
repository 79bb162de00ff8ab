import { displayText } from "./text/display.ts";

/** Data or a setting that cannot be drawn, in words meant for the script's user. */
export class PlotError extends Error {
  override name = "PlotError";
}

const LONGEST_EXCERPT = 60;

export const quoted = (text: string): string => `"${displayText(text, LONGEST_EXCERPT)}"`;

export const grouped = (count: number | string): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

export function checkWithin(name: string, value: number, { least, most }: Bounds): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new PlotError(`${name} must be a whole number from ${least} to ${grouped(most)}, not ${value}`);
}

export interface Bounds {
  readonly least: number;
  readonly most: number;
}
