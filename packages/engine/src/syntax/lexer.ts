import type { SourceText, Span } from "../diagnostics/source.ts";
import { type Scanned, scanChar, scanRawString, scanString, scanTemplateText } from "./quoted.ts";
import { ACTIVE_SYMBOLS, RESERVED_SYMBOLS } from "./vocabulary.ts";

export interface Token {
  /** `text` is what lies between the backticks and `${…}` parts of a template. */
  readonly kind: "word" | "symbol" | "int" | "float" | "string" | "char" | "text" | "invalid" | "end";
  /** As written. */
  readonly text: string;
  /** What a quoted token stands for, or what is wrong with an invalid one. */
  readonly value: string;
  readonly span: Span;
  readonly hint?: string;
}

export interface Comment {
  readonly text: string;
  readonly span: Span;
}

const SPACE = /[\s\u0085]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const FOREIGN_WORD = /[\p{L}\p{M}\p{N}_]+/uy;
const RADIX_NUMBER = /0[xXoObB]\w*/y;
/** A dot belongs to the number unless a range or a method follows. */
const DECIMAL_NUMBER = /\d[\d_]*(\.(?![.A-Za-z_])[\d_]*)?([eE][+-]?\d[\d_]*)?/y;
const RAW_STRING_START = /#+"/y;
const COMMENT_BRACKET = /\/\*|\*\//g;

/** By their first character, the longest first. */
const SYMBOLS = new Map<string, string[]>();
for (const symbol of [...ACTIVE_SYMBOLS, ...RESERVED_SYMBOLS].sort((a, b) => b.length - a.length))
  SYMBOLS.set(symbol[0], [...(SYMBOLS.get(symbol[0]) ?? []), symbol]);

const isDigit = (code: number) => code >= 0x30 && code <= 0x39;
const isInWord = (code: number) =>
  isDigit(code) || code === 0x5f || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a);

/** Reads one token at a time, so that the parser can switch to the text of a template. */
export class Lexer {
  readonly comments: Comment[] = [];
  offset = 0;
  private readonly text: string;

  constructor(
    readonly file: SourceText,
    /** A host's own punctuation, the longest first. */
    private readonly customSymbols: readonly string[] = [],
  ) {
    this.text = file.text;
    if (this.text.startsWith("\ufeff")) this.offset = 1;
    if (this.text.startsWith("#!", this.offset)) this.addComment(this.endOf(REST_OF_LINE));
  }

  next(): Token {
    this.skipTrivia();
    if (this.offset >= this.text.length) return this.take("end", this.offset);
    const first = this.text[this.offset];
    if (isDigit(this.codeAt(this.offset))) return this.number();
    if (first === '"') return this.quoted("string", scanString(this.file, this.offset));
    if (first === "'") return this.quoted("char", scanChar(this.text, this.offset));
    if (first === "#" && this.matches(RAW_STRING_START)) {
      return this.quoted("string", scanRawString(this.text, this.offset));
    }
    return isInWord(this.codeAt(this.offset)) ? this.word() : this.symbol();
  }

  /** The text of a template up to its next `${` or its closing backtick, and then that symbol. */
  templatePart(isFirst: boolean): [text: Token, delimiter: Token] {
    const text = this.quoted("text", scanTemplateText(this.text, this.offset, isFirst));
    if (this.offset === this.text.length) return [text, this.take("end", this.offset)];
    return [text, this.take("symbol", this.offset + (this.text[this.offset] === "`" ? 1 : 2))];
  }

  /** The very next character, for a custom parser. */
  rawCharacter(): Token {
    const code = this.text.codePointAt(this.offset);
    if (code === undefined) return this.take("end", this.offset);
    return this.take("text", this.offset + (code > 0xffff ? 2 : 1));
  }

  /** V8 gives up on a function that has once read past the end of a string. */
  private codeAt(offset: number): number {
    return offset < this.text.length ? this.text.charCodeAt(offset) : 0;
  }

