/** Splits delimited text into records. papaparse cuts the cells; this mends what it would misread. */
import type { ParseResult } from "papaparse";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { papaparse } from "../../core/libraries.ts";
import { countOf, regexEscaped, restOfLine } from "../../core/text.ts";
import type { GridRow } from "../../grid/grid.ts";
import { withoutStandIns, withStandIns } from "./escapes.ts";

/** As a delimiter, it stands for any run of spaces and tabs. */
export const SPACES = " ";

export interface Syntax {
  readonly delimiter: string;
  /** Empty if cells are never quoted. */
  readonly quote: string;
  /** What protects the next character. Empty if quotes are only doubled. */
  readonly escape: string;
  /** What starts a line that is skipped wherever it is. Empty for none. */
  readonly comment: string;
  readonly newline: "\n" | "\r";
}

const QUOTE_ADVICE = 'if quotes are ordinary text in this file, give `quote: ""`';
/** No well-formed text has a lone surrogate, so one can stand in for another character. */
const STAND_IN = "\udfff";
/** Takes a comment's place, so that lines keep their numbers. */
const COMMENT_LINE = "\udffe";
/** Ctrl-Z, which `copy` on Windows still puts at the end of a file. */
const DOS_END = "\x1a";
/** Excel's way to keep a leading zero. */
const TEXT_FORMULA = /^="([^"]*)"$/;

export class Cutter {
  /** Matches up to a cell's opening quote, or else a comment, or a run of the spaces that divide cells. */
  readonly #landmark: RegExp;
  readonly #hazard: RegExp;

  constructor(private readonly syntax: Syntax) {
    const quote = syntax.quote ? regexEscaped(syntax.quote) : "(?!)";
    const padding = syntax.delimiter === "\t" ? "[ \u00a0]" : "[ \t\u00a0]";
    const start = `(?<=^|${syntax.newline}|${regexEscaped(syntax.delimiter)})`;
    const marker = syntax.comment ? regexEscaped(syntax.comment) : "";
    const comment = marker ? `|(?<=^|${syntax.newline})(${marker}[^${syntax.newline}]*)` : "";
    const orMarker = marker && `|${marker}`;
    if (syntax.delimiter === SPACES) {
      this.#landmark = new RegExp(`(?<=^|\\s)(${quote})${comment}|[ \t]+`, "g");
      this.#hazard = new RegExp(`[ \t]${orMarker}`);
    } else {
      this.#landmark = new RegExp(`${start}${padding}*(${quote})${comment}`, "g");
      this.#hazard = new RegExp(`${padding}${quote}|\r${quote}\r?\n${orMarker}`);
    }
  }

  /** Removes comments and the spaces that would hide an opening quote, and guards a CR that ends a quoted cell. */
  tidy(text: string): string {
    if (!this.#hazard.test(text)) return text;
    const landmark = this.#landmark;
    let tidied = "";
    let done = 0;
    for (let match = landmark.exec(text); match; match = landmark.exec(text)) {
      tidied += text.slice(done, match.index);
      const after = landmark.lastIndex;
      if (match[1]) {
        done = this.#endOfCell(text, after);
        tidied += this.#guarded(text.slice(after - 1, done));
      } else if (match[2]) {
        done = after;
        tidied += COMMENT_LINE;
      } else {
        done = after;
        const startsLine = match.index === 0 || text[match.index - 1] === this.syntax.newline;
        if (!startsLine && !/[\r\n]/.test(text[after] ?? "\n")) tidied += SPACES;
      }
      landmark.lastIndex = done;
    }
    return tidied + text.slice(done);
  }

  /** Just past the closing quote, or the end of the text if that quote is in the next piece. */
  #endOfCell(text: string, from: number): number {
    const { quote } = this.syntax;
    let at = text.indexOf(quote, from);
    while (at >= 0 && text[at + 1] === quote) at = text.indexOf(quote, at + 2);
    return at < 0 ? text.length : at + 1;
  }

  #guarded(cell: string): string {
    const { quote, newline } = this.syntax;
    return newline === "\n" && cell.endsWith(`\r${quote}`) ? cell.slice(0, -2) + STAND_IN + quote : cell;
  }

  /** Cuts tidied text. Unless it `isWhole`, a last record with no line end is left for later. */
  cut(text: string, isWhole: boolean): ParseResult<string[]> {
    const { delimiter, quote, newline } = this.syntax;
    const parser = new (papaparse().Parser)({
      delimiter,
      newline,
      quoteChar: quote || '"',
      fastMode: !quote,
    });
    return parser.parse(text, 0, !isWhole);
  }
}

