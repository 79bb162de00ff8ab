import { type Color, colorAlong, PALETTE, VIRIDIS } from "../colors.ts";
import type { Layer, Pair } from "../data/layer.ts";
import { taken } from "../numbers.ts";
import type { Series } from "./chart.ts";

/** The data of one series in one layer. */
export interface Trace {
  readonly layer: Layer;
  readonly series: Series;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

interface Part extends Omit<Trace, "series"> {
  readonly name: string | undefined;
  readonly color: Color | undefined;
}

/** The end of viridis is too pale for a line on white. */
const USABLE_RAMP = 0.9;

function nameOf(layer: Layer, pair: Pair, group?: string): string | undefined {
  const isSole = layer.pairs.length === 1;
  const parts = [layer.label, isSole ? undefined : pair.name, group].filter((part) => part !== undefined);
  return parts.length > 0 ? parts.join(", ") : pair.name;
}

function partsOf(layer: Layer): Part[] {
  const { groups, color } = layer;
  if (!groups) {
    return layer.pairs.map((pair) => ({
      layer,
      color,
      name: nameOf(layer, pair),
      x: pair.x.values,
      y: pair.y.values,
    }));
  }
  const members = groups.labels.map((): number[] => []);
  groups.values.forEach((code, row) => {
    members[code]?.push(row);
  });
  const colorOf = (code: number): Color | undefined =>
    layer.areGroupsOrdered ? colorAlong(VIRIDIS, (USABLE_RAMP * code) / (members.length - 1)) : undefined;
  return layer.pairs.flatMap((pair) =>
    members.map((rows, code) => ({
      layer,
      color: color ?? colorOf(code),
      name: nameOf(layer, pair, groups.labels[code]),
      x: taken(pair.x.values, rows),
      y: layer.kind === "histogram" ? pair.y.values : taken(pair.y.values, rows),
    })),
  );
}

function nextCount(counts: Map<string, number>, key: string): number {
  const count = counts.get(key) ?? 0;
  counts.set(key, count + 1);
  return count;
}

/** Layers of different kinds that use one name, as points and the line through them do, share a series. */
export function tracesOf(layers: readonly Layer[]): Trace[] {
  const parts = layers.filter(({ kind }) => kind !== "heatmap").flatMap(partsOf);
  const chosen = new Set(parts.map(({ color }) => color));
  const unused = PALETTE.filter((color) => !chosen.has(color));
  const palette = unused.length > 0 ? unused : PALETTE;
  const known = new Map<string | Layer, Series>();
  const nameUses = new Map<string, number>();
  const colorUses = new Map<string, number>();
  let automatic = 0;

  function newSeries({ name, color, layer }: Part): Series {
    if (color === undefined) {
      const turn = automatic++;
      return { name, color: palette[turn % palette.length], variant: Math.floor(turn / palette.length) };
    }
    return { name, color, variant: name === undefined ? 0 : nextCount(colorUses, `${layer.kind} ${color}`) };
  }

  function keyOf({ name, color, layer }: Part, index: number): string | Layer {
    // A line would not show on bars of its own colour.
    const isSolid = layer.kind === "bar" || layer.kind === "histogram";
    if (name !== undefined)
      return `${nextCount(nameUses, `${layer.kind} ${name}`)} ${isSolid} ${color} ${name}`;
    // Boxes that stand over their own names need no colours to tell them apart.
    return layer.kind === "box" ? layer : String(index);
  }

  return parts.map((part, index) => {
    const key = keyOf(part, index);
    const series = known.get(key) ?? newSeries(part);
    known.set(key, series);
    return { layer: part.layer, series, x: part.x, y: part.y };
  });
}
