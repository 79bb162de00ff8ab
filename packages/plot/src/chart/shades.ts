import { BLUE_TO_RED, mix, solid, VIRIDIS, WHITE } from "../colors.ts";
import type { Layer } from "../data/layer.ts";
import type { Variable } from "../data/variable.ts";
import { between, extentOf } from "../numbers.ts";
import { drawableExtent, plainAxis } from "../scale/axis.ts";
import type { CellsMark, ColorBar, Strips } from "./chart.ts";

/** With less than this on one side of zero, half of a diverging ramp would be wasted. */
const LEAST_BALANCE = 0.2;

function stripsOf({ values }: Variable): Strips {
  const count = values.length;
  const [first = 0, last = 0] = [values[0], values[count - 1]];
  if (count < 2) return { count, low: first - 0.5, high: first + 0.5 };
  const half = 0.5 / (count - 1);
  return { count, low: between(first, last, -half), high: between(first, last, 1 + half) };
}

export function cellsOf({ pairs: [{ x, y }], shades }: Layer): CellsMark {
  return { kind: "cells", columns: stripsOf(x), rows: stripsOf(y), values: (shades as Variable).values };
}

export function colorBarOf(layers: readonly Layer[]): ColorBar | undefined {
  const variables = layers.flatMap(({ shades }) => shades ?? []);
  const data = extentOf(variables.map(({ values }) => values));
  const layer = layers.find(({ shades }) => shades);
  if (!data || !layer) return undefined;
  const [{ kind, name }] = variables;
  const grain = Math.min(...variables.map((variable) => variable.grain));
  const title = layer.kind === "heatmap" ? (layer.label ?? name) : name;
  const reach = Math.max(-data.low, data.high);
  // Points in the pale middle of a diverging ramp would vanish on white.
  const diverges =
    layer.kind === "heatmap" && !layer.color && Math.min(-data.low, data.high) > reach * LEAST_BALANCE;
  const extent = drawableExtent(diverges ? { low: -reach, high: reach } : data, {
    kind,
    grain,
    isLog: false,
  });
  const axis = { ...plainAxis(extent), kind, grain, title };
  if (layer.color) return { axis, ramp: [mix(WHITE, layer.color, 0.08), solid(layer.color)] };
  return { axis, ramp: diverges ? BLUE_TO_RED : VIRIDIS };
}
