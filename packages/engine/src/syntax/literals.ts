import type { Span } from "../diagnostics/source.ts";
import { utf8Length } from "../values/string.ts";
import type { ArrayLiteral, Block, Interpolation, Literal, MapLiteral, Name } from "./ast.ts";
import type { Token } from "./lexer.ts";
import { numberLiteral } from "./numbers.ts";
import type { Parser } from "./parser.ts";
import { syntaxError } from "./syntax-error.ts";

function checkSize(parser: Parser, span: Span, size: number, limit: number, what: string): void {
  if (limit > 0 && size > limit) parser.complain(span, `this literal exceeds the limit of ${limit} ${what}`);
}

export function stringLiteral(parser: Parser, value: string, span: Span): Literal {
  const limit = parser.grammar.settings.maxStringSize;
  if (limit > 0) checkSize(parser, span, utf8Length(value), limit, "bytes");
  return { kind: "literal", type: "string", value, span };
}

/** The literal that a single token stands for, if it is one. */
export function literalOf(parser: Parser, token: Token): Literal | undefined {
  const { kind, text, value, span } = token;
  if (kind === "int" || kind === "float") return numberLiteral(token);
  if (kind === "string") return stringLiteral(parser, value, span);
  if (kind === "char") return { kind: "literal", type: "char", value, span };
  if (text === "true" || text === "false")
    return { kind: "literal", type: "bool", value: text === "true", span };
  return undefined;
}

export function parseTemplate(parser: Parser): Interpolation | Literal {
  const opening = parser.advance();
  const parts: (string | Block)[] = [];
  for (let isFirst = true; ; isFirst = false) {
    const [text, delimiter] = parser.lexer.templatePart(isFirst).map((token) => parser.record(token));
    if (delimiter.kind === "end") throw syntaxError(opening.span, "this string has no closing backtick");
    if (isFirst && delimiter.text === "`") return stringLiteral(parser, text.value, parser.spanFrom(opening));
    if (text.value !== "") parts.push(text.value);
    if (delimiter.text === "`") return { kind: "interpolation", parts, span: parser.spanFrom(opening) };
    parts.push(parser.blockAfter(delimiter));
    parser.unpeek();
  }
}

export function parseArray(parser: Parser): ArrayLiteral {
  const opening = parser.advance();
  const hint = "commas separate the items, and a matrix is an array of rows: `[[1, 2], [3, 4]]`";
  const items = parser.list("]", "the array", () => parser.expression(), hint);
  const span = parser.spanFrom(opening);
  checkSize(parser, span, items.length, parser.grammar.settings.maxArraySize, "items");
  return { kind: "array", items, span };
}

function parseKey(parser: Parser): Name {
  if (parser.at("`")) {
    const key = parseTemplate(parser);
    if (key.kind === "literal") return { text: key.value as string, span: key.span };
    throw syntaxError(key.span, "a key cannot be interpolated; set it afterwards, as in `map[key] = value`");
  }
  if (parser.peek().kind !== "string") {
    return parser.name("a key", `put it in quotes: \`"${parser.peek().text}": …\``);
  }
  const { value, span } = parser.advance();
  return { text: value, span };
}

export function parseMap(parser: Parser): MapLiteral {
  const opening = parser.advance();
  const seen = new Set<string>();
  const entries = parser.list("}", "the map", () => {
    const key = parseKey(parser);
    if (seen.has(key.text)) parser.complain(key.span, `the key \`${key.text}\` is given twice`);
    seen.add(key.text);
    parser.expect(":", "after the key", "an entry is written `key: value`");
    return { key, value: parser.expression() };
  });
  const span = parser.spanFrom(opening);
  checkSize(parser, span, entries.length, parser.grammar.settings.maxMapSize, "entries");
  return { kind: "map", entries, span };
}
