/** A line and a column, both from 1. Columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

function countBelow(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

function lowSurrogatesOf(text: string): number[] {
  const offsets: number[] = [];
  for (let offset = 0; offset < text.length; offset++) {
    if ((text.charCodeAt(offset) & 0xfc00) === 0xdc00) offsets.push(offset);
  }
  return offsets;
}

/** A script's text, able to turn offsets into positions. */
export class SourceText {
  private lineStarts: number[] | undefined;
  private lowSurrogates: number[] | undefined;

  constructor(readonly text: string) {}

  positionAt(offset: number): Position {
    const starts = this.starts();
    const line = countBelow(starts, offset + 1);
    const start = starts[line - 1];
    this.lowSurrogates ??= lowSurrogatesOf(this.text);
    const pairs = countBelow(this.lowSurrogates, offset) - countBelow(this.lowSurrogates, start);
    return { line, column: offset - start - pairs + 1 };
  }

  private starts(): number[] {
    if (this.lineStarts) return this.lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) {
      starts.push(at + 1);
    }
    this.lineStarts = starts;
    return starts;
  }
}

/** A stretch of a script, as offsets in UTF-16 units; `end` is excluded. */
export interface Span {
  readonly file: SourceText;
  readonly start: number;
  readonly end: number;
}

/** A span and the name of the script that it is in. Calls made by the host have no span. */
export interface Place {
  readonly span: Span | undefined;
  readonly source: string | undefined;
}

export function positionOf(span: Span): Position {
  return span.file.positionAt(span.start);
}

export function spanning(first: Span, last: Span): Span {
  return { file: first.file, start: first.start, end: last.end };
}
