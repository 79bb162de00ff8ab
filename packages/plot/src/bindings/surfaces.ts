import { Table } from "@rhaikit/data";
import { type CallContext, type Define, param, Range, type Value, values } from "@rhaikit/engine";
import { heatmapLayer, matrixLayer, wideLayer } from "../data/heatmap.ts";
import type { Layer } from "../data/layer.ts";
import { contourAt, contourOfPoints, heatmapAt } from "../data/surfaces.ts";
import { requireNumbers, type Variable } from "../data/variable.ts";
import { checkWithin, PlotError } from "../errors.ts";
import { CONTOUR_LEVELS } from "../limits.ts";
import { distinctSorted } from "../numbers.ts";
import { Plot } from "../plot.ts";
import { columnOf, columnsOf, flatList, listOf } from "./arguments.ts";
import { plotOf, SALES } from "./kinds.ts";
import { array, list, rows } from "./parameters.ts";

const matrix = param.kind(array, {
  read(given, _, ctx): Layer {
    const lines = values.itemsOf(given);
    return matrixLayer(lines.length, (row) =>
      flatList(lines[row], { subject: `row ${row} of the matrix` }, ctx),
    );
  },
});

/** The places of a matrix's columns or rows. Of a matrix that `meshgrid` made, one row or column says it all. */
function placesOf(given: Value | Range, side: string, ctx: CallContext): Variable {
  const lines = given instanceof Range ? [] : values.itemsOf(given);
  if (lines.length < 2 || values.kindOf(lines[0]) !== "array" || values.lengthOf(lines[0]) < 2)
    return listOf(given, side, ctx);
  const [first, ...others] = lines.map((line) => flatList(line, { subject: side }, ctx));
  const isMesh = others.every((line) =>
    line.values.every((value, column) => value === (side === "x" ? first.values[column] : line.values[0])),
  );
  if (!isMesh) throw new PlotError(`${side} must be a list, or a matrix as meshgrid makes it`);
  return side === "x" ? first : listOf(values.array(lines.map((line) => values.itemAt(line, 0))), side, ctx);
}

const places = param.kind([...array, "range"], { read: placesOf });

const levels = param.kind(["int", list], {
  doc: "How many, evenly spaced, or their values. Without it they are round numbers.",
  read(given): Layer["levels"] {
    if (typeof given !== "number") requireNumbers(given);
    const chosen = typeof given === "number" ? given : Array.from(distinctSorted([given.values]));
    checkWithin("the number of levels", typeof chosen === "number" ? chosen : chosen.length, CONTOUR_LEVELS);
    return chosen;
  },
});

function defineHeatmaps(define: Define): void {
  define("plot_heatmap", {
    params: { matrix },
    returns: Plot,
    doc: "Draws a matrix as coloured cells, with row 0 at the top and a colour bar.",
    example: "plot_heatmap([[1, 2], [3, 4]]) // => Plot(heatmap, 1 series)",
    run: ({ matrix }, ctx) => plotOf(matrix, ctx),
  });
  define("plot_heatmap", {
    params: { x: places, y: places, matrix },
    returns: Plot,
    doc: "Draws a matrix with its columns at `x` and its rows at `y`. Numbers and dates in `y` grow upward.",
    example: "plot_heatmap([0.5, 1.0, 1.5], [10, 20], [[1, 2, 3], [4, 5, 6]]) // => Plot(heatmap, 1 series)",
    run: ({ x, y, matrix }, ctx) => plotOf(heatmapAt(matrix, x, y), ctx),
  });
  define("plot_heatmap", {
    params: { t: Table },
    returns: Plot,
    doc: "Draws a table as a matrix, with its column names; a first column that is not numbers names the rows.",
    example: `${SALES} plot_heatmap(t.pivot("shop", "day", "sold")) // => Plot(heatmap, 1 series)`,
    run: ({ t }, ctx) => plotOf(wideLayer(t.columns.map((name) => columnOf(t, name, ctx))), ctx),
  });
  define("plot_heatmap", {
    params: { t: rows, xCol: "string", yCol: "string", valueCol: "string" },
    returns: Plot,
    doc: "Draws a coloured cell for each row of a table or an array of maps, with a colour bar.",
    example: `${SALES} plot_heatmap(t, "day", "shop", "sold") // => Plot(heatmap, 1 series)`,
    run({ t, xCol, yCol, valueCol }, ctx) {
      const [x, y, amounts] = columnsOf(t, [xCol, yCol, valueCol], ctx);
      return plotOf({ ...heatmapLayer(x, y, amounts), table: t }, ctx);
    },
  });
}

function defineContours(define: Define): void {
  const options = param.options({ levels });
  const result = "// => Plot(contour, 1 series)";
  define("plot_contour", {
    params: { matrix, options },
    returns: Plot,
    doc: "Draws the lines along which a matrix has certain values, against its column and row numbers.",
    example: `plot_contour([[0, 1, 0], [1, 4, 1], [0, 1, 0]]) ${result}`,
    run: ({ matrix, options }, ctx) => plotOf({ ...contourAt(matrix), ...options }, ctx),
  });
  define("plot_contour", {
    params: { x: places, y: places, matrix, options },
    returns: Plot,
    doc: "Draws the contours of a matrix with its columns at `x` and its rows at `y`, which need not be evenly spaced.",
    example: `plot_contour([1, 2, 4], [0, 1], [[1, 2, 4], [2, 3, 5]], #{levels: [2.5, 4]}) ${result}`,
    run: ({ x, y, matrix, options }, ctx) => plotOf({ ...contourAt(matrix, x, y), ...options }, ctx),
  });
  define("plot_contour", {
    params: { t: rows, xCol: "string", yCol: "string", valueCol: "string", options },
    returns: Plot,
    doc: "Draws the contours of a table or an array of maps that has a row for each point of a grid.",
    example: `plot_contour(table(#{x: [0, 1, 0, 1], y: [0, 0, 1, 1], z: [1, 2, 2, 5]}), "x", "y", "z") ${result}`,
    run({ t, xCol, yCol, valueCol, options }, ctx) {
      const [x, y, amounts] = columnsOf(t, [xCol, yCol, valueCol], ctx);
      return plotOf({ ...contourOfPoints(x, y, amounts), ...options, table: t }, ctx);
    },
  });
}

export function defineSurfaces(define: Define): void {
  defineHeatmaps(define);
  defineContours(define);
}
