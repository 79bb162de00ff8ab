import { type CallContext, type Define, type Module, param } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import { LEGEND_PLACES, type Side } from "../chart/figure.ts";
import { withColorBy, withLabel } from "../data/layer.ts";
import { DASHES, MARKERS } from "../data/style.ts";
import { withAxis, withColorRange, withLog, withRange } from "../edits/axes.ts";
import {
  countOutside,
  withBins,
  withColor,
  withColorColumn,
  withLastLayer,
  withStyle,
} from "../edits/layers.ts";
import { counted, PlotError } from "../errors.ts";
import { LARGEST_STROKE } from "../limits.ts";
import { Plot } from "../plot.ts";
import { list, listOrRange, text } from "./parameters.ts";

const RANGE_END = ["number", "string"] as const;

const onLine = (call: string): string =>
  `plot_line([1, 2, 3], [1, 10, 100]).${call} // => Plot(line, 1 series)`;

/** The setter that made each plot. */
const makers = new WeakMap<Plot, string>();
const warnedRuns = new WeakSet<object>();

/** `p.title("x");` looks as if it changed `p`, and would otherwise do nothing in silence. */
export function warnIfChangeIsLost(plot: Plot, ctx: CallContext): void {
  const setter = makers.get(plot);
  if (setter === undefined || warnedRuns.has(ctx.run)) return;
  warnedRuns.add(ctx.run);
  const place = ctx.position ? `line ${ctx.position.line}: ` : "";
  hostOf(ctx.engine).warn(
    `${place}\`${setter}\` gives a new plot, which is not used; write \`p = p.${setter}(…);\``,
  );
}

/** A `define` for functions that give a changed plot. */
export const settersOn = (module: Module): Define =>
  module.definer({
    global: true,
    around(work, ctx) {
      const plot = work();
      makers.set(plot as Plot, ctx.fnName);
      return plot;
    },
  });

function defineAxis(define: Define, side: Side): void {
  define(`${side}_label`, {
    params: { p: Plot, text },
    returns: Plot,
    doc: `Names the ${side} axis; an empty string leaves it unnamed.`,
    example: onLine(`${side}_label("time (s)")`),
    run: ({ p, text }) => p.edited(withAxis, side, { label: text }),
  });
  define(`${side}_range`, {
    params: { p: Plot, from: RANGE_END, to: RANGE_END },
    returns: Plot,
    doc: `Sets the ends of the ${side} axis, as numbers or ISO dates; the larger first reverses it.`,
    example: onLine(`${side}_range(0, 2.5)`),
    run: ({ p, from, to }) => p.edited(withRange, side, from, to),
  });
  define(`log_${side}`, {
    params: { p: Plot },
    returns: Plot,
    doc: `Makes the ${side} axis logarithmic; a value of zero or less is an error.`,
    example: onLine(`log_${side}()`),
    run: ({ p }) => p.edited(withLog, side),
  });
}

const pixels = param.kind("number", {
  read(size, name): number {
    if (size >= 0.1 && size <= LARGEST_STROKE) return size;
    throw new PlotError(`the ${name} must be from 0.1 to ${LARGEST_STROKE} pixels, not ${size}`);
  },
});

function defineStyles(define: Define): void {
  define("line_style", {
    params: { p: Plot, style: param.oneOf(...DASHES) },
    returns: Plot,
    doc: "Sets the dashes of the last layer's lines.",
    example: onLine('line_style("dashed")'),
    run: ({ p, style }) => p.edited(withStyle, { dash: style }, "line_style"),
  });
  define("line_width", {
    params: { p: Plot, width: pixels },
    returns: Plot,
    doc: "Sets the width of the last layer's lines, in pixels.",
    example: onLine("line_width(3)"),
    run: ({ p, width }) => p.edited(withStyle, { lineWidth: width }, "line_width"),
  });
  define("marker", {
    params: { p: Plot, shape: param.oneOf(...MARKERS) },
    returns: Plot,
    doc: "Sets the shape of the last layer's points. A line gets a marker at each of its points.",
    example: onLine('marker("square")'),
    run: ({ p, shape }) => p.edited(withStyle, { marker: shape }, "marker"),
  });
  define("marker_size", {
    params: { p: Plot, size: pixels },
    returns: Plot,
    doc: "Sets how wide the last layer's points are, in pixels.",
    example: onLine("marker_size(10)"),
    run: ({ p, size }) => p.edited(withStyle, { markerSize: size }, "marker_size"),
  });
}

