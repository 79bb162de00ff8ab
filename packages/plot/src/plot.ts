import { buildChart } from "./chart/build.ts";
import type { Chart } from "./chart/chart.ts";
import { checkFigure } from "./chart/checks.ts";
import type { Figure, Size } from "./chart/figure.ts";
import { checkPanelCount, panelsOf } from "./chart/panels.ts";
import type { Sheet } from "./chart/sheet.ts";
import { countSeries, type Layer } from "./data/layer.ts";
import { checkWithin, counted, PlotError } from "./errors.ts";
import { PICTURE_SIZE, TEXT_HEIGHT, TEXT_WIDTH } from "./limits.ts";
import type { Picture } from "./picture/drawing.ts";
import { htmlOf } from "./picture/html.ts";
import { pdfOf } from "./picture/pdf.ts";
import { pictureOf } from "./picture/picture.ts";
import { pngOf } from "./picture/png.ts";
import { svgOf } from "./picture/svg.ts";
import { type TextOptions, textOf } from "./terminal/text.ts";

export const USUAL_TEXT: TextOptions = { width: 80, isAscii: false, colors: "none" };

/** Plots side by side. */
interface Grid {
  readonly rows: readonly (readonly (Plot | undefined)[])[];
  readonly title?: string;
  readonly size?: Size;
}

/** What a script's `plot_…` functions give. It never changes. */
export class Plot {
  readonly #content: Figure | Grid;
  #chart: Chart | undefined;

  /** @internal */
  constructor(content: Figure | Grid) {
    this.#content = content;
  }

  /** @internal */
  static of(layer: Layer): Plot {
    return new Plot(checkFigure({ layers: [layer], x: {}, y: {} }));
  }

  /** @internal */
  static grid(rows: Grid["rows"]): Plot {
    if (!rows.flat().some(Boolean)) throw new PlotError("there is no plot to put in the grid");
    if (rows.some((row) => row.length === 0)) throw new PlotError("a row of a grid cannot be empty");
    const grid = new Plot({ rows });
    checkPanelCount(grid.#countPanels(), "this grid");
    return grid;
  }

  /** @internal */
  get figure(): Figure {
    if ("layers" in this.#content) return this.#content;
    throw new PlotError("a grid takes only `title` and `size`; change a plot before it goes into the grid");
  }

  /** @internal A plot with a change to its figure, which is checked here, so that an error points at the call. */
  edited<Args extends unknown[]>(edit: (figure: Figure, ...args: Args) => Figure, ...args: Args): Plot {
    return new Plot(checkFigure(edit(this.figure, ...args)));
  }

  /** @internal */
  title(title: string): Plot {
    return new Plot({ ...this.#content, title });
  }

  /** @internal */
  size(width: number, height: number): Plot {
    checkWithin("the width in pixels", width, PICTURE_SIZE);
    checkWithin("the height in pixels", height, PICTURE_SIZE);
    return new Plot({ ...this.#content, size: { width, height } });
  }

  /** @internal Such as `Plot(scatter + line, 2 series)`. */
  summary(): string {
    const content = this.#content;
    if ("rows" in content)
      return `Plot(grid, ${counted(content.rows.flat().filter(Boolean).length, "plot")})`;
    const { layers, facet } = content;
    const series = layers.reduce((total, layer) => total + countSeries(layer), 0);
    const panels = facet ? `, ${counted(this.#countPanels(), "panel")}` : "";
    return `Plot(${[...new Set(layers.map(({ kind }) => kind))].join(" + ")}, ${series} series${panels})`;
  }

  /** @internal */
  chart(): Chart {
    this.#chart ??= buildChart(this.figure);
    return this.#chart;
  }

  toSvg(): string {
    return svgOf(this.#picture());
  }

  /** A page that needs no other file. */
  toHtml(): string {
    return htmlOf(this.#picture());
  }

  /** At twice the size. `warn` hears of characters that the font lacks. */
  toPng(warn: (message: string) => void = () => {}): Uint8Array {
    return pngOf(this.#picture(), warn);
  }

  /** One page of the picture's size, with real text. `warn` hears of characters that the font lacks. */
  toPdf(warn: (message: string) => void = () => {}): Uint8Array {
    return pdfOf(this.#picture(), warn);
  }

  /** @internal */
  toText(options: TextOptions): string {
    checkWithin("the width in characters", options.width, TEXT_WIDTH);
    if (options.height !== undefined) checkWithin("the height in lines", options.height, TEXT_HEIGHT);
    return textOf(this.#sheet(), options);
  }

  /** The terminal form, 80 characters wide and without colour. */
  toString(): string {
    return this.toText(USUAL_TEXT);
  }

  /** A grid inside another counts as one more, which bounds how deep they nest. */
  #countPanels(): number {
    const content = this.#content;
    if ("layers" in content) return content.facet ? panelsOf(content.layers).headings.length : 1;
    const countOf = (plot: Plot | undefined): number =>
      plot ? plot.#countPanels() + Number("rows" in plot.#content) : 1;
    return content.rows.flat().reduce((total, plot) => total + countOf(plot), 0);
  }

  #sheet(): Sheet {
    const content = this.#content;
    const { title, size } = content;
    if ("layers" in content) return { chart: this.chart(), size };
    return {
      title,
      size,
      rows: content.rows.map((row) => row.map((plot) => (plot ? plot.#sheet() : undefined))),
    };
  }

  #picture(): Picture {
    return pictureOf(this.#sheet());
  }
}
