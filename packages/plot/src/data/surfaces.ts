// Heatmaps and contours of values at given places on both axes.
import { PlotError } from "../errors.ts";
import { distinctSorted, taken } from "../numbers.ts";
import { heatmapLayer, sideOf } from "./heatmap.ts";
import type { Layer } from "./layer.ts";
import { refuseText, type Variable } from "./variable.ts";

/** With more cells than this for each point, the points are scattered, and hardly a cell has four corners. */
const SPARSEST_GRID = 4;

function checkPlaces(places: Variable, count: number, noun: string): void {
  const { subject, values } = places;
  if (values.length !== count) {
    throw new PlotError(
      `${subject} must have a value for each of the matrix's ${count} ${noun}, but has ${values.length}`,
    );
  }
  const seen = new Set<number>();
  values.forEach((value, index) => {
    if (Number.isNaN(value)) throw new PlotError(`${subject} has no value at index ${index}`);
    if (seen.has(value)) throw new PlotError(`${subject} repeats a value at index ${index}`);
    seen.add(value);
  });
}

/** Numbers and dates go in ascending order, and text keeps its own. */
function orderOf({ kind, values }: Variable): number[] {
  const indexes = Array.from(values.keys());
  return kind === "category" ? indexes : indexes.sort((a, b) => values[a] - values[b]);
}

/** A matrix's layer with its columns at `x` and its rows at `y`, which need not be evenly spaced. */
function placed(matrix: Layer, x: Variable, y: Variable): Layer {
  const [{ x: across, y: down }] = matrix.pairs;
  checkPlaces(x, across.values.length, "columns");
  checkPlaces(y, down.values.length, "rows");
  const [columns, rows] = [orderOf(x), orderOf(y)];
  const shades = matrix.shades as Variable;
  const width = columns.length;
  const values = shades.values.map(
    (_, cell) => shades.values[rows[Math.floor(cell / width)] * width + columns[cell % width]],
  );
  const pair = {
    x: { ...x, values: taken(x.values, columns) },
    y: { ...y, values: taken(y.values, rows) },
    name: undefined,
  };
  return { ...matrix, pairs: [pair], shades: { ...shades, values } };
}

export function heatmapAt(matrix: Layer, x: Variable, y: Variable): Layer {
  const layer = placed(matrix, x, y);
  const [pair] = layer.pairs;
  const centres = { ...pair, x: sideOf(pair.x).centres, y: sideOf(pair.y).centres };
  return { ...layer, pairs: [centres], risesUpward: y.kind !== "category" };
}

export function contourAt(matrix: Layer, x?: Variable, y?: Variable): Layer {
  if (!x || !y) return { ...matrix, kind: "contour" };
  refuseText(x);
  refuseText(y);
  return { ...placed(matrix, x, y), kind: "contour" };
}

/** From a value for each of many points of a grid. */
export function contourOfPoints(x: Variable, y: Variable, amounts: Variable): Layer {
  refuseText(x);
  refuseText(y);
  const levelsOf = (places: Variable): Variable => ({ ...places, values: distinctSorted([places.values]) });
  const pair = { x: levelsOf(x), y: levelsOf(y), name: undefined };
  const [columns, rows] = [pair.x.values.length, pair.y.values.length];
  if (columns * rows > SPARSEST_GRID * x.values.length) {
    throw new PlotError(
      `contours need points on a grid, but ${x.values.length} points have ${columns} different values of x and ${rows} of y`,
    );
  }
  return { ...heatmapLayer(x, y, amounts), kind: "contour", pairs: [pair] };
}
