import { Table } from "@rhaikit/data";
import type { CallContext, Define } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { variablesOn } from "../chart/figure.ts";
import { boxLayer, histogramLayer, type Layer, seriesLayer } from "../data/layer.ts";
import { strayText } from "../data/variable.ts";
import { layered } from "../edits/layers.ts";
import { counted, quoted } from "../errors.ts";
import { Plot } from "../plot.ts";
import { columnOf, columnsOf, seriesOf, talliesOf } from "./arguments.ts";
import { columnNames, list, listOrRange, rows, series } from "./parameters.ts";

export const SALES =
  'let t = table(#{shop: ["a", "a", "b"], day: [1, 2, 1], sold: [4, 6, 5], lost: [1, 0, 2]});';

export function plotOf(layer: Layer, ctx: CallContext): Plot {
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

function defineSeries(define: Define, kind: "line" | "scatter" | "bar", what: string): void {
  const name = `plot_${kind}`;
  const shows = (call: string, count: number): string =>
    `${name}(${call}) // => Plot(${kind}, ${count} series)`;
  define(name, {
    params: { y: series },
    returns: Plot,
    doc: `Draws ${what} for values against their indexes, or for a map's values against its keys.`,
    example: shows("[3, 1, 4]", 1),
    run({ y }, ctx) {
      const tallies = talliesOf(y, ctx);
      const ys = tallies ? [tallies.amounts] : seriesOf(y, "y", ctx);
      return plotOf(seriesLayer(kind, tallies?.keys, ys), ctx);
    },
  });
  define(name, {
    params: { x: listOrRange, y: series },
    returns: Plot,
    doc: `Draws ${what} for \`y\` against \`x\`; an array or a map of arrays gives several series.`,
    example: shows("[1, 2, 3], #{low: [1, 4, 9], high: [2, 6, 12]}", 2),
    run: ({ x, y }, ctx) => plotOf(seriesLayer(kind, x, seriesOf(y, "y", ctx, x.values.length)), ctx),
  });
  define(name, {
    params: { t: Table, yCols: columnNames },
    returns: Plot,
    doc: `Draws ${what} for one or more columns against the row number.`,
    example: `${SALES} ${shows('t, "sold"', 1)}`,
    run: ({ t, yCols }, ctx) =>
      plotOf({ ...seriesLayer(kind, undefined, columnsOf(t, yCols, ctx)), table: t }, ctx),
  });
  define(name, {
    params: { t: rows, xCol: "string", yCols: columnNames },
    returns: Plot,
    doc: `Draws ${what} for one or more columns against another, from a table or an array of maps.`,
    example: `${SALES} ${shows('t, "day", ["sold", "lost"]', 2)}`,
    run({ t, xCol, yCols }, ctx) {
      const layer = seriesLayer(kind, columnOf(t, xCol, ctx), columnsOf(t, yCols, ctx));
      return plotOf({ ...layer, table: t }, ctx);
    },
  });
}

function defineHistograms(define: Define): void {
  define("plot_histogram", {
    params: { values: series },
    returns: Plot,
    doc: "Counts numbers or dates in bins with round edges; an array or a map of arrays gives several series.",
    example: "plot_histogram([1.2, 1.9, 2.4, 2.5, 3.7]) // => Plot(histogram, 1 series)",
    run: (args, ctx) => plotOf(histogramLayer(seriesOf(args.values, "values", ctx)), ctx),
  });
  define("plot_histogram", {
    params: { t: rows, cols: columnNames },
    returns: Plot,
    doc: "Counts the numbers or dates of one or more columns in bins with round edges.",
    example: `${SALES} plot_histogram(t, "sold") // => Plot(histogram, 1 series)`,
    run: ({ t, cols }, ctx) => plotOf({ ...histogramLayer(columnsOf(t, cols, ctx)), table: t }, ctx),
  });
}

function defineBoxes(define: Define): void {
  define("plot_box", {
    params: { values: series },
    returns: Plot,
    doc: "Draws quartiles, whiskers to 1.5 IQR and outliers; an array or a map of arrays gives a box for each.",
    example: "plot_box(#{before: [5, 7, 8, 20], after: [4, 5, 6]}) // => Plot(box, 2 series)",
    run: (args, ctx) => plotOf(boxLayer(undefined, seriesOf(args.values, "values", ctx)), ctx),
  });
  define("plot_box", {
    params: { groups: list, values: list },
    returns: Plot,
    doc: "Draws a box for the values of each group.",
    example: 'plot_box(["a", "a", "b", "b"], [1, 2, 5, 7]) // => Plot(box, 1 series)',
    run: (args, ctx) => plotOf(boxLayer(args.groups, [args.values]), ctx),
  });
  define("plot_box", {
    params: { t: Table, cols: columnNames },
    returns: Plot,
    doc: "Draws a box for each of these columns.",
    example: `${SALES} plot_box(t, ["sold", "lost"]) // => Plot(box, 2 series)`,
    run: ({ t, cols }, ctx) => plotOf({ ...boxLayer(undefined, columnsOf(t, cols, ctx)), table: t }, ctx),
  });
  define("plot_box", {
    params: { t: rows, groupCol: "string", valueCols: columnNames },
    returns: Plot,
    doc: "Draws a box for each group, from a table or an array of maps.",
    example: `${SALES} plot_box(t, "shop", "sold") // => Plot(box, 1 series)`,
    run({ t, groupCol, valueCols }, ctx) {
      const layer = boxLayer(columnOf(t, groupCol, ctx), columnsOf(t, valueCols, ctx));
      return plotOf({ ...layer, table: t }, ctx);
    },
  });
}

export function defineKinds(define: Define): void {
  defineSeries(define, "line", "a line");
  defineSeries(define, "scatter", "points");
  defineSeries(define, "bar", "bars from zero");
  defineHistograms(define);
  defineBoxes(define);
  define("+", {
    params: { p: Plot, q: Plot },
    returns: Plot,
    doc: "Draws two plots on shared axes; where both have a setting, the first one's holds.",
    example: "plot_scatter([1, 3, 2]) + plot_line([1.5, 2, 2.5]) // => Plot(scatter + line, 2 series)",
    run: ({ p, q }) => p.edited(layered, q.figure),
  });
}
