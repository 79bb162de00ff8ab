import { Table } from "@rhaikit/data";
import { type CallContext, type Module, values } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { variablesOn } from "../chart/figure.ts";
import { heatmapLayer, matrixLayer, wideLayer } from "../data/heatmap.ts";
import { boxLayer, histogramLayer, type Layer, seriesLayer } from "../data/layer.ts";
import { strayText } from "../data/variable.ts";
import { counted, quoted } from "../errors.ts";
import { Plot } from "../plot.ts";
import { columnOf, columnsOf, flatList, listOf, seriesOf, tableOf, talliesOf } from "./arguments.ts";
import { declare } from "./declare.ts";

const LIST = ["arrayValue", "range"] as const;
const SERIES = ["arrayValue", "mapValue"] as const;
const ROWS = [Table, "arrayValue"] as const;
const COLUMNS = ["string", "array"] as const;

const SALES = 'let t = table(#{shop: ["a", "a", "b"], day: [1, 2, 1], sold: [4, 6, 5], lost: [1, 0, 2]});';

function plotOf(layer: Layer, ctx: CallContext): Plot {
  const variables = [...variablesOn("x", [layer]), ...variablesOn("y", [layer]), layer.shades ?? []].flat();
  for (const { subject, infinities } of variables.filter((variable) => variable.infinities > 0)) {
    hostOf(ctx.engine).warn(
      `${ctx.fnName} leaves out ${counted(infinities, "infinite value")} in ${subject}`,
    );
  }
  const [{ x }] = layer.pairs;
  const stray = layer.kind === "line" || layer.kind === "scatter" ? strayText(x) : undefined;
  if (stray !== undefined) {
    hostOf(ctx.engine).warn(
      `${x.subject} has the text ${quoted(stray)} among its numbers, so ${ctx.fnName} spaces them evenly, as categories`,
    );
  }
  return Plot.of(layer);
}

function declareSeries(module: Module, kind: "line" | "scatter" | "bar", what: string): void {
  const name = `plot_${kind}`;
  const shows = (call: string, series: number): string =>
    `${name}(${call}) // => Plot(${kind}, ${series} series)`;
  declare(
    module,
    name,
    {
      params: { y: SERIES },
      returns: Plot,
      doc: `Draws ${what} for values against their indexes, or for a map's values against its keys.`,
      example: shows("[3, 1, 4]", 1),
    },
    ({ y }, ctx) => {
      const tallies = talliesOf(y, ctx);
      const series = tallies ? [tallies.amounts] : seriesOf(y, "y", ctx);
      return plotOf(seriesLayer(kind, tallies?.keys, series), ctx);
    },
  );
  declare(
    module,
    name,
    {
      params: { x: LIST, y: SERIES },
      returns: Plot,
      doc: `Draws ${what} for \`y\` against \`x\`; an array or a map of arrays gives several series.`,
      example: shows("[1, 2, 3], #{low: [1, 4, 9], high: [2, 6, 12]}", 2),
    },
    ({ x, y }, ctx) => {
      const along = listOf(x, "x", ctx);
      return plotOf(seriesLayer(kind, along, seriesOf(y, "y", ctx, along.values.length)), ctx);
    },
  );
  declare(
    module,
    name,
    {
      params: { t: Table, y_cols: COLUMNS },
      returns: Plot,
      doc: `Draws ${what} for one or more columns against the row number.`,
      example: `${SALES} ${shows('t, "sold"', 1)}`,
    },
    ({ t, y_cols }, ctx) =>
      plotOf({ ...seriesLayer(kind, undefined, columnsOf(t, y_cols, ctx)), table: t }, ctx),
  );
  declare(
    module,
    name,
    {
      params: { t: ROWS, x_col: "string", y_cols: COLUMNS },
      returns: Plot,
      doc: `Draws ${what} for one or more columns against another, from a table or an array of maps.`,
      example: `${SALES} ${shows('t, "day", ["sold", "lost"]', 2)}`,
    },
    ({ t, x_col, y_cols }, ctx) => {
      const table = tableOf(t, ctx);
      const layer = seriesLayer(kind, columnOf(table, x_col, ctx), columnsOf(table, y_cols, ctx));
      return plotOf({ ...layer, table }, ctx);
    },
  );
}

