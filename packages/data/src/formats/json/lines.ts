import type { Datum } from "../../core/datum.ts";
import type { Report } from "../../core/job.ts";
import { endsLinesWithCr } from "../../core/text.ts";
import { checkSize } from "../../io/source.ts";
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

export function* jsonLines(pieces: Iterable<string>, report: Report): Generator<JsonLine> {
  let line = 0;
  for (const text of linesOf(pieces, report)) {
    const parser = new JsonParser(text, report, ++line);
    report.job.tick(1);
    // Two records share a line where a file with no last line end was appended to.
    while (!parser.isAtEnd()) yield { line, value: parser.next() };
  }
}
