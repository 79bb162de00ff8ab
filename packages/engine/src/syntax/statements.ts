import { positionOf, type Span } from "../diagnostics/source.ts";
import type { Block, Node } from "./ast.ts";
import { isJump, isLoop, parseIf, parseJump, parseLoop, parseTry } from "./control.ts";
import { nameOf } from "./cursor.ts";
import { parseExport, parseFunction, parseImport, parseLet } from "./definitions.ts";
import type { Token } from "./lexer.ts";
import { parseTemplate } from "./literals.ts";
import type { Parser } from "./parser.ts";
import { isSelfTerminated, parseSwitch } from "./switch.ts";
import { ASSIGNMENTS } from "./vocabulary.ts";
import { withoutGroups } from "./walk.ts";

const STATEMENT_KEYWORDS = new Set("let const fn private import export for while if try return".split(" "));

export function parseStatement(parser: Parser): Node {
  const { text } = parser.peek();
  if (parser.expressionOnly) return parser.at("{") ? parser.block("") : parser.expression();
  if (isJump(parser)) return parseJump(parser);
  if (isLoop(parser)) return parseLoop(parser);
  switch (parser.at(text) ? text : undefined) {
    case "{":
      return parser.block("");
    case "let":
    case "const":
      return parseLet(parser);
    case "if":
      return parseIf(parser);
    case "switch":
      return parseSwitch(parser);
    case "try":
      return parseTry(parser);
    case "import":
      return parseImport(parser);
    case "export":
      return parseExport(parser);
    case "fn":
    case "private":
      return parseFunction(parser);
    default:
      return parseAssignmentOrExpression(parser);
  }
}

function isAssignable(outer: Node): boolean {
  const node = withoutGroups(outer);
  if (node.kind !== "chain") return node.kind === "variable" || node.kind === "this";
  return isAssignable(node.root) && node.steps.every((step) => step.kind !== "method");
}

function parseAssignmentOrExpression(parser: Parser): Node {
  const target = parser.expression();
  const { text } = parser.peek();
  if (!ASSIGNMENTS.has(text) || !parser.at(text)) return target;
  const operator = nameOf(parser.advance());
  const root = withoutGroups(target);
  if (!isAssignable(root)) {
    const hint = root.kind === "call" ? "indexes go in square brackets: `a[i] = …`" : undefined;
    parser.complain(target.span, "only a variable, a property or an index can be assigned to", hint);
  } else if (
    root.kind === "variable" &&
    root.path.length === 0 &&
    parser.bindings.isLocalConstant(root.name.text)
  ) {
    parser.complain(target.span, `\`${root.name.text}\` is a constant`, "declare it with `let` to change it");
  }
  const value = parser.expression();
  return { kind: "assignment", operator, target, value, span: parser.spanFrom(target) };
}

function terminatorHint(parser: Parser, statement: Node): string | undefined {
  if (parser.isOnNewLine()) return `add \`;\` at the end of line ${positionOf(parser.previous.span).line}`;
  if (parser.at(":")) {
    const isKey = statement.kind === "variable" || statement.kind === "literal";
    return isKey && parser.context.blockDepth > 0
      ? "a map starts with `#{`: `#{ a: 1 }`"
      : "a range is written `a..b`";
  }
  if (parser.at("(")) return "call a closure with `.call(…)`";
  return parser.at("=") ? "an assignment has no value; assign to one variable at a time" : undefined;
}

function endStatement(parser: Parser, statement: Node): void {
  if (parser.accept(";") || parser.at("}") || parser.peek().kind === "end" || isSelfTerminated(statement))
    return;
  const error = parser.unexpected("`;` after the statement", terminatorHint(parser, statement));
  // With nothing wrong but a missing `;`, the next line is a statement of its own.
  if (parser.isOnNewLine()) parser.report(error);
  else throw error;
}

/** Skips the rest of a faulty statement that began at this depth of braces. */
function skipStatement(parser: Parser, braceDepth: number, before: Token): void {
  for (let token = parser.peek(); token.kind !== "end"; token = parser.peek()) {
    const isOutside = parser.braceDepth <= braceDepth;
    const hasMoved = parser.previous !== before;
    if (isOutside && token.text === "}" && braceDepth > 0) return;
    if (isOutside && hasMoved && STATEMENT_KEYWORDS.has(token.text) && parser.isOnNewLine()) return;
    if (token.text === "`") {
      skipTemplate(parser);
      continue;
    }
    parser.advance();
    const isEnd = token.text === "}" ? parser.isOnNewLine() : token.text === ";" && parser.isOnNewLine();
    if (isEnd && parser.braceDepth <= braceDepth) return;
  }
}

function skipTemplate(parser: Parser): void {
  try {
    parseTemplate(parser);
  } catch (error) {
    if (!parser.isRecoverable(error)) throw error;
  }
}

/** The statements up to a `}` or the end. After an error it goes on, to find the others. */
export function parseStatements(parser: Parser, statements: Node[] = []): Node[] {
  const { braceDepth, depth } = parser;
  while (parser.peek().kind !== "end" && !(parser.at("}") && braceDepth > 0)) {
    if (parser.accept(";")) continue;
    const before = parser.previous;
    try {
      const statement = parser.statement();
      statements.push(statement);
      endStatement(parser, statement);
    } catch (error) {
      if (!parser.isRecoverable(error)) throw error;
      parser.report(error);
      parser.depth = depth;
      skipStatement(parser, braceDepth, before);
      parser.braceDepth = braceDepth;
    }
  }
  return statements;
}

export function parseBlockAfter(parser: Parser, opening: { readonly span: Span }): Block {
  const statements = parser.within({ blockDepth: parser.context.blockDepth + 1 }, () => {
    parser.descend();
    if (!parser.expressionOnly) return parseStatements(parser);
    return parser.at("}") ? [] : [parser.expression()];
  });
  if (!parser.accept("}")) {
    parser.report(
      parser.unexpected(`\`}\` to close the block that starts on line ${positionOf(opening.span).line}`),
    );
  }
  return { kind: "block", statements, span: parser.spanFrom(opening) };
}
