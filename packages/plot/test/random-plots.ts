import { PlotError } from "../src/errors.ts";
import type { Plot } from "../src/index.ts";
import { plot, type Random } from "./support.ts";

const WORDS = [
  "a",
  "north",
  "Q1",
  "Москва",
  "東京都",
  "👩‍🔬",
  "e\u0301",
  "<b>&\"'",
  "\x1b[31m",
  "\0",
  "\n",
  "]]>",
  "",
  "x".repeat(90),
];
const SIZES = [1, 1, 1, 100, 1e-3, 1e6, 1e12, 1e-12, 1e300, 1.7e308, 1e-300, 1e-322];
const OFFSETS = [0, 0, 0, 1, -1, 1e6, 1e15, -1e18];

export function randomText({ below, pick }: Random, words = WORDS): string {
  return Array.from({ length: pick([1, 1, 1, 2, 3, 12]) }, () => words[below(words.length)]).join(" ");
}

export function randomNumbers({ uniform, pick }: Random, length: number): number[] {
  const [size, offset] = [pick(SIZES), pick(OFFSETS)];
  const shape = pick([
    () => uniform(),
    () => uniform() * 2 - 1,
    () => Math.floor(uniform() * 6) / 6,
    () => Math.ceil(uniform() * 20) / size,
    () => 10 ** (-12 * uniform()),
    () => 1,
    (index: number) => (index + 1) / length,
  ]);
  return Array.from({ length }, (_, index) => offset + size * shape(index));
}

function randomTimes({ uniform, pick }: Random, length: number): string[] {
  const span = pick([1, 900, 4e6, 3e8, 4e10, 5e12, 2e14]);
  const end = pick([10, 19, 24]);
  return Array.from({ length }, () => new Date(1e12 + uniform() * span).toISOString().slice(0, end));
}

function withGaps({ below, pick }: Random, cells: unknown[]): unknown[] {
  const oneIn = pick([0, 0, 0, 2, 10]);
  const gap =
    typeof cells[0] === "number" ? pick([undefined, Number.NaN, Number.POSITIVE_INFINITY]) : undefined;
  return cells.map((cell) => (oneIn > 0 && below(oneIn) === 0 ? gap : cell));
}

const LAYERS = [
  "plot_line(y)",
  "plot_line(x, y)",
  "plot_line(x, #{first: y, second: z})",
  "plot_scatter(x, y)",
  "plot_scatter(y, x)",
  "plot_scatter(x, y).color_by(z)",
  "plot_bar(x, y)",
  "plot_bar(x, #{first: y, second: z})",
  "plot_bar(y, g)",
  "plot_histogram(x)",
  "plot_histogram(y)",
  "plot_histogram(y).bins(7)",
  "plot_box(y)",
  "plot_box(x, y)",
  "plot_heatmap([y, z, y])",
  "plot_heatmap(x, ends, [y, z])",
  "plot_contour([y, z, y])",
  "plot_contour(z, ends, [y, z], #{levels: 3})",
  "plot_line(x, y).error_bars(z.map(|v| abs(v ?? 0)))",
  "plot_scatter(y, x).error_bars(abs(ends[0]), #{axis: `x`})",
  "plot_bar(y).error_bars(abs(ends[0]))",
  "plot_line(x, y).band(y, y.map(|v| if v != () { v + abs(ends[0]) }))",
  "plot_histogram(y).bins([min(ends[0], ends[1]), max(ends[0], ends[1])])",
  'plot_heatmap(table(#{x: x, g: g, y: y}).unique(["x", "g"]), "x", "g", "y")',
];

const SETTERS = [
  ...["title", "x_label", "y_label", "label"].map((setter) => `.${setter}(text)`),
  ...["x", "y"].flatMap((side) => [`.log_${side}()`, `.${side}_range(ends[0], ends[1])`]),
  ".x_range(x[0], x[-1])",
  ".y_range(y[0], y[-1])",
  ".stacked()",
  ".facet(g)",
  '.facet(g, #{free: "both", columns: 2})',
  ".hline(ends[0], text)",
  ".vline(x[0], text)",
  ".annotate(x[0], y[0], text)",
  '.line_style("dash_dot").marker("plus")',
  ".color_range(ends[0], ends[1])",
  ...["bottom", "right", "top_left", "bottom_right"].map((place) => `.legend("${place}")`),
  ".color_by(g)",
  ".color_by(g)",
  '.color("rgba(200, 0, 0, 0.5)")',
];

/** A plot of awkward data with any settings, or nothing if the package refuses it as it should. */
export function randomPlot(random: Random, words = WORDS): { drawn: Plot; script: string } | undefined {
  const { below, pick } = random;
  const length = pick([0, 1, 2, 3, 5, 12, 40, 300]);
  const names = () => {
    const pool = Array.from(
      { length: pick([1, 3, 8, 60]) },
      () => `${randomText(random, words)}${below(99)}n`,
    );
    return Array.from({ length }, () => pick(pool));
  };
  const numbers = () => randomNumbers(random, length);
  const [x, y, z, g] = [
    pick([numbers, numbers, names, () => randomTimes(random, length)]),
    numbers,
    numbers,
    names,
  ].map((make) => withGaps(random, make()));
  const layer = () => pick(LAYERS) + Array.from({ length: below(4) }, () => pick(SETTERS)).join("");
  const single = () => (below(4) === 0 ? `${layer()} + ${layer()}` : layer());
  const script = below(8) === 0 ? `plot_grid([[${single()}, ()], [${single()}]]).title(text)` : single();
  const ends = randomNumbers(random, 2);
  try {
    return { drawn: plot(script, { x, y, z, g, ends, text: randomText(random, words) }), script };
  } catch (error) {
    const { cause, kind } = error as { cause?: unknown; kind?: string };
    // A range may have been given a missing value, or the first of none.
    if (cause instanceof PlotError || kind === "FunctionNotFound" || kind === "ArrayBounds") return undefined;
    throw error;
  }
}