function declareHistograms(module: Module): void {
  declare(
    module,
    "plot_histogram",
    {
      params: { values: SERIES },
      returns: Plot,
      doc: "Counts numbers or dates in bins with round edges; an array or a map of arrays gives several series.",
      example: "plot_histogram([1.2, 1.9, 2.4, 2.5, 3.7]) // => Plot(histogram, 1 series)",
    },
    (args, ctx) => plotOf(histogramLayer(seriesOf(args.values, "values", ctx)), ctx),
  );
  declare(
    module,
    "plot_histogram",
    {
      params: { t: ROWS, cols: COLUMNS },
      returns: Plot,
      doc: "Counts the numbers or dates of one or more columns in bins with round edges.",
      example: `${SALES} plot_histogram(t, "sold") // => Plot(histogram, 1 series)`,
    },
    ({ t, cols }, ctx) => {
      const table = tableOf(t, ctx);
      return plotOf({ ...histogramLayer(columnsOf(table, cols, ctx)), table }, ctx);
    },
  );
}

function declareBoxes(module: Module): void {
  declare(
    module,
    "plot_box",
    {
      params: { values: SERIES },
      returns: Plot,
      doc: "Draws quartiles, whiskers to 1.5 IQR and outliers; an array or a map of arrays gives a box for each.",
      example: "plot_box(#{before: [5, 7, 8, 20], after: [4, 5, 6]}) // => Plot(box, 2 series)",
    },
    (args, ctx) => plotOf(boxLayer(undefined, seriesOf(args.values, "values", ctx)), ctx),
  );
  declare(
    module,
    "plot_box",
    {
      params: { groups: "arrayValue", values: "arrayValue" },
      returns: Plot,
      doc: "Draws a box for the values of each group.",
      example: 'plot_box(["a", "a", "b", "b"], [1, 2, 5, 7]) // => Plot(box, 1 series)',
    },
    (args, ctx) =>
      plotOf(boxLayer(listOf(args.groups, "groups", ctx), [listOf(args.values, "values", ctx)]), ctx),
  );
  declare(
    module,
    "plot_box",
    {
      params: { t: Table, cols: COLUMNS },
      returns: Plot,
      doc: "Draws a box for each of these columns.",
      example: `${SALES} plot_box(t, ["sold", "lost"]) // => Plot(box, 2 series)`,
    },
    ({ t, cols }, ctx) => plotOf({ ...boxLayer(undefined, columnsOf(t, cols, ctx)), table: t }, ctx),
  );
  declare(
    module,
    "plot_box",
    {
      params: { t: ROWS, group_col: "string", value_cols: COLUMNS },
      returns: Plot,
      doc: "Draws a box for each group, from a table or an array of maps.",
      example: `${SALES} plot_box(t, "shop", "sold") // => Plot(box, 1 series)`,
    },
    ({ t, group_col, value_cols }, ctx) => {
      const table = tableOf(t, ctx);
      const layer = boxLayer(columnOf(table, group_col, ctx), columnsOf(table, value_cols, ctx));
      return plotOf({ ...layer, table }, ctx);
    },
  );
}

function declareHeatmaps(module: Module): void {
  declare(
    module,
    "plot_heatmap",
    {
      params: { matrix: "arrayValue" },
      returns: Plot,
      doc: "Draws a matrix as coloured cells, with row 0 at the top and a colour bar.",
      example: "plot_heatmap([[1, 2], [3, 4]]) // => Plot(heatmap, 1 series)",
    },
    ({ matrix }, ctx) => {
      const rows = values.itemsOf(matrix);
      const layer = matrixLayer(rows.length, (row) =>
        flatList(rows[row], { subject: `row ${row} of the matrix` }, ctx),
      );
      return plotOf(layer, ctx);
    },
  );
  declare(
    module,
    "plot_heatmap",
    {
      params: { t: Table },
      returns: Plot,
      doc: "Draws a table as a matrix, with its column names; a first column that is not numbers names the rows.",
      example: `${SALES} plot_heatmap(t.pivot("shop", "day", "sold")) // => Plot(heatmap, 1 series)`,
    },
    ({ t }, ctx) => plotOf(wideLayer(t.columns.map((name) => columnOf(t, name, ctx))), ctx),
  );
  declare(
    module,
    "plot_heatmap",
    {
      params: { t: ROWS, x_col: "string", y_col: "string", value_col: "string" },
      returns: Plot,
      doc: "Draws a coloured cell for each row of a table or an array of maps, with a colour bar.",
      example: `${SALES} plot_heatmap(t, "day", "shop", "sold") // => Plot(heatmap, 1 series)`,
    },
    ({ t, x_col, y_col, value_col }, ctx) => {
      const table = tableOf(t, ctx);
      const [x, y, amounts] = columnsOf(table, [x_col, y_col, value_col], ctx);
      return plotOf({ ...heatmapLayer(x, y, amounts), table }, ctx);
    },
  );
}

export function declareKinds(module: Module): void {
  declareSeries(module, "line", "a line");
  declareSeries(module, "scatter", "points");
  declareSeries(module, "bar", "bars from zero");
  declareHistograms(module);
  declareBoxes(module);
  declareHeatmaps(module);
}
