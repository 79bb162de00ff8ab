/** Parses a host's custom syntax, one symbol at a time as its parser asks for them. */
import { fromHostException } from "../diagnostics/error.ts";
import type { Custom, CustomInput, Node } from "./ast.ts";
import type { CustomGrammar } from "./grammar.ts";
import type { Token } from "./lexer.ts";
import { literalOf } from "./literals.ts";
import { numberLiteral } from "./numbers.ts";
import type { Parser } from "./parser.ts";
import { syntaxError } from "./syntax-error.ts";

/** Markers whose input is code. The host's parser sees the marker in their place, not the text. */
const CODE_MARKERS: ReadonlyMap<string, (parser: Parser) => Node> = new Map<string, (parser: Parser) => Node>(
  [
    ["$expr$", (parser) => parser.expression()],
    ["$block$", (parser) => parser.block("in this syntax")],
    ["$inner$", (parser) => parser.blockAfter(parser.previous)],
    ["$func$", parseFunctionInput],
  ],
);

const TOKEN_MARKERS: ReadonlyMap<string, (parser: Parser) => CustomInput> = new Map([
  ["$ident$", parseIdentifier],
  ["$symbol$", (parser) => textInput(take(parser, "a symbol", (token) => token.kind === "symbol"))],
  [
    "$token$",
    (parser) => textInput(take(parser, "a token", ({ kind }) => kind !== "end" && kind !== "invalid")),
  ],
  ["$bool$", (parser) => parseLiteral(parser, "bool", "`true` or `false`")],
  ["$int$", (parser) => parseLiteral(parser, "int", "an integer")],
  ["$float$", (parser) => parseLiteral(parser, "float", "a float")],
  ["$string$", (parser) => parseLiteral(parser, "string", "a string")],
  ["$raw$", parseRawCharacter],
]);

export function isMarker(symbol: string): boolean {
  return CODE_MARKERS.has(symbol) || TOKEN_MARKERS.has(symbol);
}

function take(parser: Parser, what: string, fits: (token: Token) => boolean): Token {
  if (!fits(parser.peek())) throw parser.unexpected(what);
  return parser.advance();
}

function textInput({ text, span }: Pick<Token, "text" | "span">): CustomInput {
  return { text, span, node: { kind: "literal", type: "string", value: text, span } };
}

function parseIdentifier(parser: Parser): CustomInput {
  const name = parser.name("a name");
  return { ...name, node: { kind: "variable", path: [], name, span: name.span } };
}

function parseLiteral(parser: Parser, type: string, what: string): CustomInput {
  const sign = (type === "int" || type === "float") && parser.at("-") ? parser.advance() : undefined;
  const token = take(parser, what, (next) => literalOf(parser, next)?.type === type);
  const span = parser.spanFrom(sign ?? token);
  const node = sign ? numberLiteral(token, span) : (literalOf(parser, token) as Node);
  return { text: type === "string" ? token.value : (sign?.text ?? "") + token.text, span, node };
}

function parseRawCharacter(parser: Parser): CustomInput {
  parser.unpeek();
  const token = parser.record(parser.lexer.rawCharacter());
  if (token.kind === "end") throw parser.unexpected("more text");
  return textInput(token);
}

/** A closure, or a block that stands for one without parameters. */
function parseFunctionInput(parser: Parser): Node {
  if (parser.at("|") || parser.at("||")) return parser.expression();
  const body = parser.within({ inFunction: true, inLoop: false }, () =>
    parser.block("or a closure in this syntax"),
  );
  return { kind: "closure", params: [], body, span: body.span };
}

export function parseCustom(parser: Parser, grammar: CustomGrammar): Custom {
  const first = parser.advance();
  const symbols = [first.text];
  const inputs: CustomInput[] = [];
  const state: Record<string, unknown> = {};
  if (grammar.changesScope) parser.bindings.isOpen = true;

  const nextSymbol = (): string | undefined => {
    const lookAhead = grammar.lookAhead ? parser.peek().text : "";
    try {
      return grammar.parse(symbols, lookAhead, state) ?? undefined;
    } catch (error) {
      throw syntaxError(parser.previous.span, fromHostException(error).message);
    }
  };

  for (let symbol = nextSymbol(); symbol !== undefined; symbol = nextSymbol()) {
    if (symbol.startsWith("$$")) {
      inputs.push(textInput({ text: symbol, span: parser.previous.span }));
      break;
    }
    const node = CODE_MARKERS.get(symbol)?.(parser);
    const input = node
      ? { node, span: node.span, text: node.span.file.text.slice(node.span.start, node.span.end) }
      : TOKEN_MARKERS.get(symbol)?.(parser);
    if (input) inputs.push(input);
    else take(parser, `\`${symbol}\` in this syntax`, (token) => token.text === symbol);
    symbols.push(input && !node ? input.text : symbol);
  }
  const isSelfTerminated = ["}", ";", "$block$", "$inner$"].includes(symbols[symbols.length - 1]);
  return {
    kind: "custom",
    keyword: first.text,
    inputs,
    state,
    isSelfTerminated,
    span: parser.spanFrom(first),
  };
}
