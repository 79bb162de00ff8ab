import type { Datum } from "@rhaikit/data";
import { DataError, unknownName } from "@rhaikit/data/internal";
import { type Dialect, keywordOf, type Token, tokensOf } from "./tokens.ts";

export type Parameters = ReadonlyMap<string, Datum>;

const READING = new Set(
  "select with from values table show describe desc summarize explain pivot unpivot".split(" "),
);
const WRITING = new Set("insert update delete merge into copy create drop alter export attach".split(" "));
/** These leave something in the session, and nothing in the database. */
const OF_SESSION = new Set(
  "begin start set reset use prepare declare fetch commit end rollback savepoint release".split(" "),
);
const MAY_LEAVE_STATE = new Set("pragma attach listen load do call".split(" "));
const LONGEST_SUMMARY = 200;

export class Statement {
  /** In lower case. It is empty for a string, a name or a parameter. */
  readonly keywords: readonly string[];

  constructor(
    readonly tokens: readonly Token[],
    readonly parameters: Parameters,
    /** Where its first gap starts in the script's text. */
    readonly firstLine = 1,
  ) {
    this.keywords = tokens.map(keywordOf);
  }

  get verb(): string {
    return this.keywords.find((keyword) => keyword !== "(") ?? "";
  }

  /** As far as its words show. Where a change must not happen, the engine is told to refuse it too. */
  get mayChange(): boolean {
    const { verb, keywords } = this;
    if (verb === "pragma") return keywords.includes("=");
    if (OF_SESSION.has(verb)) return keywords.includes("write") || this.#writesInside;
    return !READING.has(verb) || this.#writesInside;
  }

  /** False for one that changes only the session's own tables, or another file. */
  get changesDatabase(): boolean {
    const { verb, keywords } = this;
    const isElsewhere = ["attach", "export"].includes(verb) || (verb === "copy" && keywords.includes("to"));
    return this.mayChange && !isElsewhere && !(verb === "create" && this.#isTemporary);
  }

  get #isTemporary(): boolean {
    return this.keywords
      .slice(1, 4)
      .some((word, at) => /^temp(?:orary)?$/.test(word) && this.keywords[at] !== "table");
  }

  /** `update` and `copy` are also what people call their columns. */
  get #writesInside(): boolean {
    const { keywords, verb } = this;
    const mayStart = (at: number) =>
      ["(", ")", "analyze", "as"].includes(keywords[at - 1]) && verb !== "select";
    const goesOn = (at: number) =>
      ![",", ")", "from", undefined].includes(keywords[at + 1]) || keywords[at] === "delete";
    return keywords.some(
      (word, at) => WRITING.has(word) && (word === "into" || (mayStart(at) && goesOn(at))),
    );
  }

  /** Whether later statements may depend on running in the same session. */
  get leavesState(): boolean {
    return OF_SESSION.has(this.verb) || MAY_LEAVE_STATE.has(this.verb) || this.#isTemporary;
  }

  /** One line, without comments. */
  get summary(): string {
    const text = this.tokens
      .map(({ gap, text }) => (gap ? " " : "") + text)
      .join("")
      .trim()
      .replace(/\s+/g, " ");
    return text.length > LONGEST_SUMMARY ? `${text.slice(0, LONGEST_SUMMARY)}…` : text;
  }

  /** The text with a placeholder for each parameter, and their values in that order. Lines keep their numbers. */
  bound(placeholder: (position: number, value: Datum) => string): { text: string; values: Datum[] } {
    const positions = new Map<string, number>();
    const parts = this.tokens.map(({ kind, text, gap }) => {
      if (kind !== "parameter") return gap + text;
      const name = text.slice(1);
      if (!positions.has(name)) positions.set(name, positions.size + 1);
      return gap + placeholder(positions.get(name) as number, this.parameters.get(name));
    });
    const text = "\n".repeat(this.firstLine - 1) + parts.join("");
    return { text, values: Array.from(positions.keys(), (name) => this.parameters.get(name)) };
  }
}

/** In the body of a trigger or a function, a semicolon ends nothing. */
function split(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [[]];
  let depth = 0;
  let hasBody = false;
  for (const token of tokens) {
    const current = statements[statements.length - 1];
    const keyword = keywordOf(token);
    current.push(token);
    hasBody ||=
      keywordOf(current[0]) === "create" &&
      current.length <= 4 &&
      /^(?:trigger|function|procedure)$/.test(keyword);
    if (keyword === "(" || (hasBody && (keyword === "begin" || keyword === "case"))) depth++;
    if (keyword === ")" || (hasBody && keyword === "end")) depth--;
    if (keyword !== ";" || depth > 0) continue;
    statements.push([]);
    [depth, hasBody] = [0, false];
  }
  return statements;
}

function checkParameter({ text }: Token, parameters: Parameters): void {
  if (!/^\$\D/.test(text))
    throw new DataError(`${text} is not a parameter here; write $name, and give \`#{name: …}\``);
  if (!parameters.has(text.slice(1))) throw unknownName("parameter", text.slice(1), [...parameters.keys()]);
}

export function statementsOf(
  text: string,
  dialect: Dialect,
  parameters: Parameters = new Map(),
): Statement[] {
  if (text.includes("\0")) throw new DataError("SQL cannot hold a NUL character");
  const tokens = tokensOf(text, dialect);
  for (const token of tokens) if (token.kind === "parameter") checkParameter(token, parameters);
  let line = 1;
  const statements = split(tokens).map((own) => {
    const statement = new Statement(keywordOf(own.at(-1)) === ";" ? own.slice(0, -1) : own, parameters, line);
    for (const token of own) line += (token.gap + token.text).split("\n").length - 1;
    return statement;
  });
  return statements.filter((statement) => statement.tokens.length > 0);
}
