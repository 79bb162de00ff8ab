import { PlotError, quoted } from "./errors.ts";
import { colord } from "./libraries.ts";
import { clamp } from "./numbers.ts";

/** `#rrggbb`, or `#rrggbbaa` for a user's translucent colour. */
export type Color = string;

/** Evenly spaced colours, from that of the lowest value to that of the highest. */
export type Ramp = readonly Color[];

export const WHITE = "#ffffff";

/** For what is drawn over other marks, and belongs to no series. */
export const INK = "#262626";

const listOf = (codes: string): Color[] => codes.split(" ").map((code) => `#${code}`);

/** Okabe and Ito's colour-blind-safe set, with those that show best on white first, and grey for yellow. */
export const PALETTE = listOf("0072b2 d55e00 009e73 e69f00 cc79a7 56b4e9 000000 999999");

export const VIRIDIS: Ramp = listOf(
  "440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725",
);

/** The end of viridis is too pale for a line on white. */
export const VIRIDIS_FOR_LINES: Ramp = VIRIDIS.slice(0, -1);

/** ColorBrewer's RdBu, reversed so that red is high. */
export const BLUE_TO_RED: Ramp = listOf("2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b");

/** Only the result is ever written out, so a script's text cannot reach an attribute. */
export function parseColor(css: string): Color {
  const color = css.length < 100 ? colord()(css.trim()) : undefined;
  if (color?.isValid()) return color.toHex();
  throw new PlotError(
    `${quoted(css)} is not a CSS colour such as "teal", "#0072b2" or "rgb(0, 114, 178)"; ` +
      "to colour by a column, use color_by",
  );
}

export function channelsOf(color: Color): number[] {
  return [1, 3, 5].map((start) => Number.parseInt(color.slice(start, start + 2), 16));
}

export const solid = (color: Color): Color => color.slice(0, 7);

export const opacityOf = (color: Color): number => Number.parseInt(color.slice(7) || "ff", 16) / 255;

export function mix(from: Color, to: Color, share: number): Color {
  const ends = channelsOf(to);
  const channels = channelsOf(from).map((start, index) => Math.round(start + (ends[index] - start) * share));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

export function colorAlong(ramp: Ramp, share: number): Color {
  const place = clamp(share, 0, 1) * (ramp.length - 1);
  const index = Math.min(Math.floor(place), ramp.length - 2);
  return mix(ramp[index], ramp[index + 1], place - index);
}

/** From 0 for black to 1 for white, as the eye weighs the channels. */
export function brightnessOf(color: Color): number {
  const [red, green, blue] = channelsOf(color);
  return (0.299 * red + 0.587 * green + 0.114 * blue) / 255;
}
