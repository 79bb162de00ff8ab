import { countOf, endsLinesWithCr } from "../../core/text.ts";
import { SAMPLE_ROWS } from "../../grid/grid.ts";
import type { Syntax } from "./splitter.ts";

/** The sample stops here, even if it has fewer records than it wants. */
const SAMPLE_CHARS = 1024 * 1024;

/** The text's first lines, with more on demand. */
export class Head {
  text = "";
  line = 1;
  isAll = false;
  readonly newline: Syntax["newline"];

  constructor(
    private readonly pieces: Iterator<string>,
    private readonly longestLine: number,
  ) {
    while (!this.text.includes("\n") && this.text.length < SAMPLE_CHARS && this.#readMore());
    // A file with CR between its records may still have LF inside quotes, and at its very end.
    const outside = this.text.replace(/"[^"]*(?:"|$)/g, "").replace(/(?<!\r)\n$/, "");
    const usesCr = endsLinesWithCr(this.text) || (endsLinesWithCr(outside) && /\r[^\r]/.test(outside));
    this.newline = usesCr ? "\r" : "\n";
  }

  /** The next line without its line end, or undefined after the last. */
  peek(): string | undefined {
    let end = this.text.indexOf(this.newline);
    while (end < 0 && this.text.length < this.longestLine && this.#readMore(this.text.length + 1)) {
      end = this.text.indexOf(this.newline);
    }
    return this.text === "" ? undefined : this.text.slice(0, end < 0 ? undefined : end).trimEnd();
  }

  dropLine(): void {
    for (;;) {
      const end = this.text.indexOf(this.newline);
      this.text = end < 0 ? "" : this.text.slice(end + 1);
      if (end >= 0 || !this.#readMore()) break;
    }
    this.line++;
  }

  /** Whole lines, enough for a sample of records. */
  sample(): string {
    this.peek();
    while (
      this.text.length < SAMPLE_CHARS &&
      countOf(this.text, this.newline) <= SAMPLE_ROWS &&
      this.#readMore()
    );
    const end = this.text.lastIndexOf(this.newline);
    return this.isAll || end < 0 ? this.text + this.newline : this.text.slice(0, end + 1);
  }

  #readMore(least = 1): boolean {
    const before = this.text.length;
    while (!this.isAll && this.text.length - before < least) {
      const next = this.pieces.next();
      if (next.done) this.isAll = true;
      else this.text += next.value;
    }
    return this.text.length > before;
  }
}
