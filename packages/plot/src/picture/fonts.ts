import { quoted } from "../errors.ts";
import { FONT_METRICS } from "../generated/font-metrics.ts";
import { once } from "../libraries.ts";
import { graphemesOf } from "../text/display.ts";
import { Typesetter } from "../text/typesetter.ts";
import { isEmoji, isInvisible } from "../text/width.ts";

export const FONT_FAMILY = "DejaVu Sans";

/** In ems, for the characters that another font must draw. */
const UNKNOWN_WIDTH = 1;
const EMOJI_WIDTH = 1.3;

interface FontMetrics {
  readonly unitsPerEm: number;
  /** The characters that the font has, as runs of consecutive code points. */
  readonly runs: readonly { readonly start: number; readonly advances: readonly number[] }[];
}

export class Face {
  readonly #metrics = once((): FontMetrics => JSON.parse(FONT_METRICS[this.fileName]));
  readonly #widths = new Map<string, number>();

  constructor(readonly fileName: string) {}

  has(char: string): boolean {
    return this.#advanceOf(char) !== undefined;
  }

  /** In ems. */
  widthOf(text: string): number {
    let width = 0;
    for (const grapheme of graphemesOf(text)) {
      if (isEmoji(grapheme)) width += EMOJI_WIDTH;
      else for (const char of grapheme) width += this.#widths.get(char) ?? this.#measure(char);
    }
    return width;
  }

  #advanceOf(char: string): number | undefined {
    const code = char.codePointAt(0) as number;
    const { unitsPerEm, runs } = this.#metrics();
    const run = runs.find(({ start, advances }) => code < start + advances.length);
    return run && run.start <= code ? run.advances[code - run.start] / unitsPerEm : undefined;
  }

  #measure(char: string): number {
    const width = this.#advanceOf(char) ?? (isInvisible(char) ? 0 : UNKNOWN_WIDTH);
    this.#widths.set(char, width);
    return width;
  }
}

export const REGULAR = new Face("DejaVuSans");
export const BOLD = new Face("DejaVuSans-Bold");

export class TextStyle extends Typesetter {
  readonly lineHeight: number;
  /** From the middle of a line down to its baseline. */
  readonly drop: number;

  constructor(
    readonly size: number,
    readonly face: Face,
    readonly color: string,
  ) {
    super((text) => face.widthOf(text) * size, "…");
    this.lineHeight = Math.ceil(size * 1.22);
    this.drop = size * 0.35;
  }
}

export const TITLE = new TextStyle(15, BOLD, "#1a1a1a");
export const SUBTITLE = new TextStyle(13, BOLD, "#1a1a1a");
export const PANEL_HEADING = new TextStyle(11, BOLD, "#1a1a1a");
export const HEADING = new TextStyle(12, REGULAR, "#1a1a1a");
export const LABEL = new TextStyle(11, REGULAR, "#444444");
export const FINE = new TextStyle(9, REGULAR, "#1a1a1a");

const MOST_LISTED = 10;

export function lackOf(format: string, chars: readonly string[]): string {
  return `the ${format}'s font, ${FONT_FAMILY}, lacks characters such as ${quoted(chars.slice(0, MOST_LISTED).join(""))}`;
}