/** The records of `pieces`, a batch for each. The text starts at line `firstLine` of its file. */
export function* splitRecords(
  pieces: Iterable<string>,
  syntax: Syntax,
  firstLine: number,
  report: Report,
): Generator<GridRow[]> {
  const { newline } = syntax;
  const cutter = new Cutter(syntax);
  let line = firstLine;
  let pending = "";

  const lineAt = (text: string, offset: number, from: number) =>
    `line ${from + countOf(text.slice(0, offset), newline)}`;

  /** Takes the whole records from `pending`. */
  function* drain(): Generator<GridRow[]> {
    const end = pending.lastIndexOf(newline) + 1;
    const text = cutter.tidy(pending.slice(0, end));
    const { data, errors, meta } = cutter.cut(text, false);
    const [error] = errors;
    const start = line;
    const rows = rowsOf(error ? data.slice(0, error.row) : data, text.slice(0, meta.cursor));
    pending = text.slice(meta.cursor) + pending.slice(end);
    yield rows;
    if (!error) return;
    const opening = (error.index ?? 1) - 1;
    const message = `the quoted cell ${quoted(restOfLine(text, opening))} has text after its closing quote, or lacks one`;
    const hasEscapes = restOfLine(text, opening).includes(`\\${syntax.quote}`);
    const advice = hasEscapes ? 'if a backslash protects a quote, give `escape: "\\\\"`' : QUOTE_ADVICE;
    throw report.error(`${message}; ${advice}`, lineAt(text, opening, start));
  }

  function rowsOf(records: string[][], text: string): GridRow[] {
    const hasLongCells = text.length * 3 > report.limits.cellBytes;
    const hasInnerBreaks = syntax.escape !== "" || countOf(text, newline) !== records.length;
    const needsMending = text.includes(STAND_IN) || text.includes('="');
    const rows = records.map((cells) => {
      const last = cells.length - 1;
      if (last >= report.limits.columns) {
        report.checkColumns(cells.findLastIndex(Boolean) + 1, `line ${line}`);
      }
      if (hasLongCells) for (const cell of cells) report.checkCell(cell, `line ${line}`);
      if (newline === "\n" && cells[last].endsWith("\r")) cells[last] = cells[last].slice(0, -1);
      const unescaped = syntax.escape ? cells.map((cell) => withoutStandIns(cell, syntax)) : cells;
      const row = { line, cells: needsMending ? unescaped.map(mended) : unescaped };
      const breaks = hasInnerBreaks ? countOf(unescaped.join(""), newline) : 0;
      if (breaks > 0) warnIfMerged({ line, cells }, syntax, report);
      line += breaks + 1;
      return row;
    });
    return syntax.comment ? rows.filter(({ cells }) => cells[0] !== COMMENT_LINE) : rows;
  }

  /** Refuses a record that has passed a limit before it has ended. */
  function checkUnfinished(): void {
    if (pending.length <= report.limits.cellBytes) return;
    const { data, errors } = cutter.cut(pending, true);
    report.checkColumns(data[0].length, `line ${line}`);
    const advice = errors.length > 0 ? `; a quote may never close: ${QUOTE_ADVICE}` : "";
    for (const cell of data[0]) report.checkCell(cell, `line ${line}`, advice);
  }

  // A record longer than a piece is tried again only once it has doubled, which keeps the work linear.
  let retryAt = 0;
  for (const piece of withStandIns(pieces, syntax)) {
    pending += piece;
    if (pending.length < retryAt) continue;
    yield* drain();
    checkUnfinished();
    retryAt = pending.length * 2;
  }
  if (pending.endsWith(DOS_END)) pending = pending.slice(0, -1);
  if (pending !== "" && !pending.endsWith(newline)) pending += newline;
  yield* drain();
  if (pending === "") return;
  const opening = (cutter.cut(pending, true).errors[0]?.index ?? 1) - 1;
  const message = `the quote that opens ${quoted(restOfLine(pending, opening))} never closes`;
  throw report.error(`${message}; ${QUOTE_ADVICE}`, lineAt(pending, opening, line));
}

/** Two stray quotes make one cell of all between them. The sign of it is that each line is a whole row. */
function warnIfMerged({ line, cells }: GridRow, { delimiter, newline }: Syntax, report: Report): void {
  const lines = cells.join(delimiter).split(newline);
  if (cells.length < 2 || lines.length < 2) return;
  if (lines.some((each) => countOf(each, delimiter) !== cells.length - 1)) return;
  const message = `quotes make one row of ${lines.length} lines, each of which would be a row by itself`;
  report.warn("merged", `${message}; ${QUOTE_ADVICE}`, `line ${line}`);
}

function mended(cell: string): string {
  // The stand-in is also the second half of some emoji.
  const restored = cell.endsWith(STAND_IN) ? cell.replace(/\p{Surrogate}$/u, "\r") : cell;
  return TEXT_FORMULA.exec(restored.trim())?.[1] ?? restored;
}
