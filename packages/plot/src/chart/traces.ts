import { type Color, colorAlong, PALETTE, VIRIDIS_FOR_LINES } from "../colors.ts";
import type { Interval } from "../data/intervals.ts";
import { isSurface, type Layer, type Pair } from "../data/layer.ts";
import { taken } from "../numbers.ts";
import type { Series } from "./chart.ts";

/** Lists with a value for each of some rows of a layer. */
interface Rows {
  readonly layer: Layer;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly xErrors: Interval | undefined;
  readonly yErrors: Interval | undefined;
  readonly band: Interval | undefined;
  readonly shades: Float64Array | undefined;
  readonly panels: Float64Array | undefined;
}

/** The data of one series in one layer. */
export interface Trace extends Rows {
  readonly series: Series;
}

interface Part extends Rows {
  readonly name: string | undefined;
  readonly color: Color | undefined;
}

function allRows(layer: Layer, { x, y, xErrors, yErrors, band }: Pair): Rows {
  const { shades, panels } = layer;
  return {
    layer,
    x: x.values,
    y: y.values,
    xErrors,
    yErrors,
    band,
    shades: shades?.values,
    panels: panels?.values,
  };
}

function someRows(
  { layer, x, y, xErrors, yErrors, band, shades, panels }: Rows,
  rows: readonly number[],
): Rows {
  const part = (interval: Interval | undefined): Interval | undefined =>
    interval && { low: taken(interval.low, rows), high: taken(interval.high, rows) };
  return {
    layer,
    x: taken(x, rows),
    y: layer.kind === "histogram" ? y : taken(y, rows),
    xErrors: part(xErrors),
    yErrors: part(yErrors),
    band: part(band),
    shades: shades && taken(shades, rows),
    panels: panels && taken(panels, rows),
  };
}

/** The rows that have each code from 0 to `count`. */
function membersOf(codes: Float64Array, count: number): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  codes.forEach((code, row) => {
    members[code]?.push(row);
  });
  return members;
}

function nameOf(layer: Layer, pair: Pair, group?: string): string | undefined {
  const isSole = layer.pairs.length === 1;
  const parts = [layer.label, isSole ? undefined : pair.name, group].filter((part) => part !== undefined);
  return parts.length > 0 ? parts.join(", ") : pair.name;
}

function partsOf(layer: Layer): Part[] {
  const { groups, color } = layer;
  if (!groups)
    return layer.pairs.map((pair) => ({ ...allRows(layer, pair), color, name: nameOf(layer, pair) }));
  const members = membersOf(groups.values, groups.labels.length);
  const colorOf = (code: number): Color | undefined =>
    layer.areGroupsOrdered ? colorAlong(VIRIDIS_FOR_LINES, code / (members.length - 1)) : undefined;
  return layer.pairs.flatMap((pair) =>
    members.map((rows, code) => ({
      ...someRows(allRows(layer, pair), rows),
      color: color ?? colorOf(code),
      name: nameOf(layer, pair, groups.labels[code]),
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
  const parts = layers.filter((layer) => !isSurface(layer)).flatMap(partsOf);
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
    return { ...part, series };
  });
}

/** Every panel has every trace, so that a series keeps its place among bars. One with no panels is whole in each. */
export function tracesByPanel(traces: readonly Trace[], count: number): Trace[][] {
  const members = traces.map(({ panels }) => panels && membersOf(panels, count));
  return Array.from({ length: count }, (_, panel) =>
    traces.map((trace, index) => {
      const rows = members[index]?.[panel];
      return rows ? { ...someRows(trace, rows), series: trace.series } : trace;
    }),
  );
}
