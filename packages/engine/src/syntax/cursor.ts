import type { RhaiError } from "../diagnostics/error.ts";
import { positionOf, SourceText, type Span } from "../diagnostics/source.ts";
import { spend, WORK_PER_NODE } from "../values/work.ts";
import type { Name } from "./ast.ts";
import type { Grammar } from "./grammar.ts";
import { SYNTAX_HABITS } from "./habits.ts";
import { Lexer, type Token } from "./lexer.ts";
import { syntaxError } from "./syntax-error.ts";
import { isIdentifier, isReservedWord, KEYWORDS } from "./vocabulary.ts";

const BRACE_DEPTHS: ReadonlyMap<string, number> = new Map([
  ["{", 1],
  ["#{", 1],
  ["${", 1],
  ["}", -1],
]);

const LINE_END = /[ \t]*(\r?\n|\/\/|$)/y;

function describe(token: Token): string {
  if (token.kind === "end") return "the end of the script";
  return token.kind === "string" ? "a string" : `\`${token.text}\``;
}

/** The parser's place among the tokens, and the errors about them. */
export class Cursor {
  readonly lexer: Lexer;
  /** Every token read so far, if they are wanted. Keeping them doubles the time of a parse. */
  tokens: Token[] | undefined = undefined;
  readonly features = { imports: 0, hasEval: false, hasPaths: false };
  /** The last token read. */
  previous = undefined as unknown as Token;
  /** Braces opened and not yet closed, by which recovery finds the end of a statement. */
  braceDepth = 0;
  private upcoming: Token | undefined = undefined;

  constructor(
    file: SourceText,
    readonly grammar: Grammar,
  ) {
    this.lexer = new Lexer(file, grammar.dialect.symbols);
  }

  peek(): Token {
    this.upcoming ??= this.replaced(this.lexer.next());
    return this.upcoming;
  }

  /** Forgets the token that was peeked at, so that the lexer can be used directly. */
  unpeek(): void {
    if (this.upcoming) this.lexer.offset = this.previous.span.end;
    this.upcoming = undefined;
  }

  advance(): Token {
    const token = this.peek();
    this.upcoming = undefined;
    return this.record(token);
  }

  record(token: Token): Token {
    spend(WORK_PER_NODE);
    const { kind, text } = token;
    if (kind === "end") return token;
    if (kind === "symbol") this.braceDepth += BRACE_DEPTHS.get(text) ?? 0;
    if (text === "import") this.features.imports++;
    this.features.hasEval ||= text === "eval";
    this.features.hasPaths ||= text === "::";
    this.tokens?.push(token);
    this.previous = token;
    return token;
  }

  /** Whether the next token is this keyword or symbol, and the host has not disabled it. */
  at(text: string): boolean {
    return this.peek().text === text && !this.grammar.dialect.disabled.has(text);
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string, purpose: string, hint?: string): Token {
    if (!this.at(text)) throw this.unexpected(`\`${text}\` ${purpose}`, hint);
    return this.advance();
  }

  /** From the start of `first` to the end of the last token read. */
  spanFrom(first: { readonly span: Span }): Span {
    return { file: first.span.file, start: first.span.start, end: this.previous.span.end };
  }

  isOnNewLine(): boolean {
    const { span } = this.peek();
    return span.file.text.slice(this.previous?.span.end ?? 0, span.start).includes("\n");
  }

  /** Whether nothing but a comment follows the next token on its line. */
  endsLine(): boolean {
    const { file, end } = this.peek().span;
    LINE_END.lastIndex = end;
    return LINE_END.test(file.text);
  }

  isName({ kind, text }: Token): boolean {
    const { disabled } = this.grammar.dialect;
    return (
      kind === "word" &&
      !isReservedWord(text) &&
      (text[0] !== "_" || isIdentifier(text)) &&
      !disabled.has(text)
    );
  }

  /** A custom operator's word still names functions, properties and keys, but no variable. */
  variableName(what: string, hintForReserved?: string): Name {
    const name = this.name(what, hintForReserved);
    if (!this.grammar.dialect.operators.has(name.text)) return name;
    throw syntaxError(
      name.span,
      `\`${name.text}\` is an operator, and cannot be ${what}`,
      "choose another name",
    );
  }

  name(what: string, hintForReserved = "choose another name"): Name {
    const token = this.peek();
    if (this.isName(token)) return nameOf(this.advance());
    if (token.kind !== "word" || !isIdentifier(token.text)) throw this.unexpected(what);
    const status = KEYWORDS.has(token.text) ? "a keyword" : "a reserved word";
    throw syntaxError(token.span, `\`${token.text}\` is ${status}, and cannot be ${what}`, hintForReserved);
  }

  unexpected(expected: string, hint?: string): RhaiError {
    const token = this.peek();
    if (token.kind === "invalid") return syntaxError(token.span, token.value, token.hint);
    if (this.grammar.dialect.disabled.has(token.text)) {
      return syntaxError(token.span, `\`${token.text}\` is disabled in this engine`);
    }
    // The end of the text may lie many empty lines below what is unfinished.
    const after = token.kind === "end" ? this.previous?.span.end : undefined;
    const span = after === undefined ? token.span : { file: token.span.file, start: after, end: after };
    return syntaxError(span, `expected ${expected}, found ${describe(token)}`, this.habit() ?? hint);
  }

  private habit(): string | undefined {
    const before = this.previous?.kind === "word" ? SYNTAX_HABITS.get(this.previous.text) : undefined;
    return before ?? SYNTAX_HABITS.get(this.peek().text);
  }

  private replaced(token: Token): Token {
    if (!this.grammar.replaceToken || token.kind === "end") return token;
    const text = this.grammar.replaceToken(token, positionOf(token.span));
    if (text === undefined) return token;
    return { ...new Lexer(new SourceText(text), this.grammar.dialect.symbols).next(), span: token.span };
  }
}

export function nameOf({ text, span }: Token): Name {
  return { text, span };
}
