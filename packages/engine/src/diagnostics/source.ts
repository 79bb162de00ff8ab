/** A line and a column, both from 1. Columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A script's text, able to turn offsets into positions. */
export class SourceText {
  private lineStarts: number[] | undefined;

  constructor(readonly text: string) {}

  positionAt(offset: number): Position {
    const starts = this.starts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const before = this.text.slice(starts[low], offset);
    const pairs = before.match(/[\udc00-\udfff]/g)?.length ?? 0;
    return { line: low + 1, column: before.length - pairs + 1 };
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