  private endOfRun(fits: (code: number) => boolean): number {
    let end = this.offset;
    while (fits(this.codeAt(end))) end++;
    return end;
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text);
  }

  private endOf(pattern: RegExp): number {
    return this.matches(pattern) ? pattern.lastIndex : this.offset;
  }

  private take(kind: Token["kind"], end: number, value = "", hint?: string): Token {
    const span = { file: this.file, start: this.offset, end };
    this.offset = end;
    return { kind, text: this.text.slice(span.start, end), value, span, hint };
  }

  private quoted(kind: Token["kind"], { end, value, problem }: Scanned): Token {
    return problem ? this.take("invalid", end, problem.message, problem.hint) : this.take(kind, end, value);
  }

  private addComment(end: number): void {
    const { text, span } = this.take("text", end);
    this.comments.push({ text, span });
  }

  private skipTrivia(): void {
    for (;;) {
      let code = this.codeAt(this.offset);
      while (code === 0x20 || code === 0x0a) code = this.codeAt(++this.offset);
      if (code < 0x20 || code > 0x7e) this.offset = this.endOf(SPACE);
      if (this.codeAt(this.offset) !== 0x2f) return;
      const second = this.text[this.offset + 1];
      if (second === "/") this.addComment(this.endOf(REST_OF_LINE));
      else if (second === "*") this.addComment(this.blockCommentEnd());
      else return;
    }
  }

  /** Block comments nest, and one left open takes the rest of the script. */
  private blockCommentEnd(): number {
    COMMENT_BRACKET.lastIndex = this.offset;
    let depth = 0;
    do {
      const bracket = COMMENT_BRACKET.exec(this.text);
      if (!bracket) return this.text.length;
      depth += bracket[0] === "/*" ? 1 : -1;
    } while (depth > 0);
    return COMMENT_BRACKET.lastIndex;
  }

  private number(): Token {
    const digitsEnd = this.endOfRun(isDigit);
    const next = this.codeAt(digitsEnd);
    if (next !== 0x2e && !isInWord(next)) return this.take("int", digitsEnd);
    if (this.matches(RADIX_NUMBER)) return this.take("int", RADIX_NUMBER.lastIndex);
    const end = this.endOf(DECIMAL_NUMBER);
    return this.take(/[.eE]/.test(this.text.slice(this.offset, end)) ? "float" : "int", end);
  }

  private word(): Token {
    const end = this.endOfRun(isInWord);
    const isForeign = this.codeAt(end) > 0x7f && this.endOf(FOREIGN_WORD) > end;
    return isForeign ? this.foreignWord() : this.take("word", end);
  }

  private foreignWord(): Token {
    const end = this.endOf(FOREIGN_WORD);
    const message = `\`${this.text.slice(this.offset, end)}\` is not a valid name`;
    return this.take("invalid", end, message, "names use ASCII letters, digits and `_`");
  }

  private symbol(): Token {
    const { text: source, offset } = this;
    const custom =
      this.customSymbols.length > 0
        ? this.customSymbols.find((symbol) => source.startsWith(symbol, offset))
        : undefined;
    for (const symbol of SYMBOLS.get(source[offset]) ?? []) {
      const end = offset + symbol.length;
      const isHere =
        symbol.length === 1 ||
        (this.codeAt(offset + 1) === symbol.charCodeAt(1) && source.startsWith(symbol, offset));
      if (!isHere || symbol.length <= (custom?.length ?? 0)) continue;
      if (symbol !== "!in" || !isInWord(this.codeAt(end))) return this.take("symbol", end);
    }
    if (custom) return this.take("symbol", this.offset + custom.length);
    if (this.matches(FOREIGN_WORD)) return this.foreignWord();
    const { text, span } = this.rawCharacter();
    const hint = /[“”‘’]/.test(text) ? 'use straight quotes: "text"' : undefined;
    return { kind: "invalid", text, value: `unexpected character ${JSON.stringify(text)}`, span, hint };
  }
}
