import { exhaustion, RhaiError } from "../diagnostics/error.ts";
import { didYouMean } from "../diagnostics/near-names.ts";
import { SourceText, type Span } from "../diagnostics/source.ts";
import type { Block, Node } from "./ast.ts";
import { parseBinary } from "./expressions.ts";
import type { Grammar } from "./grammar.ts";
import type { Comment, Token } from "./lexer.ts";
import { Parser } from "./parser.ts";
import { parseBlockAfter, parseStatement, parseStatements } from "./statements.ts";
import { syntaxError } from "./syntax-error.ts";

export interface SyntaxTree {
  /** With errors, whatever could be made out. */
  readonly statements: readonly Node[];
  readonly tokens: readonly Token[];
  readonly comments: readonly Comment[];
  readonly errors: readonly RhaiError[];
}

/** What a script's tokens show before any of it is resolved. Each may overstate. */
export interface Features {
  readonly imports: number;
  readonly hasEval: boolean;
  readonly hasPaths: boolean;
}

/** All that running a script needs of its parse. */
export interface ParsedScript extends Omit<SyntaxTree, "tokens"> {
  readonly features: Features;
  readonly endsInSemicolon: boolean;
}

/** A script; one expression; or the text of an `eval`, which may not define functions. */
export type Goal = "script" | "expression" | "eval";

class ScriptParser extends Parser {
  expression(floor = 0): Node {
    return parseBinary(this, floor);
  }

  statement(): Node {
    return parseStatement(this);
  }

  blockAfter(opening: { readonly span: Span }): Block {
    return parseBlockAfter(this, opening);
  }

  block(purpose: string): Block {
    return this.blockAfter(this.expect("{", purpose, "the body goes in braces: `{ … }`"));
  }
}

function parseGoal(parser: Parser, goal: Goal, statements: Node[]): void {
  if (goal !== "expression") {
    parseStatements(parser, statements);
    return;
  }
  parser.expressionOnly = true;
  statements.push(parser.expression());
  if (parser.peek().kind !== "end") throw parser.unexpected("the end of the expression");
}

function wholeScriptErrors(parser: Parser, goal: Goal, statements: readonly Node[]): RhaiError[] {
  const functions = statements.filter((statement) => statement.kind === "function");
  const names = new Set(functions.map(({ name }) => name.text));
  const variables = statements.filter((statement) => statement.kind === "let").map(({ name }) => name.text);
  const unknown = parser.unknownNames.filter(({ text }) => !names.has(text));
  return [
    ...(goal === "eval" ? functions : []).map(({ span }) =>
      syntaxError(span, "`eval` cannot define a function"),
    ),
    ...unknown.map(({ text, span }) =>
      syntaxError(span, `there is no variable \`${text}\``, didYouMean(text, variables)),
    ),
  ];
}

function parseInto(tokens: Token[] | undefined, text: string, grammar: Grammar, goal: Goal): ParsedScript {
  const parser = new ScriptParser(new SourceText(text), grammar);
  const { errors, features, lexer } = parser;
  parser.tokens = tokens;
  const statements: Node[] = [];
  try {
    parseGoal(parser, goal, statements);
  } catch (error) {
    if (exhaustion(error))
      errors.push(syntaxError(parser.previous.span, "this is nested too deeply to compile"));
    else if (error instanceof RhaiError && error.span)
      errors.push(syntaxError(error.span, error.message, error.hint));
    else throw error;
  }
  if (goal === "eval" || parser.unknownNames.length > 0)
    errors.push(...wholeScriptErrors(parser, goal, statements));
  return {
    statements,
    comments: lexer.comments,
    errors,
    features,
    endsInSemicolon: parser.previous?.text === ";",
  };
}

export function parse(text: string, grammar: Grammar, goal: Goal = "script"): SyntaxTree & ParsedScript {
  const tokens: Token[] = [];
  return { ...parseInto(tokens, text, grammar, goal), tokens };
}

/** Parses, and raises the first error with the rest attached. It fills `tokens` if that is given. */
export function parseOrFail(
  text: string,
  grammar: Grammar,
  goal: Goal,
  source: string | undefined,
  tokens?: Token[],
): ParsedScript {
  const tree = parseInto(tokens, text, grammar, goal);
  if (tree.errors.length === 0) return tree;
  for (const error of tree.errors) error.source = source;
  const [first, ...others] = tree.errors;
  first.others = others;
  throw first;
}
