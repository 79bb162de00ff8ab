import { largest } from "../numbers.ts";
import { displayText, graphemesOf, LONGEST_LABEL } from "./display.ts";

/** Fits text into a width, whether that is in pixels or in a terminal's cells. */
export class Typesetter {
  constructor(
    readonly widthOf: (text: string) => number,
    private readonly ellipsis: string,
  ) {}

  widest(texts: readonly string[]): number {
    return largest(texts.map((text) => this.widthOf(text)));
  }

  /** Cuts from the middle, because long labels often differ only at the end. */
  shorten(text: string, width: number): string {
    if (this.widthOf(text) <= width) return text;
    const graphemes = graphemesOf(text);
    const room = width - this.widthOf(this.ellipsis);
    if (room < 1) return graphemes.slice(0, this.#countFitting(graphemes, width)).join("");
    const tailLength = this.#countFitting(graphemes.toReversed(), room / 3);
    const tail = graphemes.slice(graphemes.length - tailLength).join("");
    const head = graphemes.slice(0, this.#countFitting(graphemes, room - this.widthOf(tail))).join("");
    return head.trimEnd() + this.ellipsis + tail.trimStart();
  }

  /** Breaks at spaces and after punctuation. A word that is too long overflows its line. */
  breakWords(text: string, width: number): string[] {
    const lines: string[] = [];
    let line = "";
    for (const word of text.split(/(?<= |\p{L}[-_/]|\p{Script=Han}(?=\p{L}))/u)) {
      if (line !== "" && this.widthOf((line + word).trimEnd()) > width) {
        lines.push(line);
        line = "";
      }
      line += word;
    }
    return [...lines, line];
  }

  /** A user's text, with its own line breaks, in at most `mostLines` lines that all fit. */
  paragraph(text: string, width: number, mostLines: number): string[] {
    const lines = text
      .trim()
      .slice(0, LONGEST_LABEL + 1)
      .split("\n")
      .flatMap((line) => this.breakWords(`${displayText(line)} `, width))
      .flatMap((line) => this.#breakAnywhere(line, width))
      .filter((line) => line.trim() !== "");

    if (lines.length > mostLines) lines.push(lines.splice(mostLines - 1).join(""));
    return lines.map((line) => this.shorten(line.trim(), width));
  }

  #breakAnywhere(line: string, width: number): string[] {
    if (this.widthOf(line.trimEnd()) <= width) return [line];
    const graphemes = graphemesOf(line);
    const pieces: string[] = [];
    while (graphemes.length > 0) {
      pieces.push(graphemes.splice(0, Math.max(1, this.#countFitting(graphemes, width))).join(""));
    }
    return pieces;
  }

  #countFitting(graphemes: readonly string[], width: number): number {
    let used = 0;
    const first = graphemes.findIndex((grapheme) => {
      used += this.widthOf(grapheme);
      return used > width;
    });
    return first === -1 ? graphemes.length : first;
  }
}
