import type { Datum } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { countOf, endsLinesWithCr, isCodeFence } from "../../core/text.ts";
import { checkSize, prepend } from "../../io/source.ts";
import { JsonParser } from "./parse.ts";

export interface JsonLine {
  readonly line: number;
  readonly value: Datum;
}

function* linesOf(pieces: Iterable<string>, report: Report): Generator<string> {
  let newline: string | undefined;
  let pending = "";
  for (const piece of pieces) {
    if (/[\r\n]./s.test(piece)) newline ??= endsLinesWithCr(piece) ? "\r" : "\n";
    const lines = piece.split(newline ?? "\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() as string;
    checkSize(pending.length, "document", report);
    yield* lines;
  }
  yield pending;
}

/** A file named as JSON Lines may hold one indented array, or indented objects one after another. */
function* indentedValues(lines: Iterable<string>, firstLine: number, report: Report): Generator<JsonLine> {
  let text = "";
  for (const line of lines) {
    text += `${line}\n`;
    checkSize(text.length, "document", report);
  }
  const parser = new JsonParser(text, report, firstLine);
  let line = firstLine;
  for (let counted = 0; !parser.isAtEnd(); ) {
    line += countOf(text.slice(counted, parser.offset), "\n");
    counted = parser.offset;
    for (const value of [parser.next()].flat()) yield { line, value };
  }
}

export function* jsonLines(pieces: Iterable<string>, report: Report): Generator<JsonLine> {
  const lines = linesOf(pieces, report);
  let line = 0;
  let isFirst = true;
  for (const text of lines) {
    const parser = new JsonParser(text, report, ++line);
    report.job.tick(1);
    if (parser.isAtEnd() || isCodeFence(text)) continue;
    if (isFirst && /^\s*(?:\{|\[\s*\{?|\[.*,)$/.test(text.trimEnd())) {
      return yield* indentedValues(prepend(text, lines), line, report);
    }
    isFirst = false;
    // Two records share a line where a file with no last line end was appended to.
    while (!parser.isAtEnd()) yield { line, value: parser.next() };
  }
}

/** As rows, an array stands for its items. */
export function* jsonRows(pieces: Iterable<string>, report: Report): Generator<JsonLine> {
  for (const each of jsonLines(pieces, report)) {
    if (!Array.isArray(each.value)) yield each;
    else for (const value of each.value) yield { line: each.line, value };
  }
}
