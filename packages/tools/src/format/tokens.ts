/**
 * Hands out a script's tokens in order, each with its comments. The printer writes no token of its own but
 * a comma, so no comment can be lost or change places with code.
 */
import type { Comment, Span, SyntaxTree, Token } from "@rhaikit/engine";
import type { CommentLayout, Layout } from "./layout.ts";

const CLOSERS = new Set([")", "]", "}"]);
const SEPARATORS = new Set([",", ";", ":"]);
const OPENERS = new Set(["(", "[", "?["]);
/** By a character, those before it with which it would be read as one symbol. */
const FUSING = new Map([
  ["-", ["-"]],
  ["+", ["+"]],
  [".", [".", "!"]],
]);

const NONE: readonly Layout[] = [];

/** Up to 2, which is a blank line. */
function breaksIn(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end && count < 2; at++) {
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) count++;
  }
  return count;
}

export class Tokens {
  /** Of the next token. */
  index = 0;
  private readonly tokens: readonly Token[];
  private readonly leading = new Map<number, CommentLayout[]>();
  private readonly trailing = new Map<number, CommentLayout[]>();
  /** The line breaks before each token, or before its leading comments. */
  private readonly breaks: number[] = [];
  private readonly indexByEnd: Int32Array;

  constructor(
    readonly text: string,
    { tokens, comments }: SyntaxTree,
  ) {
    this.tokens = tokens;
    this.indexByEnd = new Int32Array(text.length + 1);
    let next = 0;
    for (let index = 0; index <= tokens.length; index++) {
      const end = tokens[index]?.span.start ?? text.length;
      const first = next;
      while (next < comments.length && comments[next].span.start < end) next++;
      if (next > first) this.attach(index, comments.slice(first, next), end);
      else this.breaks.push(breaksIn(text, tokens[index - 1]?.span.end ?? 0, end));
      if (index < tokens.length) this.indexByEnd[tokens[index].span.end] = index;
    }
  }

  at(text: string): boolean {
    return this.tokens[this.index]?.text === text;
  }

  /** The index of the last token in a span. */
  lastOf({ end }: Span): number {
    return this.indexByEnd[end];
  }

  breaksBefore(index = this.index): number {
    return this.breaks[index];
  }

  hasLeading(): boolean {
    return this.leading.has(this.index);
  }

  hasComments(): boolean {
    return this.hasLeading() || this.trailing.has(this.index);
  }

  /** Whether a comment before the next token will end a line. */
  followsLineComment(): boolean {
    const previous = this.tokens[this.index - 1].span.end;
    const gap = this.text.slice(previous, this.tokens[this.index].span.start);
    return (
      gap.trim() !== "" &&
      breaksIn(gap, 0, gap.length) > 0 &&
      (this.hasLeading() || !/^[^\r\n]*\*\/\s*$/.test(gap))
    );
  }

  isOnOneLine({ start, end }: Span): boolean {
    return breaksIn(this.text, start, end) === 0;
  }

  /** The comments before the next token. Whoever asks first gets them, which is the outermost node. */
  takeLeading(): readonly Layout[] {
    const comments = this.leading.get(this.index);
    if (!comments) return NONE;
    this.leading.delete(this.index);
    const isTight = this.isCloser(this.index);
    return comments.flatMap((comment, at): Layout[] => {
      const isLast = at === comments.length - 1;
      const before = at === 0 && OPENERS.has(this.tokens[this.index - 1]?.text) ? "" : " ";
      if (isLast && isTight) return [before, { ...comment, breaksAfter: Math.min(1, comment.breaksAfter) }];
      return [before, comment, " "];
    });
  }

  takeTrailing(index: number): readonly Layout[] {
    const comments = this.trailing.get(index);
    if (!comments) return NONE;
    this.trailing.delete(index);
    const isTight = this.isCloser(index + 1) && !this.leading.has(index + 1);
    const isAlone = isTight && OPENERS.has(this.tokens[index].text) && comments[0].breaksAfter === 0;
    const spaced = comments.flatMap((comment, at) => [isAlone && at === 0 ? "" : " ", comment]);
    return [...spaced, isTight ? "" : " "];
  }

  /** The next token, and those of its comments that nobody has taken. */
  take(): Layout {
    const before = this.takeLeading();
    const token = this.tokens[this.index];
    const space = this.wouldFuse() ? " " : "";
    const after = this.takeTrailing(this.index++);
    const layout = this.layoutOf(token);
    return before.length + after.length > 0 || space ? [before, space, layout, after] : layout;
  }

  /** Drops the next token, and gives its comments. */
  skip(): Layout[] {
    return [...this.takeLeading(), ...this.takeTrailing(this.index++)];
  }

  /** A span as it was written, with the comments inside it. */
  verbatim(span: Span): Layout {
    this.index = this.lastOf(span) + 1;
    return this.text.slice(span.start, span.end);
  }

  /** Whether the next token, right after the one before, would be read as part of it. */
  private wouldFuse(): boolean {
    const { index, tokens } = this;
    const { text } = tokens[index];
    const previous: Token | undefined = tokens[index - 1];
    // Unless a name follows at once, `1.` is a float.
    if (text === "." && previous?.kind === "int")
      return this.trailing.has(index) || this.leading.has(index + 1);
    return FUSING.get(text[0])?.includes(previous?.text.slice(-1)) ?? false;
  }

  private isCloser(index: number): boolean {
    const text = this.tokens[index]?.text;
    return text === undefined || CLOSERS.has(text) || SEPARATORS.has(text);
  }

  private layoutOf({ kind, span }: Token): Layout {
    const text = this.text.slice(span.start, span.end);
    if (kind !== "string" || text[0] !== '"' || !text.includes("\n")) return text;
    const margin = new RegExp(`\\r?\\n[ \\t]{0,${span.file.positionAt(span.start).column}}`);
    return { kind: "continued", lines: text.split(margin) };
  }

  /** Shares out the comments before a token between it and the one before. */
  private attach(index: number, comments: readonly Comment[], end: number): void {
    const previous: Token | undefined = this.tokens[index - 1];
    const starts = [...comments.map(({ span }) => span.start), end];
    const gaps = starts.map((start, at) => {
      const from = (at === 0 ? previous : comments[at - 1])?.span.end ?? 0;
      return breaksIn(this.text, from, start);
    });
    // The end of the script ends a line.
    if (index === this.tokens.length) gaps[comments.length] ||= 1;
    const firstBreak = gaps.findIndex((count) => count > 0);
    const lastBreak = gaps.findLastIndex((count) => count > 0);
    const opensOperand = previous?.kind === "symbol" && !CLOSERS.has(previous.text) && !this.isCloser(index);
    let split = firstBreak;
    if (!previous || (firstBreak < 0 && opensOperand)) split = 0;
    else if (firstBreak < 0) split = comments.length;
    this.breaks.push(gaps[split]);

    const layouts = comments.map(({ text }, at): CommentLayout => {
      const isTrailing = at < split;
      const endsLine = isTrailing ? text.startsWith("//") : gaps[at + 1] > 0;
      return {
        kind: "comment",
        text,
        startsLine: !isTrailing && gaps[at] > 0 && at < lastBreak,
        breaksAfter: endsLine ? (isTrailing ? 1 : gaps[at + 1]) : 0,
      };
    });
    if (split > 0) this.trailing.set(index - 1, layouts.slice(0, split));
    if (split < comments.length) this.leading.set(index, layouts.slice(split));
  }
}
