/** Splits delimited text into records. papaparse cuts the cells; this mends what it would misread. */
import type { ParseResult } from "papaparse";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { papaparse } from "../../core/libraries.ts";
import { countOf, restOfLine } from "../../core/text.ts";
import type { GridRow } from "../../grid/grid.ts";

/** As a delimiter, it stands for any run of spaces and tabs. */
export const SPACES = " ";

export interface Syntax {
  readonly delimiter: string;
  /** Empty if cells are never quoted. */
  readonly quote: string;
  readonly newline: "\n" | "\r";
}

const QUOTE_ADVICE = 'if quotes are ordinary text in this file, give `quote: ""`';
/** No well-formed text has a lone surrogate, so one can stand in for another character. */
const STAND_IN = "\udfff";
/** Ctrl-Z, which `copy` on Windows still puts at the end of a file. */
const DOS_END = "\x1a";
/** Excel's way to keep a leading zero. */
const TEXT_FORMULA = /^="([^"]*)"$/;

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/-]/g, "\\$&");

export class Cutter {
  /** Matches up to a cell's opening quote, or else a run of the spaces that divide cells. */
  readonly #landmark: RegExp;
  readonly #hazard: RegExp;

  constructor(private readonly syntax: Syntax) {
    const quote = syntax.quote ? escaped(syntax.quote) : "(?!)";
    const padding = syntax.delimiter === "\t" ? "[ \u00a0]" : "[ \t\u00a0]";
    const start = `(?<=^|${syntax.newline}|${escaped(syntax.delimiter)})`;
    if (syntax.delimiter === SPACES) {
      this.#landmark = new RegExp(`(?<=^|\\s)(${quote})|[ \t]+`, "g");
      this.#hazard = /[ \t]/;
    } else {
      this.#landmark = new RegExp(`${start}${padding}*(${quote})`, "g");
      this.#hazard = new RegExp(`${padding}${quote}|\r${quote}\r?\n`);
    }
  }

  /** Removes the spaces that would hide an opening quote, and guards a CR that ends a quoted cell. */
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
    throw report.error(`${message}; ${QUOTE_ADVICE}`, lineAt(text, opening, start));
  }

  function rowsOf(records: string[][], text: string): GridRow[] {
    const hasLongCells = text.length * 3 > report.limits.cellBytes;
    const hasInnerBreaks = countOf(text, newline) !== records.length;
    const needsMending = text.includes(STAND_IN) || text.includes('="');
    return records.map((cells) => {
      const last = cells.length - 1;
      if (last >= report.limits.columns) {
        report.checkColumns(cells.findLastIndex(Boolean) + 1, `line ${line}`);
      }
      if (hasLongCells) for (const cell of cells) report.checkCell(cell, `line ${line}`);
      if (newline === "\n" && cells[last].endsWith("\r")) cells[last] = cells[last].slice(0, -1);
      const row = { line, cells: needsMending ? cells.map(mended) : cells };
      line += hasInnerBreaks ? cells.reduce((lines, cell) => lines + countOf(cell, newline), 1) : 1;
      return row;
    });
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
  for (const piece of pieces) {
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

function mended(cell: string): string {
  // The stand-in is also the second half of some emoji.
  const restored = cell.endsWith(STAND_IN) ? cell.replace(/\p{Surrogate}$/u, "\r") : cell;
  return TEXT_FORMULA.exec(restored.trim())?.[1] ?? restored;
}
