/** Text whose columns are told by their positions. Positions count characters, not UTF-16 units. */
import { readDated } from "@rhaikit/dates";
import { quoted } from "../../core/errors.ts";
import type { Report } from "../../core/job.ts";
import { type GridRow, isFilled } from "../../grid/grid.ts";
import type { Syntax } from "./splitter.ts";

/** A longer line is not laid out for the eye. */
const LONGEST_ALIGNED = 4096;

interface Span {
  readonly start: number;
  readonly end: number;
}

type Line = readonly string[];

const isRule = (text: string): boolean => /^[\s+]*[-=]{3}[-=\s+]*$/.test(text);

const hasGutter = (text: string): boolean => /\S\s{2,}\S|^\s{2,}\S+\s\S/.test(text);

const textIn = (line: Line, { start, end }: Span): string => line.slice(start, end).join("").trim();

/** The runs of positions where some line has ink. */
function inkedSpans(lines: readonly Line[]): Span[] {
  const width = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const ink = Array.from({ length: width }, (_, at) =>
    lines.some((line) => isFilled(line[at] ?? "")) ? "x" : " ",
  );
  return Array.from(ink.join("").matchAll(/x+/g), ({ 0: run, index }) => ({
    start: index,
    end: index + run.length,
  }));
}

/** Whether two neighbouring runs are one column, as the words of "New Town" are. */
function belongTogether(left: Span, right: Span, [header, ...body]: readonly Line[]): boolean {
  const cellsIn = (span: Span) => body.map((line) => textIn(line, span)).filter(Boolean);
  const isNamed = (span: Span) => textIn(header, span) !== "";
  const [lefts, rights] = [cellsIn(left), cellsIn(right)];
  // Numbers that are set to the right, under a name that is set to the left.
  if (lefts.length === 0 && !isNamed(right)) return true;
  if (right.start - left.end > 1) return false;
  if (!isNamed(left) || !isNamed(right) || lefts.length === 0 || rights.length === 0) return true;
  if (cellsIn({ start: left.start, end: right.end }).every(readDated)) return true;
  const areFigures = (cells: string[]) => cells.every((cell) => /^[-+]?\d\S*$/.test(cell));
  return !areFigures(lefts) && !areFigures(rights);
}

/** The widths of two or more columns, if the sample's lines leave the same positions blank. */
export function guessWidths(sample: string, { newline }: Syntax): number[] | undefined {
  const filled = sample.split(newline).filter((text) => isFilled(text) && !isRule(text));
  // Titles and notes run across the columns, and have no gutters of their own.
  const aligned = filled.filter(hasGutter);
  const isLaidOut = aligned.length >= 2 && aligned.length * 2 >= filled.length && !sample.includes("\t");
  if (!isLaidOut || aligned.some((text) => text.length > LONGEST_ALIGNED)) return undefined;

  const lines = filled
    .slice(filled.findIndex(hasGutter), filled.findLastIndex(hasGutter) + 1)
    .map((text) => [...text]);
  const spans: Span[] = [];
  for (const span of inkedSpans(lines)) {
    const last = spans.at(-1);
    if (last && belongTogether(last, span, lines))
      spans[spans.length - 1] = { start: last.start, end: span.end };
    else spans.push(span);
  }
  if (spans.length < 2) return undefined;
  const cuts = [0, ...spans.slice(1).map((span, at) => cutBetween(spans[at], span, lines))];
  return cuts.map((cut, at) => (cuts[at + 1] ?? spans[at].end) - cut);
}

/** A column that is set to the right grows to the left, so the gutter before it is its own. */
function cutBetween(left: Span, right: Span, lines: readonly Line[]): number {
  const isSetRight = lines.every((line) => textIn(line, right) === "" || isFilled(line[right.end - 1] ?? ""));
  const isSetLeft = lines.every((line) => textIn(line, right) === "" || isFilled(line[right.start]));
  return isSetRight && !isSetLeft ? left.end + 1 : right.start;
}

function* linesOf(pieces: Iterable<string>, { newline }: Syntax, report: Report): Generator<string[]> {
  let pending = "";
  for (const piece of pieces) {
    const lines = piece.split(newline);
    lines[0] = pending + lines[0];
    pending = lines.pop() as string;
    report.checkCell(pending);
    yield lines;
  }
  if (pending !== "") yield [pending];
}

export interface FixedLayout extends Syntax {
  /** The last column takes the rest of its line. */
  readonly widths: readonly number[];
  readonly isGuessed: boolean;
  readonly firstLine: number;
}

export function* splitFixedWidth(
  pieces: Iterable<string>,
  layout: FixedLayout,
  report: Report,
): Generator<GridRow[]> {
  const { widths, isGuessed, comment } = layout;
  let offset = 0;
  const starts = widths.map((width) => {
    offset += width;
    return offset - width;
  });

  function rowOf(text: string, line: number): GridRow {
    const chars = [...text.trimEnd()];
    const cutsWord =
      isGuessed && starts.some((at) => isFilled(chars[at - 1] ?? "") && isFilled(chars[at] ?? ""));
    if (cutsWord && !hasGutter(text)) return { line, cells: [text] };
    if (cutsWord) {
      const message = `${quoted(text)} does not keep to the columns of the lines above it`;
      throw report.error(`${message}; give \`widths\` or \`delimiter\``, `line ${line}`);
    }
    return {
      line,
      cells: starts.map((start, at) =>
        chars
          .slice(start, starts[at + 1])
          .join("")
          .trim(),
      ),
    };
  }

  let line = layout.firstLine - 1;
  for (const lines of linesOf(pieces, layout, report)) {
    yield lines.flatMap((text) => {
      line++;
      return isRule(text) || (comment !== "" && text.startsWith(comment)) ? [] : rowOf(text, line);
    });
  }
}