function defineColors(define: Define): void {
  define("color_range", {
    params: { p: Plot, low: "number", high: "number" },
    returns: Plot,
    doc: "Sets the ends of the colour bar; values beyond them take the colour of the end.",
    example: "plot_heatmap([[1, 2], [3, 40]]).color_range(0, 5) // => Plot(heatmap, 1 series)",
    run: ({ p, low, high }) => p.edited(withColorRange, low, high),
  });
  define("color", {
    params: { p: Plot, css: "string" },
    returns: Plot,
    doc: "Gives the last layer a CSS colour; a heatmap then runs from white to it.",
    example: onLine('color("teal")'),
    run: ({ p, css }) => p.edited(withColor, css),
  });
  define("color_by", {
    params: { p: Plot, col: "string" },
    returns: Plot,
    doc: "Draws a series for each value of a column, or shades points by a column of many numbers.",
    example:
      'let t = table(#{x: [1, 2], y: [3, 4], kind: ["a", "b"]}); ' +
      'plot_scatter(t, "x", "y").color_by("kind") // => Plot(scatter, 2 series)',
    run: ({ p, col }) => p.edited(withColorColumn, col),
  });
  define("color_by", {
    params: { p: Plot, groups: list },
    returns: Plot,
    doc: "Colours the last layer by an array that has a value for each of its points.",
    example: 'plot_scatter([1, 2], [3, 4]).color_by(["a", "b"]) // => Plot(scatter, 2 series)',
    run: ({ p, groups }) => p.edited(withLastLayer, (layer) => withColorBy(layer, groups)),
  });
}

export function defineSetters(define: Define): void {
  define("title", {
    params: { p: Plot, text },
    returns: Plot,
    doc: "Sets the title.",
    example: onLine('title("Growth")'),
    run: ({ p, text }) => p.title(text),
  });
  define("label", {
    params: { p: Plot, text },
    returns: Plot,
    doc: "Names the last layer's series in the legend, a lone box on its axis, or a heatmap's colour bar.",
    example: onLine('label("measured")'),
    run: ({ p, text }) => p.edited(withLastLayer, (layer) => withLabel(layer, text)),
  });
  define("size", {
    params: { p: Plot, width: "number", height: "number" },
    returns: Plot,
    doc: "Sets a picture's size in pixels, which is otherwise 640 by 400, or what its panels need.",
    example: onLine("size(800, 300)"),
    run: ({ p, width, height }) => p.size(width, height),
  });
  define("bins", {
    params: { p: Plot, count: "number" },
    returns: Plot,
    doc: "Gives a histogram this many equal bins, from its least value to its greatest.",
    example: "plot_histogram([1, 2, 2, 3, 9]).bins(4) // => Plot(histogram, 1 series)",
    run: ({ p, count }) => p.edited(withBins, count),
  });
  define("bins", {
    params: { p: Plot, edges: listOrRange },
    returns: Plot,
    doc: "Gives a histogram bins between these ascending numbers or dates. Values outside them are left out, with a warning.",
    example: "plot_histogram([1, 2, 2, 3, 9]).bins([0, 2, 5, 10]) // => Plot(histogram, 1 series)",
    run({ p, edges }, ctx) {
      const changed = p.edited(withBins, edges);
      const outside = countOutside(changed.figure, edges);
      if (outside > 0)
        hostOf(ctx.engine).warn(
          `bins leaves out ${counted(outside, "value")} beyond its first and last edges`,
        );
      return changed;
    },
  });
  define("legend", {
    params: { p: Plot, place: param.oneOf(...LEGEND_PLACES) },
    returns: Plot,
    doc: "Puts the legend at a side of the plot or in a corner inside it, or leaves it out.",
    example: onLine('label("measured").legend("top_left")'),
    run: ({ p, place }) => p.edited((figure) => ({ ...figure, legend: place })),
  });
  define("stacked", {
    params: { p: Plot },
    returns: Plot,
    doc: "Stacks the series of bars or histograms, or else draws lines as stacked areas.",
    example: 'plot_bar(["a", "b"], #{won: [3, 1], lost: [2, 2]}).stacked() // => Plot(bar, 2 series)',
    run: ({ p }) => p.edited((figure) => ({ ...figure, isStacked: true })),
  });
  defineAxis(define, "x");
  defineAxis(define, "y");
  defineColors(define);
  defineStyles(define);
}
