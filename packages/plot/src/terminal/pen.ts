import type { Chart, Mark, Series, SeriesMark } from "../chart/chart.ts";
import { brightnessOf, type Color, channelsOf, mix, WHITE } from "../colors.ts";
import { Typesetter } from "../text/typesetter.ts";
import { cellWidth } from "../text/width.ts";
import { ASCII, type Glyphs, UNICODE } from "./glyphs.ts";

export interface TextStyle {
  readonly isAscii: boolean;
  readonly colors: "none" | "256" | "true";
}

export interface Cell {
  readonly char: string;
  readonly color?: Color;
  readonly background?: Color;
}

const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

function cubeIndexOf(color: Color): number {
  const nearest = (channel: number): number =>
    CUBE_LEVELS.findIndex((level, index) => channel <= (level + (CUBE_LEVELS[index + 1] ?? 255)) / 2);
  return channelsOf(color).reduce((index, channel) => index * 6 + nearest(channel), 0) + 16;
}

const DARKEST = 0.34;

/** Bright enough for a dot to show on a black background. */
export function legible(color: Color): Color {
  const brightness = brightnessOf(color);
  return brightness >= DARKEST ? color : mix(color, WHITE, (DARKEST - brightness) / (1 - brightness));
}

const isStroke = ({ kind }: SeriesMark): boolean => kind === "line" || kind === "points";

const familyOf = (mark: SeriesMark): string => (isStroke(mark) ? mark.kind : "fill");

/** Bands and error bars are told apart by the line or the points that they belong to. */
const hasLook = (mark: Mark): mark is SeriesMark =>
  "series" in mark && mark.kind !== "band" && mark.kind !== "errors";

/** How one chart looks on one kind of terminal. */
export class Pen {
  readonly glyphs: Glyphs;
  readonly text: Typesetter;
  readonly hasColor: boolean;
  /** Patterns have no partial blocks, so where they are in use, every bar ends at a whole cell. */
  readonly hasPatterns: boolean;
  /** For lines, points and fills, each series' turn among those that would otherwise look alike. */
  readonly #turns = new Map<string, Map<Series, number>>();
  /** Without colour, the dots of a point would be lost among those of a line. */
  readonly #marksPoints: boolean;

  constructor(
    private readonly style: TextStyle,
    chart: Pick<Chart, "marks">,
  ) {
    this.glyphs = style.isAscii ? ASCII : UNICODE;
    this.text = new Typesetter(cellWidth, this.glyphs.ellipsis);
    this.hasColor = style.colors !== "none";
    this.#marksPoints = !this.hasColor && chart.marks.some(({ kind }) => kind === "line");
    for (const mark of chart.marks.filter(hasLook)) {
      const known = this.#turns.get(familyOf(mark)) ?? new Map<Series, number>();
      const turn = this.hasColor ? mark.series.variant : (known.get(mark.series) ?? known.size);
      this.#turns.set(familyOf(mark), known.set(mark.series, turn));
    }
    this.hasPatterns = [...(this.#turns.get("fill")?.values() ?? [])].some((turn) => turn > 0);
  }

  get isAscii(): boolean {
    return this.style.isAscii;
  }

  colorOf({ series: { color } }: SeriesMark): Color | undefined {
    // What is nearly black or white takes the text's own colour.
    return Math.abs(brightnessOf(color) - 0.5) > 0.42 ? undefined : legible(color);
  }

  /** The first of its kind, or of its colour, is drawn plainly: in dots, or in full blocks. */
  isPlain(mark: SeriesMark): boolean {
    if (mark.kind === "points" && (this.isAscii || this.#marksPoints)) return false;
    return this.#turnOf(mark) === 0;
  }

  symbolOf(mark: SeriesMark): string {
    const symbols = isStroke(mark) ? this.glyphs.markers : this.glyphs.fills;
    return symbols[this.#turnOf(mark) % symbols.length];
  }

  /** A row of cells as text, without its trailing spaces. */
  line(cells: readonly (Cell | undefined)[]): string {
    let text = "";
    let current = "";
    for (const cell of cells) {
      const codes = this.#code(38, cell?.color) + this.#code(48, cell?.background);
      if (codes !== current) text += `${current && "\x1b[0m"}${codes}`;
      current = codes;
      text += cell?.char ?? " ";
    }
    return current ? `${text}\x1b[0m` : text.trimEnd();
  }

  #turnOf(mark: SeriesMark): number {
    return this.#turns.get(familyOf(mark))?.get(mark.series) ?? 0;
  }

  #code(layer: number, color: Color | undefined): string {
    if (!this.hasColor || color === undefined) return "";
    const value =
      this.style.colors === "true" ? `2;${channelsOf(color).join(";")}` : `5;${cubeIndexOf(color)}`;
    return `\x1b[${layer};${value}m`;
  }
}
