/** Just enough of SQL's lexical rules to find statements, parameters and paths. The engines do the parsing. */

export type Dialect = "duckdb" | "sqlite" | "postgres";

export interface Token {
  /** A `name` is in quotes. An `escaped` string has backslash escapes or dollar quotes. */
  readonly kind: "word" | "name" | "string" | "escaped" | "parameter" | "symbol";
  readonly text: string;
  /** The spaces and comments before it. */
  readonly gap: string;
}

/** DuckDB takes these for spaces too. */
const SPACE = /[\s\u200b-\u200f\u2060]+/y;
const WORD = /[\p{L}\p{N}_][\p{L}\p{N}_$]*/uy;
const STRING = /'[^']*(?:''[^']*)*'/y;
const NAME = /"[^"]*(?:""[^"]*)*"/y;

type Rules = readonly (readonly [Token["kind"], RegExp])[];

const LIKE_POSTGRES: Rules = [
  ["escaped", /[eE]'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'/sy],
  ["escaped", /(\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$).*?\1/suy],
  ["parameter", /\$[\p{L}\p{N}_]+/uy],
  ["word", WORD],
  ["string", STRING],
  ["name", NAME],
];

const RULES: Readonly<Record<Dialect, Rules>> = {
  postgres: LIKE_POSTGRES,
  duckdb: LIKE_POSTGRES,
  sqlite: [
    ["parameter", /[$:@][\p{L}\p{N}_]+|\?\d*/uy],
    ["word", WORD],
    ["string", STRING],
    ["name", NAME],
    ["name", /`[^`]*(?:``[^`]*)*`|\[[^\]]*\]/y],
  ],
};

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

function endOfBlockComment(text: string, start: number, dialect: Dialect): number {
  const marks = dialect === "sqlite" ? /\*\//g : /\/\*|\*\//g;
  marks.lastIndex = start + 2;
  for (let depth = 1, mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}

function endOfGap(text: string, start: number, dialect: Dialect): number {
  const lineComment = dialect === "sqlite" ? /--[^\n]*/y : /--[^\r\n]*/y;
  for (let at = start; ; ) {
    const skipped = matchAt(SPACE, text, at) ?? matchAt(lineComment, text, at);
    if (skipped) at += skipped.length;
    else if (text.startsWith("/*", at)) at = endOfBlockComment(text, at, dialect);
    else return at;
  }
}

function tokenAt(text: string, offset: number, dialect: Dialect): Omit<Token, "gap"> {
  for (const [kind, pattern] of RULES[dialect]) {
    const match = matchAt(pattern, text, offset);
    if (match) return { kind, text: match };
  }
  // A quote that never closes takes the rest, and the engine says what is wrong.
  return { kind: "symbol", text: `'"`.includes(text[offset]) ? text.slice(offset) : text[offset] };
}

export function tokensOf(text: string, dialect: Dialect): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  for (let start = endOfGap(text, 0, dialect); start < text.length; start = endOfGap(text, end, dialect)) {
    const token = { ...tokenAt(text, start, dialect), gap: text.slice(end, start) };
    tokens.push(token);
    end = start + token.text.length;
  }
  return tokens;
}

/** A word in lower case, or a symbol. Empty for any other token. */
export const keywordOf = (token: Token | undefined): string =>
  token?.kind === "word" || token?.kind === "symbol" ? token.text.toLowerCase() : "";

/** The content of a string or a quoted name. */
export const contentOf = ({ text }: Token): string =>
  text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);

export const stringLiteral = (text: string): string => `'${text.replaceAll("'", "''")}'`;

export const quotedName = (name: string): string => `"${name.replaceAll('"', '""')}"`;
