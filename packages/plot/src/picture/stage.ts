import type { ColorBar } from "../chart/chart.ts";
import { BLUE_TO_RED, type Color, colorAlong } from "../colors.ts";
import { clamp } from "../numbers.ts";
import { type Scale, scaleOf } from "../scale/axis.ts";
import type { Surface } from "../thinning/surface.ts";
import type { Drawing } from "./drawing.ts";

/** The inside of the frame, where marks are drawn. */
export interface Stage extends Surface {
  readonly drawing: Drawing;
  readonly shadeOf: (value: number) => Color;
}

/** Few enough for things of one colour to be drawn together, and too many for the steps to show. */
const SHADES = 128;
const MISSING = "#c8c8c8";

export function shader(bar: ColorBar | undefined): Stage["shadeOf"] {
  const colors = bar
    ? Array.from({ length: SHADES + 1 }, (_, index) => colorAlong(bar.ramp, index / SHADES))
    : [];
  const scale: Scale = bar ? scaleOf(bar.axis, 0, SHADES) : Number;
  // Beside the nearly white middle of this ramp, a gap would pass for zero.
  const missing = bar?.ramp === BLUE_TO_RED ? MISSING : undefined;
  return (value) => colors[clamp(Math.round(scale(value)), 0, SHADES)] ?? missing;
}

/** A tenth of a pixel is finer than any screen shows, and keeps long paths short. */
export const tenths = (value: number): number => Math.round(value * 10) / 10;

export function append<K>(lists: Map<K, string[]>, key: K, item: string): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
