import type { CallContext, Module } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import type { Side } from "../chart/figure.ts";
import { Plot } from "../plot.ts";
import { listOf } from "./arguments.ts";
import { declare } from "./declare.ts";

const TEXT = ["string", "char", "number"] as const;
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

const declareSetter: typeof declare = (module, name, declaration, code) =>
  declare(module, name, declaration, (args, ctx) => {
    const plot = code(args, ctx) as Plot;
    makers.set(plot, name);
    return plot;
  });

function declareAxis(module: Module, side: Side): void {
  declareSetter(
    module,
    `${side}_label`,
    {
      params: { p: Plot, text: TEXT },
      returns: Plot,
      doc: `Names the ${side} axis; an empty string leaves it unnamed.`,
      example: onLine(`${side}_label("time (s)")`),
    },
    ({ p, text }) => p.axisLabel(side, String(text)),
  );
  declareSetter(
    module,
    `${side}_range`,
    {
      params: { p: Plot, from: RANGE_END, to: RANGE_END },
      returns: Plot,
      doc: `Sets the ends of the ${side} axis, as numbers or ISO dates; the larger first reverses it.`,
      example: onLine(`${side}_range(0, 2.5)`),
    },
    ({ p, from, to }) => p.range(side, from, to),
  );
  declareSetter(
    module,
    `log_${side}`,
    {
      params: { p: Plot },
      returns: Plot,
      doc: `Makes the ${side} axis logarithmic; a value of zero or less is an error.`,
      example: onLine(`log_${side}()`),
    },
    ({ p }) => p.log(side),
  );
}

function declareColors(module: Module): void {
  declareSetter(
    module,
    "color",
    {
      params: { p: Plot, css: "string" },
      returns: Plot,
      doc: "Gives the last layer a CSS colour; a heatmap then runs from white to it.",
      example: onLine('color("teal")'),
    },
    ({ p, css }) => p.color(css),
  );
  declareSetter(
    module,
    "color_by",
    {
      params: { p: Plot, col: "string" },
      returns: Plot,
      doc: "Draws a series for each value of a column, or shades points by a column of many numbers.",
      example:
        'let t = table(#{x: [1, 2], y: [3, 4], kind: ["a", "b"]}); ' +
        'plot_scatter(t, "x", "y").color_by("kind") // => Plot(scatter, 2 series)',
    },
    ({ p, col }) => p.colorByColumn(col),
  );
  declareSetter(
    module,
    "color_by",
    {
      params: { p: Plot, groups: "arrayValue" },
      returns: Plot,
      doc: "Colours the last layer by an array that has a value for each of its points.",
      example: 'plot_scatter([1, 2], [3, 4]).color_by(["a", "b"]) // => Plot(scatter, 2 series)',
    },
    ({ p, groups }, ctx) => p.colorBy(listOf(groups, "groups", ctx)),
  );
}

export function declareSetters(module: Module): void {
  declareSetter(
    module,
    "title",
    {
      params: { p: Plot, text: TEXT },
      returns: Plot,
      doc: "Sets the title.",
      example: onLine('title("Growth")'),
    },
    ({ p, text }) => p.title(String(text)),
  );
  declareSetter(
    module,
    "label",
    {
      params: { p: Plot, text: TEXT },
      returns: Plot,
      doc: "Names the last layer's series in the legend, a lone box on its axis, or a heatmap's colour bar.",
      example: onLine('label("measured")'),
    },
    ({ p, text }) => p.label(String(text)),
  );
  declareSetter(
    module,
    "size",
    {
      params: { p: Plot, width: "number", height: "number" },
      returns: Plot,
      doc: "Sets a picture's size in pixels, which is otherwise 640 by 400.",
      example: onLine("size(800, 300)"),
    },
    ({ p, width, height }) => p.size(width, height),
  );
  declareSetter(
    module,
    "bins",
    {
      params: { p: Plot, count: "number" },
      returns: Plot,
      doc: "Gives a histogram this many equal bins, from its least value to its greatest.",
      example: "plot_histogram([1, 2, 2, 3, 9]).bins(4) // => Plot(histogram, 1 series)",
    },
    ({ p, count }) => p.bins(count),
  );
  declareSetter(
    module,
    "stacked",
    {
      params: { p: Plot },
      returns: Plot,
      doc: "Stacks the series of bars or histograms, or else draws lines as stacked areas.",
      example: 'plot_bar(["a", "b"], #{won: [3, 1], lost: [2, 2]}).stacked() // => Plot(bar, 2 series)',
    },
    ({ p }) => p.stacked(),
  );
  declare(
    module,
    "+",
    {
      params: { p: Plot, q: Plot },
      returns: Plot,
      doc: "Draws two plots on shared axes; where both have a setting, the first one's holds.",
      example: "plot_scatter([1, 3, 2]) + plot_line([1.5, 2, 2.5]) // => Plot(scatter + line, 2 series)",
    },
    ({ p, q }) => p.plus(q),
  );
  declareAxis(module, "x");
  declareAxis(module, "y");
  declareColors(module);
}
