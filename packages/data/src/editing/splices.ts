import type { Datum } from "../core/datum.ts";
import type { Report } from "../core/job.ts";
import type { KeyPath } from "../core/key-path.ts";
import { lineStartAt, newlineOf } from "../core/text.ts";

/** Changes to a text, each given by offsets in the text as it was. The text ends in a line end. */
export class Splices {
  readonly #newline: string;
  readonly #all: { start: number; end: number; added: string }[] = [];

  constructor(readonly text: string) {
    this.#newline = newlineOf(text);
  }

  /** Each line feed in `added` becomes the text's own line end. */
  replace(start: number, end: number, added: string): void {
    this.#all.push({ start, end, added: added.replaceAll("\n", this.#newline) });
  }

  /** Insertions at one offset keep their order. */
  insert(offset: number, added: string): void {
    this.replace(offset, offset, added);
  }

  removeLines(start: number, end: number): void {
    this.replace(lineStartAt(this.text, start), this.nextLine(end), "");
  }

  nextLine(offset: number): number {
    return this.text.indexOf("\n", offset) + 1 || this.text.length;
  }

  /** The spaces before `offset`, if it is the first thing on its line. */
  marginBefore(offset: number): string | undefined {
    let start = offset;
    while (this.text[start - 1] === " " || this.text[start - 1] === "\t") start--;
    return start === 0 || this.text[start - 1] === "\n" ? this.text.slice(start, offset) : undefined;
  }

  /** The spaces that start the line of `offset`. */
  marginOfLine(offset: number): string {
    const start = lineStartAt(this.text, offset);
    return this.text.slice(start, this.skip(/[ \t]*/y, start));
  }

  /** Where a sticky pattern's match at `offset` ends. */
  skip(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    return pattern.test(this.text) ? pattern.lastIndex : offset;
  }

  /** Removals may overlap. */
  result(): string {
    let done = 0;
    const parts = this.#all
      .toSorted((a, b) => a.start - b.start)
      .map(({ start, end, added }) => {
        const part = this.text.slice(done, Math.max(start, done)) + added;
        done = Math.max(done, end);
        return part;
      });
    return parts.join("") + this.text.slice(done);
  }
}

export const indented = (lines: string, margin: string): string =>
  lines.replace(/^(?=[^\n])|(?<=\n)(?=[^\n])/g, margin);

export interface Change {
  readonly before: Datum;
  readonly after: Datum;
  /** Present if one value is being set. What refers to that value, as a YAML alias does, then follows it. */
  readonly path?: KeyPath;
  /** Asks for the spellings that no neighbouring line can change the meaning of. */
  readonly isCautious?: boolean;
}

export interface Editor {
  /** `original` is the text from which this one was made, if it was. */
  parse(text: string, report: Report, original?: string): Datum;
  patch(splices: Splices, change: Change, report: Report): void;
  /** Whether a value that is set may show at other paths too. */
  readonly sharesValues?: boolean;
}
