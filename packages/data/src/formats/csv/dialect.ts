/** What the start of a text table shows: its line ends, its comments and how its cells are divided. */
import { readDated } from "@rhaikit/dates";
import { readNumeral } from "../../cells/numbers.ts";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { countOf } from "../../core/text.ts";
import { type HashLine, restoreHashLines, takeFirstHashLine, takeHashLines } from "./comments.ts";
import { guessWidths } from "./fixed-width.ts";
import { Head } from "./head.ts";
import { SPACES, type Syntax } from "./splitter.ts";
import {
  chooseDelimiter,
  chooseQuoting,
  DELIMITERS,
  NO_DELIMITER,
  type QuotingHints,
  type Trial,
  tryOut,
} from "./syntax.ts";

/** Excel's first line that names the delimiter. */
const DECLARATION = /^"?sep=([^"\r\n])"?[,;\t ]*(?:[\r\n]|$)/i;

/** Whether spaces divide the cells of text that has no delimiter, as far as the file's name says. */
export type Spacing = "likely" | "possible" | "unlikely" | "aligned";

export interface Hints extends QuotingHints {
  readonly delimiter?: string | undefined;
  readonly widths?: readonly number[] | undefined;
  readonly comment?: string | undefined;
  readonly skip?: number | undefined;
  readonly spacing: Spacing;
}

export interface Dialect extends Syntax {
  readonly widths: readonly number[] | undefined;
  /** The text from the first record on that has been taken from the pieces. */
  readonly head: string;
  readonly firstLine: number;
  /** Whether the header was found in a comment. */
  readonly hasHeader: boolean;
  /** Whether the first rows start with `#`. */
  readonly hasHashRows: boolean;
}

type Division = Trial & { readonly widths?: readonly number[] };

/** Whether spaces divide even rows with a column of numbers, which are not one date or number as they stand. */
function hasSpacedNumbers({ records, share, width }: Trial): boolean {
  const body = records.slice(1).map(({ cells }) => cells);
  const isOneValue = (cells: readonly string[]) => readNumeral(cells.join(" ")) ?? readDated(cells.join(" "));
  const isNumbers = (_: unknown, column: number) => body.every((cells) => readNumeral(cells[column]));
  return (
    share === 1 && body.length > 0 && !body.every(isOneValue) && Array.from({ length: width }).some(isNumbers)
  );
}

function guessDivision(sample: string, base: Syntax, { spacing }: Hints): Division | undefined {
  const delimited = spacing === "aligned" ? undefined : chooseDelimiter(sample, base, DELIMITERS);
  if (delimited?.share === 1 || (delimited && spacing === "unlikely")) return delimited;
  // Columns that were lined up by hand mix tabs with spaces.
  const spaced = chooseDelimiter(sample, base, ["\t", SPACES]);
  const isEven = spaced?.share === 1 && spacing !== "aligned";
  const widths = spacing === "unlikely" ? undefined : guessWidths(sample, base);
  if (widths && (!isEven || spacing === "possible"))
    return { ...tryOut(sample, { ...base, delimiter: SPACES }), widths };
  if (spacing === "aligned" || (delimited && delimited.syntax.delimiter !== "\t")) return delimited;
  if (spacing === "likely") return spaced;
  if (!spaced || !hasSpacedNumbers(spaced)) return delimited;
  const areAllNumbers = spaced.records.slice(1).every(({ cells }) => cells.every(readNumeral));
  if (spacing === "possible" && areAllNumbers) return spaced;
  // Two cells may as well be one, as in "Room 12".
  if (spacing === "possible" && spaced.width > 2) {
    return { ...spaced, doubt: 'cells were split at spaces; `delimiter: ""` keeps each line whole' };
  }
  const doubt = 'the file was read as one column; if spaces divide its cells, give `delimiter: " "`';
  return spaced.width > 2 || spacing === "possible" ? { ...tryOut(sample, base), doubt } : undefined;
}

function divisionOf(sample: string, base: Syntax, hints: Hints): Division | undefined {
  if (hints.widths) return { ...tryOut(sample, base), widths: hints.widths };
  const { delimiter } = hints;
  const found: Division | undefined = delimiter
    ? tryOut(sample, { ...base, delimiter })
    : guessDivision(sample, base, hints);
  return found && !found.widths ? chooseQuoting(sample, found, hints) : found;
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

function takeComments(head: Head, hints: Hints, report: Report): HashLine[] {
  if (hints.comment !== undefined) return [];
  const delimiters = hints.delimiter ? [hints.delimiter] : DELIMITERS;
  return hints.skip === undefined
    ? takeHashLines(head, delimiters, report)
    : takeFirstHashLine(head, delimiters);
}

export function detectDialect(pieces: Iterator<string>, given: Hints, report: Report): Dialect {
  const head = new Head(pieces, report.limits.cellBytes);
  const { newline } = head;
  const declared = DECLARATION.exec(head.text)?.[1];
  if (declared !== undefined) head.dropLine();
  const hints = { ...given, delimiter: given.delimiter ?? declared };
  while (head.line <= (hints.skip ?? 0) && head.peek() !== undefined) {
    head.dropLine();
    report.job.tick(1);
  }
  const hashLines = takeComments(head, hints, report);

  const sample = head.sample();
  const evidence = /\S/.test(sample) ? sample : hashLines.map(({ text }) => text + newline).join("");
  const { quote = '"', comment = "" } = hints;
  const base = { delimiter: NO_DELIMITER, quote, escape: hints.escape ?? "", comment, newline };
  const division = divisionOf(evidence, base, hints);
  if (!division && hints.spacing === "aligned") {
    throw report.error("no columns line up in the text; give `widths`", `line ${head.line}`);
  }
  if (!division) warnIfDelimited(sample.split(newline), head.line, report);
  if (division?.doubt) report.warn("delimiter", division.doubt, `line ${head.line}`);

  const { syntax, records } = division ?? tryOut(sample, base);
  const around = { below: evidence === sample ? records : [], syntax, keepsAll: hints.skip !== undefined };
  const { lines, hasHeader, hasRows } = restoreHashLines(hashLines, around, report);
  const restored = lines.map(
    ({ text, line }, at) => text + newline.repeat((lines[at + 1] ?? head).line - line),
  );
  return {
    ...syntax,
    widths: division?.widths,
    head: restored.join("") + head.text,
    firstLine: (lines[0] ?? head).line,
    hasHeader,
    hasHashRows: hasRows && !hasHeader,
  };
}
