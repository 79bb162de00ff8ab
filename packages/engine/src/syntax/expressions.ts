import { spanning } from "../diagnostics/source.ts";
import type { Name, Node, Step } from "./ast.ts";
import { isJump, parseJump } from "./control.ts";
import { nameOf } from "./cursor.ts";
import type { Token } from "./lexer.ts";
import { numberLiteral } from "./numbers.ts";
import type { Parser } from "./parser.ts";
import { parseArguments, parsePrimary } from "./primary.ts";
import { syntaxError } from "./syntax-error.ts";
import { FUNCTION_KEYWORDS, METHOD_KEYWORDS, PRECEDENCE } from "./vocabulary.ts";

const RANGE_PRECEDENCE = PRECEDENCE.get("..") as number;
const AFTER_OPEN_RANGE = new Set([";", ",", ")", "]", "}", "=>", ""]);

function precedenceOf(parser: Parser, { text }: Token): number {
  const { operators, disabled } = parser.grammar.dialect;
  return operators.get(text) ?? (disabled.has(text) ? 0 : (PRECEDENCE.get(text) ?? 0));
}

/** An expression whose operators all bind tighter than `floor`. */
export function parseBinary(parser: Parser, floor: number): Node {
  const { depth } = parser;
  parser.descend();
  let left = parseUnary(parser);
  for (;;) {
    const precedence = precedenceOf(parser, parser.peek());
    if (precedence <= floor) break;
    // The tree gets deeper on the left with each operator.
    parser.descend();
    left = parseInfix(parser, left, nameOf(parser.advance()), precedence);
  }
  parser.depth = depth;
  return left;
}

function parseInfix(parser: Parser, left: Node, operator: Name, precedence: number): Node {
  const builtIn = parser.grammar.dialect.operators.has(operator.text) ? undefined : operator.text;
  if (builtIn === ".." || builtIn === "..=") return parseRange(parser, left, operator);
  const right =
    builtIn === "??" && isJump(parser) && !parser.expressionOnly
      ? parseJump(parser)
      : parseBinary(parser, builtIn === "**" ? precedence - 1 : precedence);
  return { kind: "binary", operator, left, right, span: spanning(left.span, right.span) };
}

function parseRange(parser: Parser, start: Node | undefined, operator: Name): Node {
  const end = AFTER_OPEN_RANGE.has(parser.peek().text) ? undefined : parseBinary(parser, RANGE_PRECEDENCE);
  return { kind: "range", operator, start, end, span: parser.spanFrom(start ?? operator) };
}

function parseUnary(parser: Parser): Node {
  if (parser.at("..") || parser.at("..=")) return parseRange(parser, undefined, nameOf(parser.advance()));
  if (!parser.at("-") && !parser.at("+") && !parser.at("!"))
    return parsePostfix(parser, parsePrimary(parser));
  const operator = nameOf(parser.advance());
  const next = parser.peek();
  // A minus sign that touches a number is part of it: `-3.abs()` is 3.
  if (
    operator.text === "-" &&
    (next.kind === "int" || next.kind === "float") &&
    next.span.start === operator.span.end
  ) {
    return parsePostfix(parser, numberLiteral(parser.advance(), parser.spanFrom(operator)));
  }
  parser.descend();
  const operand = parseUnary(parser);
  return { kind: "unary", operator, operand, span: parser.spanFrom(operator) };
}

function parsePostfix(parser: Parser, root: Node): Node {
  if (root.kind === "custom" && root.isSelfTerminated) return root;
  const steps: Step[] = [];
  for (;;) {
    if (parser.at(".") || parser.at("?.")) steps.push(parseMember(parser));
    else if (parser.at("[") || parser.at("?[")) steps.push(parseIndex(parser));
    else break;
  }
  return steps.length === 0 ? root : { kind: "chain", root, steps, span: parser.spanFrom(root) };
}

function parseIndex(parser: Parser): Step {
  const opening = parser.advance();
  const index = parser.expression();
  const hint = parser.at(",") ? "index one level at a time: `a[i][j]`" : "a slice is `a.extract(1..3)`";
  parser.expect("]", "after the index", parser.at(",") || parser.at(":") ? hint : undefined);
  return { kind: "index", index, isOptional: opening.text === "?[", span: parser.spanFrom(opening) };
}

function parseMember(parser: Parser): Step {
  const dot = parser.advance();
  const isOptional = dot.text === "?.";
  const { text, span } = parser.peek();
  const isKeyword =
    (METHOD_KEYWORDS.has(text) || (text === "new" && parser.grammar.hasFunction(text))) && parser.at(text);
  const hint = FUNCTION_KEYWORDS.has(text)
    ? `write \`${text}(…)\``
    : `for a map's key, write \`["${text}"]\``;
  const name = isKeyword ? nameOf(parser.advance()) : parser.name("a property or method", hint);
  if (parser.at("(")) {
    return { kind: "method", name, args: parseArguments(parser), isOptional, span: parser.spanFrom(dot) };
  }
  if (isKeyword) throw syntaxError(span, `\`${text}\` is a method, not a property`, `write \`.${text}()\``);
  return { kind: "property", name, isOptional, span: parser.spanFrom(dot) };
}
