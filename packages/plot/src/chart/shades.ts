import { BLUE_TO_RED, mix, solid, VIRIDIS, VIRIDIS_FOR_LINES, WHITE } from "../colors.ts";
import { isSurface, type Layer } from "../data/layer.ts";
import type { Variable } from "../data/variable.ts";
import { between, type Extent, extentOf } from "../numbers.ts";
import { drawableExtent, plainAxis } from "../scale/axis.ts";
import type { CellsMark, ColorBar, Strips } from "./chart.ts";
import type { Figure } from "./figure.ts";

/** With less than this on one side of zero, half of a diverging ramp would be wasted. */
const LEAST_BALANCE = 0.2;

const ROUNDING = 1e-9;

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

/** Contours that share a plot with other shades are plain lines, and leave the colour bar to those. */
export function shadedLayers(layers: readonly Layer[]): Layer[] {
  const shaded = layers.filter(({ shades }) => shades);
  const others = shaded.filter(({ kind }) => kind !== "contour");
  return others.length > 0 ? others : shaded.filter(({ color }) => !color);
}

/** Whether it is square and symmetric, with ones on its diagonal and nothing larger. */
function holdsCorrelations({ pairs: [{ x, y }], shades }: Layer): boolean {
  const count = x.values.length;
  const { values, grain } = shades as Variable;
  // Nothing but whole numbers is more likely an identity or a graph's edges.
  if (count < 2 || y.values.length !== count || grain > 0) return false;
  return values.every((value, cell) => {
    const [row, column] = [Math.floor(cell / count), cell % count];
    const twin = row === column ? 1 : values[column * count + row];
    return !(Math.abs(value - twin) > ROUNDING || Math.abs(value) > 1 + ROUNDING);
  });
}

/** What a heatmap's ramp spans if it is centred on zero. Points in its pale middle would vanish on white. */
function balancedExtent(layer: Layer, { low, high }: Extent): Extent | undefined {
  if (layer.kind !== "heatmap" || layer.color) return undefined;
  if (holdsCorrelations(layer) && high > 1 - ROUNDING) return { low: -1, high: 1 };
  const reach = Math.max(-low, high);
  return Math.min(-low, high) > reach * LEAST_BALANCE ? { low: -reach, high: reach } : undefined;
}

export function colorBarOf({ layers, colorRange }: Figure): ColorBar | undefined {
  const shaded = shadedLayers(layers);
  const variables = shaded.flatMap(({ shades }) => shades ?? []);
  const data = extentOf(variables.map(({ values }) => values));
  if (!data) return undefined;
  const [layer] = shaded;
  const [{ kind, name }] = variables;
  const grain = colorRange ? 0 : Math.min(...variables.map((variable) => variable.grain));
  const title = isSurface(layer) ? (layer.label ?? name) : name;
  const extent = drawableExtent(colorRange ?? balancedExtent(layer, data) ?? data, {
    kind,
    grain,
    isLog: false,
  });
  const axis = { ...plainAxis(extent), kind, grain, title };
  if (layer.color) return { axis, ramp: [mix(WHITE, layer.color, 0.08), solid(layer.color)] };
  if (layer.kind === "contour") return { axis, ramp: VIRIDIS_FOR_LINES };
  const diverges =
    layer.kind === "heatmap" &&
    (colorRange ? colorRange.low === -colorRange.high : balancedExtent(layer, data));
  return { axis, ramp: diverges ? BLUE_TO_RED : VIRIDIS };
}
