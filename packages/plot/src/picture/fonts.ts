import type { Font } from "fontkitten";
import { fontFile, fontkitten, once } from "../libraries.ts";
import { graphemesOf } from "../text/display.ts";
import { Typesetter } from "../text/typesetter.ts";
import { isEmoji, isInvisible } from "../text/width.ts";

export const FONT_FAMILY = "DejaVu Sans";

/** In ems, for the characters that another font must draw. */
const UNKNOWN_WIDTH = 1;
const EMOJI_WIDTH = 1.3;

export class Face {
  readonly #font = once(() => {
    const bytes = process.getBuiltinModule("node:fs").readFileSync(fontFile(this.fileName));
    return fontkitten().create(bytes) as Font;
  });
  readonly #widths = new Map<string, number>();

  constructor(readonly fileName: string) {}

  has(char: string): boolean {
    return this.#font().hasGlyphForCodePoint(char.codePointAt(0) as number);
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

  #measure(char: string): number {
    const font = this.#font();
    let width = isInvisible(char) ? 0 : UNKNOWN_WIDTH;
    if (this.has(char))
      width = font.glyphForCodePoint(char.codePointAt(0) as number).advanceWidth / font.unitsPerEm;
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
export const HEADING = new TextStyle(12, REGULAR, "#1a1a1a");
export const LABEL = new TextStyle(11, REGULAR, "#444444");
