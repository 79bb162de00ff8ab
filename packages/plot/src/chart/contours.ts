import { colorAlong, INK } from "../colors.ts";
import type { Layer } from "../data/layer.ts";
import type { Variable } from "../data/variable.ts";
import { between, extentOf } from "../numbers.ts";
import { scaleOf } from "../scale/axis.ts";
import { ticksAt, valueTexts } from "../scale/number-ticks.ts";
import { roundSteps } from "../scale/steps.ts";
import type { Tick } from "../scale/ticks.ts";
import type { ColorBar, ContoursMark } from "./chart.ts";
import { isolinesOf } from "./isolines.ts";

/** Round steps give from two fifths of this to all of it. */
const MOST_USUAL_LEVELS = 13;

function levelsOf({ levels, shades }: Layer): Tick[] {
  if (typeof levels === "object")
    return levels.map((value) => ({ value, label: String(Number(value.toPrecision(12))) }));
  const extent = extentOf([(shades as Variable).values]);
  if (!extent || extent.low === extent.high) return [];
  if (levels !== undefined) {
    const values = Array.from({ length: levels }, (_, index) =>
      between(extent.low, extent.high, (index + 1) / (levels + 1)),
    );
    return valueTexts(values).map((label, index) => ({ value: values[index], label }));
  }
  const step = roundSteps(extent, MOST_USUAL_LEVELS, 0).next().value;
  return step ? ticksAt(step, extent).filter(({ value }) => value > extent.low && value < extent.high) : [];
}

/** The lines take their colours from `bar`, if it is theirs. */
export function contoursOf(layer: Layer, bar: ColorBar | undefined): ContoursMark {
  const [{ x, y }] = layer.pairs;
  const field = { x: x.values, y: y.values, values: (layer.shades as Variable).values };
  const levels = levelsOf(layer).map(({ value, label }) => {
    const color = layer.color ?? (bar ? colorAlong(bar.ramp, scaleOf(bar.axis, 0, 1)(value)) : INK);
    const series = { name: undefined, color, variant: 0 };
    return {
      label,
      line: { kind: "line", series, style: layer.style, ...isolinesOf(field, value) } as const,
    };
  });
  return { kind: "contours", x: field.x, y: field.y, levels };
}
