/** What the start of delimited text shows: its line ends, its comments and its delimiter. */
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { countOf, endsLinesWithCr } from "../../core/text.ts";
import { commonest, type GridRow, isFilled } from "../../grid/grid.ts";
import { roleOf, SAMPLE_ROWS } from "../../grid/layout.ts";
import { Cutter, SPACES, type Syntax } from "./splitter.ts";

const DELIMITERS = ["\t", ";", "|", ","];
/** The sample stops here, even if it has fewer records than it wants. */
const SAMPLE_CHARS = 1024 * 1024;
/** Excel's first line that names the delimiter. */
const DECLARATION = /^"?sep=([^"\r\n])"?[,;\t ]*(?:[\r\n]|$)/i;

/** Stands for "one column": the ASCII unit separator, which text does not have. */
export const NO_DELIMITER = "\x1f";

export interface Hints {
  readonly delimiter?: string | undefined;
  readonly quote?: string | undefined;
  readonly skip?: number | undefined;
  /** Whether text with no delimiter is split at spaces. */
  readonly maySplitAtSpaces: boolean;
}

export interface Dialect extends Syntax {
  /** The text from the first record on that has been taken from the pieces. */
  readonly head: string;
  readonly firstLine: number;
  /** Whether the header was found in a comment. */
  readonly hasHeader: boolean;
}

/** The text's first lines, with more on demand. */
class Head {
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

function recordsOf(sample: string, syntax: Syntax): GridRow[] {
  const cutter = new Cutter(syntax);
  const { data } = cutter.cut(cutter.tidy(sample), true);
  const isRecord = (cells: string[]) => cells.some(isFilled);
  return data
    .filter(isRecord)
    .slice(0, SAMPLE_ROWS)
    .map((cells) => ({ line: 0, cells }));
}

/** The delimiter under which the most records have one number of cells, two or more. */
function chooseDelimiter(sample: string, syntax: Omit<Syntax, "delimiter">, choices: readonly string[]) {
  let best: { delimiter: string; share: number } | undefined;
  for (const delimiter of choices.filter((choice) => choice === SPACES || sample.includes(choice))) {
    const counts = recordsOf(sample, { ...syntax, delimiter }).map(({ cells }) => cells.length);
    const { value, count } = commonest(counts);
    const share = count / counts.length;
    if (value >= 2 && share > (best?.share ?? 0)) best = { delimiter, share };
  }
  return best?.delimiter;
}

function guessDelimiter(sample: string, syntax: Omit<Syntax, "delimiter">, hints: Hints): string | undefined {
  const found = chooseDelimiter(sample, syntax, DELIMITERS);
  if (!hints.maySplitAtSpaces || (found && found !== "\t")) return found;
  // Columns that were lined up by hand mix tabs with spaces.
  return chooseDelimiter(sample, syntax, ["\t", SPACES]);
}

/** Two lines in a row that split alike may be a small table under a long preamble. */
function warnIfDelimited(lines: readonly string[], firstLine: number, report: Report): void {
  const unquoted = lines.map((line) => line.replace(/"[^"]*"/g, ""));
  for (const delimiter of DELIMITERS) {
    const counts = unquoted.map((line) => countOf(line, delimiter));
    const index = counts.findIndex((count, at) => count > 0 && count === counts[at + 1]);
    if (index < 0) continue;
    const message = `the file was read as one column, though ${quoted(lines[index].trim())} has ${quoted(delimiter)}`;
    report.warn(
      "delimiter",
      `${message}; if it has more, give \`skip\` or \`delimiter\``,
      `line ${firstLine + index}`,
    );
  }
}

function isComment(line: string, delimiters: readonly string[]): boolean {
  return (
    line.startsWith("#") &&
    !delimiters.some((delimiter) => delimiter !== SPACES && line.startsWith(delimiter, 1))
  );
}

/** A comment as a header. `# of items` is a name as it stands. */
const uncommented = (line: string): string => line.replace(/^#(?! of )[# ]*/, "");

interface Comment {
  readonly text: string;
  readonly line: number;
}

/** Drops the leading comments, and the blank lines among them, and gives the last. */
function dropComments(head: Head, delimiters: readonly string[], report: Report): Comment | undefined {
  let last: Comment | undefined;
  for (let text = head.peek(); text === "" || (text && isComment(text, delimiters)); text = head.peek()) {
    if (text !== "") last = { text, line: head.line };
    head.dropLine();
    report.job.tick(1);
  }
  return last;
}

export function detectDialect(pieces: Iterator<string>, hints: Hints, report: Report): Dialect {
  const head = new Head(pieces, report.limits.cellBytes);
  const { newline } = head;
  const { quote = '"', skip } = hints;
  const declared = DECLARATION.exec(head.text)?.[1];
  if (declared !== undefined) head.dropLine();
  while (head.line <= (skip ?? 0) && head.peek() !== undefined) {
    head.dropLine();
    report.job.tick(1);
  }
  const known = hints.delimiter ?? declared;
  const choices = known ? [known] : DELIMITERS;
  const comment = skip === undefined ? dropComments(head, choices, report) : undefined;

  const sample = head.sample();
  const base = { quote, newline };
  const found = known ?? guessDelimiter(sample, base, hints);
  if (!found) warnIfDelimited(sample.split(newline), head.line, report);
  const syntax = { ...base, delimiter: found ?? NO_DELIMITER };
  const dialect = { ...syntax, head: head.text, firstLine: head.line, hasHeader: false };

  if (skip !== undefined && isComment(sample, choices)) {
    const end = sample.indexOf(newline);
    const role = roleOfComment(sample.slice(0, end), sample.slice(end + 1), syntax);
    return role === "header" ? { ...dialect, head: uncommented(head.text) } : dialect;
  }
  const role = comment && roleOfComment(comment.text, sample, syntax);
  if (comment && role === "header") {
    const text = uncommented(comment.text) + newline.repeat(head.line - comment.line) + head.text;
    return { ...dialect, head: text, firstLine: comment.line, hasHeader: true };
  }
  if (comment && role === "unsure") {
    const advice = `if it belongs to the table, give \`skip: ${comment.line - 1}\``;
    report.warn(
      "comment",
      `${quoted(comment.text)} was skipped as a comment; ${advice}`,
      `line ${comment.line}`,
    );
  }
  return dialect;
}

/** A comment with as many cells as the record below it is the header, if that record is data. */
function roleOfComment(comment: string, below: string, syntax: Syntax): "header" | "comment" | "unsure" {
  const [own] = recordsOf(uncommented(comment) + syntax.newline, syntax);
  const [first, ...rest] = recordsOf(below, syntax);
  if (!own || !first || own.cells.length !== first.cells.length) return "comment";
  const role = roleOf(first, rest);
  if (role === "data") return "header";
  return role === "names" ? "comment" : "unsure";
}
