// What is added to a plot's data: error bars, bands, guides and notes.
import type { Table } from "@rhaikit/data";
import { type CallContext, type Define, param, type Value, values } from "@rhaikit/engine";
import { hostOf } from "@rhaikit/host";
import type { Guide, Side } from "../chart/figure.ts";
import { parseTime } from "../data/dates.ts";
import { doubtAbout, type Interval } from "../data/intervals.ts";
import { DASHES } from "../data/style.ts";
import { type Amounts, measuredSide, withBand, withErrorBars } from "../edits/intervals.ts";
import { checkColumn, lastLayerOf } from "../edits/layers.ts";
import { Plot } from "../plot.ts";
import { columnsOf, seriesOf } from "./arguments.ts";
import { array, color, place, text } from "./parameters.ts";

type Given = { number: number } | { names: string[] } | { lists: Value; subject: string };

function listsOrNames(lists: Value, subject: string, ctx: CallContext): Given {
  const first = values.stringOf(values.itemAt(lists, 0));
  const holdsNames = first !== undefined && Number.isNaN(parseTime(first));
  return holdsNames ? { names: param.listOf("string").read(lists, subject, ctx) } : { lists, subject };
}

/** A number, the names of columns, or lists as `plot_line` takes them. A map after two of these is the options. */
const ends = [
  param.kind("number", { read: (number): Given => ({ number }) }),
  param.kind("string", { read: (name): Given => ({ names: [name] }) }),
  param.kind(array, { read: listsOrNames }),
] as const;

const amounts = [...ends, param.kind("mapValue", { read: listsOrNames })] as const;

function amountsOf(given: Given, plot: Plot, ctx: CallContext): Amounts {
  if ("number" in given) return given.number;
  const layer = lastLayerOf(plot.figure);
  if ("lists" in given) return seriesOf(given.lists, given.subject, ctx, layer.pairs[0].x.values.length);
  for (const name of given.names) checkColumn([layer], name, ctx.fnName);
  return columnsOf(layer.table as Table, given.names, ctx);
}

function errorBars(plot: Plot, given: readonly Given[], axis: Side | undefined, ctx: CallContext): Plot {
  const side = axis ?? measuredSide(lastLayerOf(plot.figure));
  const changed = plot.edited(
    withErrorBars,
    given.map((end) => amountsOf(end, plot, ctx)),
    side,
  );
  const [pair] = lastLayerOf(changed.figure).pairs;
  const doubt = doubtAbout(pair[`${side}Errors`] as Interval, pair[side]);
  if (doubt) hostOf(ctx.engine).warn(doubt);
  return changed;
}

function defineIntervals(define: Define): void {
  const axis = param.kind(param.oneOf("x", "y"), {
    doc: "Which way they run. It is y, unless that holds categories.",
  });
  const options = param.options({ axis });
  const sample = "plot_line([1, 2, 3], [5, 7, 6])";
  const result = "// => Plot(line, 1 series)";
  define("error_bars", {
    params: { p: Plot, size: amounts, options },
    returns: Plot,
    doc: "Gives the last layer's points or bars an error bar that reaches `size` to either side: a number, a list or a column.",
    example: `${sample}.error_bars([0.5, 0.8, 0.4]) ${result}`,
    run: ({ p, size, options }, ctx) => errorBars(p, [size], options.axis, ctx),
  });
  define("error_bars", {
    params: { p: Plot, low: ends, high: ends, options },
    returns: Plot,
    doc: "Gives the last layer's points or bars an error bar from `low` to `high`, which are values and not distances.",
    example: `${sample}.error_bars([4, 6.5, 5], [5.5, 9, 7]) ${result}`,
    run: ({ p, low, high, options }, ctx) => errorBars(p, [low, high], options.axis, ctx),
  });
  define("band", {
    params: { p: Plot, low: amounts, high: amounts },
    returns: Plot,
    doc: "Shades the last layer from `low` to `high`, each a number, a list or a column, in its own colour.",
    example: `${sample}.band([4, 6, 5], [6, 8, 7]) ${result}`,
    run: ({ p, low, high }, ctx) => p.edited(withBand, [amountsOf(low, p, ctx), amountsOf(high, p, ctx)]),
  });
}

function defineGuides(define: Define, name: string, side: Side, what: string): void {
  const guideOptions = param.options({ label: text, color, style: param.oneOf(...DASHES) });
  const withGuide = (plot: Plot, guide: Omit<Guide, "side" | "dash">, dash: Guide["dash"] = "dashed"): Plot =>
    plot.edited((figure) => ({ ...figure, guides: [...(figure.guides ?? []), { ...guide, side, dash }] }));
  define(name, {
    params: { p: Plot, at: place, options: guideOptions },
    returns: Plot,
    doc: `Draws a dashed ${what} line right across the plot, and widens the ${side} axis to show it.`,
    example: `plot_line([5, 7, 6]).${name}(1.5, #{label: "limit", color: "firebrick"}) // => Plot(line, 1 series)`,
    run: ({ p, at, options: { style, ...look } }) => withGuide(p, { at, ...look }, style),
  });
  define(name, {
    params: { p: Plot, at: place, label: "string" },
    returns: Plot,
    doc: "The same with a label.",
    example: `plot_line([5, 7, 6]).${name}(1.5, "limit") // => Plot(line, 1 series)`,
    run: ({ p, at, label }) => withGuide(p, { at, label }),
  });
}

export function defineAnnotations(define: Define): void {
  defineIntervals(define);
  defineGuides(define, "hline", "y", "level");
  defineGuides(define, "vline", "x", "upright");
  define("annotate", {
    params: { p: Plot, x: place, y: place, text },
    returns: Plot,
    doc: "Points at a place with a short text, which goes where it hides the least.",
    example: 'plot_line([5, 7, 6]).annotate(1, 7, "peak") // => Plot(line, 1 series)',
    run: ({ p, ...note }) => p.edited((figure) => ({ ...figure, notes: [...(figure.notes ?? []), note] })),
  });
}
