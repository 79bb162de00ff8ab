import { type CallContext, type Define, type Module, param } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import type { Side } from "../chart/figure.ts";
import { Plot } from "../plot.ts";
import { list } from "./parameters.ts";

const TEXT = param.kind(["string", "char", "number"], { read: (given) => String(given) });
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
    params: { p: Plot, text: TEXT },
    returns: Plot,
    doc: `Names the ${side} axis; an empty string leaves it unnamed.`,
    example: onLine(`${side}_label("time (s)")`),
    run: ({ p, text }) => p.axisLabel(side, text),
  });
  define(`${side}_range`, {
    params: { p: Plot, from: RANGE_END, to: RANGE_END },
    returns: Plot,
    doc: `Sets the ends of the ${side} axis, as numbers or ISO dates; the larger first reverses it.`,
    example: onLine(`${side}_range(0, 2.5)`),
    run: ({ p, from, to }) => p.range(side, from, to),
  });
  define(`log_${side}`, {
    params: { p: Plot },
    returns: Plot,
    doc: `Makes the ${side} axis logarithmic; a value of zero or less is an error.`,
    example: onLine(`log_${side}()`),
    run: ({ p }) => p.log(side),
  });
}

function defineColors(define: Define): void {
  define("color", {
    params: { p: Plot, css: "string" },
    returns: Plot,
    doc: "Gives the last layer a CSS colour; a heatmap then runs from white to it.",
    example: onLine('color("teal")'),
    run: ({ p, css }) => p.color(css),
  });
  define("color_by", {
    params: { p: Plot, col: "string" },
    returns: Plot,
    doc: "Draws a series for each value of a column, or shades points by a column of many numbers.",
    example:
      'let t = table(#{x: [1, 2], y: [3, 4], kind: ["a", "b"]}); ' +
      'plot_scatter(t, "x", "y").color_by("kind") // => Plot(scatter, 2 series)',
    run: ({ p, col }) => p.colorByColumn(col),
  });
  define("color_by", {
    params: { p: Plot, groups: list },
    returns: Plot,
    doc: "Colours the last layer by an array that has a value for each of its points.",
    example: 'plot_scatter([1, 2], [3, 4]).color_by(["a", "b"]) // => Plot(scatter, 2 series)',
    run: ({ p, groups }) => p.colorBy(groups),
  });
}

export function defineSetters(define: Define): void {
  define("title", {
    params: { p: Plot, text: TEXT },
    returns: Plot,
    doc: "Sets the title.",
    example: onLine('title("Growth")'),
    run: ({ p, text }) => p.title(text),
  });
  define("label", {
    params: { p: Plot, text: TEXT },
    returns: Plot,
    doc: "Names the last layer's series in the legend, a lone box on its axis, or a heatmap's colour bar.",
    example: onLine('label("measured")'),
    run: ({ p, text }) => p.label(text),
  });
  define("size", {
    params: { p: Plot, width: "number", height: "number" },
    returns: Plot,
    doc: "Sets a picture's size in pixels, which is otherwise 640 by 400.",
    example: onLine("size(800, 300)"),
    run: ({ p, width, height }) => p.size(width, height),
  });
  define("bins", {
    params: { p: Plot, count: "number" },
    returns: Plot,
    doc: "Gives a histogram this many equal bins, from its least value to its greatest.",
    example: "plot_histogram([1, 2, 2, 3, 9]).bins(4) // => Plot(histogram, 1 series)",
    run: ({ p, count }) => p.bins(count),
  });
  define("stacked", {
    params: { p: Plot },
    returns: Plot,
    doc: "Stacks the series of bars or histograms, or else draws lines as stacked areas.",
    example: 'plot_bar(["a", "b"], #{won: [3, 1], lost: [2, 2]}).stacked() // => Plot(bar, 2 series)',
    run: ({ p }) => p.stacked(),
  });
  defineAxis(define, "x");
  defineAxis(define, "y");
  defineColors(define);
}
