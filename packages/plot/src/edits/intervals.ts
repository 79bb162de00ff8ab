import type { Figure, Side } from "../chart/figure.ts";
import { type Amount, type Interval, intervalAround, intervalBetween } from "../data/intervals.ts";
import { isHorizontal, type Layer, type Pair } from "../data/layer.ts";
import type { Variable } from "../data/variable.ts";
import { PlotError } from "../errors.ts";
import { lastLayerOf, withLastLayer } from "./layers.ts";

/** One number for every point of every series, or a list for each series. */
export type Amounts = number | readonly Variable[];

function amountFor(amounts: Amounts, { pairs }: Layer, index: number): Amount {
  if (typeof amounts === "number") return amounts;
  if (amounts.length !== pairs.length) {
    throw new PlotError(
      `the last layer has ${pairs.length} series, and needs a list for each, not ${amounts.length}`,
    );
  }
  // The lists of a map come in the order of its keys, which need not be that of the columns.
  const areNamedAlike = pairs.every((pair) => amounts.some(({ name }) => name === pair.name));
  return (areNamedAlike && amounts.find(({ name }) => name === pairs[index].name)) || amounts[index];
}

/** `ends` is the distance to either side, or the low and the high ends. */
function withIntervals(
  figure: Figure,
  side: Side,
  ends: readonly Amounts[],
  as: (interval: Interval) => Partial<Pair>,
): Figure {
  return withLastLayer(figure, (layer) => ({
    ...layer,
    pairs: layer.pairs.map((pair, index) => {
      const [first, second] = ends.map((end) => amountFor(end, layer, index));
      const interval =
        second === undefined ? intervalAround(pair[side], first) : intervalBetween(pair[side], first, second);
      return { ...pair, ...as(interval) };
    }),
  }));
}

/** The axis that a layer's values are measured along. */
export const measuredSide = ({ pairs }: Layer): Side => (pairs[0].y.kind === "category" ? "x" : "y");

export function withErrorBars(figure: Figure, ends: readonly Amounts[], side: Side): Figure {
  const layer = lastLayerOf(figure);
  if (!["line", "scatter", "bar"].includes(layer.kind)) {
    throw new PlotError(
      `error_bars needs a line, scatter or bar plot as the last layer, not a ${layer.kind} plot`,
    );
  }
  if (layer.kind === "bar" && (side === "x") !== isHorizontal(layer)) {
    throw new PlotError("error bars must run along the bars that they stand on");
  }
  return withIntervals(figure, side, ends, (errors) =>
    side === "x" ? { xErrors: errors } : { yErrors: errors },
  );
}

export function withBand(figure: Figure, ends: readonly Amounts[]): Figure {
  const { kind } = lastLayerOf(figure);
  if (kind !== "line" && kind !== "scatter") {
    throw new PlotError(`band needs a line or scatter plot as the last layer, not a ${kind} plot`);
  }
  return withIntervals(figure, "y", ends, (band) => ({ band }));
}
