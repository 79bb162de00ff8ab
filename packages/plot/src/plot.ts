import { buildChart } from "./chart/build.ts";
import type { Chart } from "./chart/chart.ts";
import { checkFigure, checkPositive } from "./chart/checks.ts";
import { type AxisSettings, type Figure, hasKind, type Side } from "./chart/figure.ts";
import { parseColor } from "./colors.ts";
import { parseTime } from "./data/dates.ts";
import { countSeries, type Layer, withColorBy, withLabel } from "./data/layer.ts";
import { columnVariable, type Variable } from "./data/variable.ts";
import { checkWithin, PlotError, quoted } from "./errors.ts";
import { BINS, PICTURE_SIZE, TEXT_HEIGHT, TEXT_WIDTH } from "./limits.ts";
import { htmlOf } from "./picture/html.ts";
import { pngOf } from "./picture/png.ts";
import { type Picture, pictureOf } from "./picture/svg.ts";
import { type TextOptions, textOf } from "./terminal/text.ts";

const USUAL_SIZE = { width: 640, height: 400 };
export const USUAL_TEXT: TextOptions = { width: 80, isAscii: false, colors: "none" };

function rangeEnd(side: Side, end: number | string): number {
  const value = typeof end === "string" ? parseTime(end) : end;
  if (Number.isFinite(value)) return value;
  const given = typeof end === "string" ? quoted(end) : end;
  throw new PlotError(`${side}_range needs finite numbers or ISO dates such as "2025-01-31", not ${given}`);
}

/** What a script's `plot_…` functions give. It never changes. */
export class Plot {
  readonly #figure: Figure;
  #chart: Chart | undefined;

  /** @internal */
  constructor(figure: Figure) {
    this.#figure = figure;
  }

  /** @internal */
  static of(layer: Layer): Plot {
    return Plot.#checked({ layers: [layer], x: {}, y: {} });
  }

  static #checked(figure: Figure): Plot {
    checkFigure(figure);
    return new Plot(figure);
  }

  /** @internal */
  title(title: string): Plot {
    return new Plot({ ...this.#figure, title });
  }

  /** @internal */
  axisLabel(side: Side, label: string): Plot {
    return new Plot(this.#withAxis(side, { label }));
  }

  /** @internal */
  range(side: Side, start: number | string, end: number | string): Plot {
    const [from, to] = [rangeEnd(side, start), rangeEnd(side, end)];
    if (typeof start !== typeof end) throw new PlotError(`${side}_range needs two numbers or two dates`);
    if (from === to) throw new PlotError(`${side}_range needs two different ends, but both are ${start}`);
    const kind = typeof start === "string" ? "time" : "number";
    return Plot.#checked(this.#withAxis(side, { range: { kind, from, to } }));
  }

  /** @internal */
  log(side: Side): Plot {
    const plot = Plot.#checked(this.#withAxis(side, { isLog: true }));
    checkPositive(side, this.#figure.layers);
    return plot;
  }

  /** @internal */
  size(width: number, height: number): Plot {
    checkWithin("the width in pixels", width, PICTURE_SIZE);
    checkWithin("the height in pixels", height, PICTURE_SIZE);
    return new Plot({ ...this.#figure, size: { width, height } });
  }

  /** @internal */
  bins(bins: number): Plot {
    const { layers } = this.#figure;
    if (!hasKind(layers, "histogram")) throw new PlotError("only a histogram has bins");
    checkWithin("the number of bins", bins, BINS);
    return new Plot({ ...this.#figure, layers: layers.map((layer) => ({ ...layer, bins })) });
  }

  /** @internal */
  stacked(): Plot {
    return Plot.#checked({ ...this.#figure, isStacked: true });
  }

  /** @internal */
  color(css: string): Plot {
    const color = parseColor(css);
    return this.#withLastLayer((layer) => ({
      ...layer,
      color,
      shades: layer.kind === "heatmap" ? layer.shades : undefined,
    }));
  }

  /** @internal */
  label(label: string): Plot {
    return this.#withLastLayer((layer) => withLabel(layer, label));
  }

  /** @internal Colours the last layer by a value for each of its rows. */
  colorBy(values: Variable): Plot {
    return this.#withLastLayer((layer) => withColorBy(layer, values));
  }

  /** @internal Colours every layer whose table has the column. */
  colorByColumn(name: string): Plot {
    const { layers } = this.#figure;
    if (!layers.some(({ table }) => table?.has(name))) {
      // The table's own error suggests near names.
      layers.findLast(({ table }) => table)?.table?.typeOf(name);
      throw new PlotError(
        `this plot was not made from a table, so it has no column ${quoted(name)}; give color_by an array`,
      );
    }
    const colored = layers.map((layer) =>
      layer.table?.has(name) ? withColorBy(layer, columnVariable(layer.table, name)) : layer,
    );
    return Plot.#checked({ ...this.#figure, layers: colored });
  }

  /** @internal Where both have a setting, this plot's holds. */
  plus(other: Plot): Plot {
    const [mine, theirs] = [this.#figure, other.#figure];
    const layers = [...mine.layers, ...theirs.layers];
    const sum = Plot.#checked({
      ...theirs,
      ...mine,
      layers,
      x: { ...theirs.x, ...mine.x },
      y: { ...theirs.y, ...mine.y },
    });
    for (const side of ["x", "y"] as const) {
      if (mine[side].isLog !== theirs[side].isLog)
        checkPositive(side, (mine[side].isLog ? theirs : mine).layers);
    }
    return sum;
  }

  /** @internal Such as `Plot(scatter + line, 2 series)`. */
  summary(): string {
    const { layers } = this.#figure;
    const series = layers.reduce((total, layer) => total + countSeries(layer), 0);
    return `Plot(${[...new Set(layers.map(({ kind }) => kind))].join(" + ")}, ${series} series)`;
  }

  /** @internal */
  chart(): Chart {
    this.#chart ??= buildChart(this.#figure);
    return this.#chart;
  }

  toSvg(): string {
    return this.#picture().svg;
  }

  /** A page that needs no other file. */
  toHtml(): string {
    return htmlOf(this.#picture());
  }

  /** At twice the size. `warn` hears of characters that the font lacks. */
  toPng(warn: (message: string) => void = () => {}): Uint8Array {
    return pngOf(this.#picture(), warn);
  }

  /** @internal */
  toText(options: TextOptions): string {
    checkWithin("the width in characters", options.width, TEXT_WIDTH);
    if (options.height !== undefined) checkWithin("the height in lines", options.height, TEXT_HEIGHT);
    return textOf(this.chart(), options);
  }

  /** The terminal form, 80 characters wide and without colour. */
  toString(): string {
    return this.toText(USUAL_TEXT);
  }

  #picture(): Picture {
    return pictureOf(this.chart(), this.#figure.size ?? USUAL_SIZE);
  }

  #withAxis(side: Side, settings: AxisSettings): Figure {
    return { ...this.#figure, [side]: { ...this.#figure[side], ...settings } };
  }

  #withLastLayer(change: (layer: Layer) => Layer): Plot {
    const { layers } = this.#figure;
    return Plot.#checked({ ...this.#figure, layers: layers.with(-1, change(layers[layers.length - 1])) });
  }
}
