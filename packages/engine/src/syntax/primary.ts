import type { Closure, Name, Node } from "./ast.ts";
import { isLoop, parseIf, parseLoop } from "./control.ts";
import { nameOf } from "./cursor.ts";
import { parseCustom } from "./custom.ts";
import { SYNTAX_HABITS } from "./habits.ts";
import { literalOf, parseArray, parseMap, parseTemplate } from "./literals.ts";
import type { Parser } from "./parser.ts";
import { parseSwitch } from "./switch.ts";
import { syntaxError } from "./syntax-error.ts";
import { FUNCTION_KEYWORDS, RESERVED_WORDS } from "./vocabulary.ts";

const NO_PATH: readonly Name[] = [];

export function parsePrimary(parser: Parser): Node {
  const token = parser.peek();
  const custom = parser.grammar.dialect.syntaxes.get(token.text);
  if (custom) return parseCustom(parser, custom);
  if (parser.isName(token)) return parseNamed(parser);
  if (!parser.at(token.text)) throw parser.unexpected("an expression");
  const literal = literalOf(parser, token);
  if (literal) {
    parser.advance();
    return literal;
  }
  switch (token.text) {
    case "(":
      return parseGroup(parser);
    case "[":
      return parseArray(parser);
    case "#{":
      return parseMap(parser);
    case "`":
      return parseTemplate(parser);
    case "|":
    case "||":
      return parseClosure(parser);
    case "this":
      if (!parser.context.inFunction)
        parser.complain(token.span, "`this` can only be used inside a function");
      return { kind: "this", span: parser.advance().span };
    default:
      return parseStatementAsValue(parser) ?? parseKeywordCall(parser);
  }
}

function requireAllowed(parser: Parser, isAllowed: boolean, what: string): void {
  if (isAllowed) return;
  const where = parser.expressionOnly ? "where only an expression is allowed" : "as a value in this engine";
  throw syntaxError(parser.peek().span, `${what} cannot be used ${where}`);
}

function parseStatementAsValue(parser: Parser): Node | undefined {
  const { settings } = parser.grammar;
  if (parser.at("{")) {
    requireAllowed(parser, settings.allowStatementExpression && !parser.expressionOnly, "a block");
    return parser.block("");
  }
  if (parser.at("if")) {
    requireAllowed(parser, settings.allowIfExpression, "`if`");
    return parseIf(parser);
  }
  if (parser.at("switch")) {
    requireAllowed(parser, settings.allowSwitchExpression, "`switch`");
    return parseSwitch(parser);
  }
  if (!isLoop(parser)) return undefined;
  requireAllowed(parser, settings.allowLoopExpressions && !parser.expressionOnly, "a loop");
  return parseLoop(parser);
}

function parseKeywordCall(parser: Parser): Node {
  const { text, span } = parser.peek();
  const isFunction = FUNCTION_KEYWORDS.has(text) || (text === "new" && parser.grammar.hasFunction("new"));
  if (!isFunction && !RESERVED_WORDS.has(text)) {
    throw parser.unexpected(
      "an expression",
      text === "." ? "write a digit before the point: `0.5`" : undefined,
    );
  }
  const name = nameOf(parser.advance());
  if (isFunction && (parser.at("(") || parser.at("!"))) return parseCall(parser, NO_PATH, name);
  const hint = FUNCTION_KEYWORDS.has(text)
    ? `call it with parentheses: \`${text}(…)\``
    : SYNTAX_HABITS.get(text);
  throw syntaxError(span, `\`${text}\` is a reserved word`, hint);
}

function parseGroup(parser: Parser): Node {
  const opening = parser.advance();
  if (parser.accept(")"))
    return { kind: "literal", type: "unit", value: undefined, span: parser.spanFrom(opening) };
  const inner = parser.expression();
  const hint = parser.at(",")
    ? "there are no tuples; use an array `[a, b]`, or for a closure `|a, b| …`"
    : undefined;
  parser.expect(")", "to close the `(`", hint);
  return { kind: "group", inner, span: parser.spanFrom(opening) };
}

function parseClosure(parser: Parser): Closure {
  const { allowAnonymousFn, maxFunctionExprDepth } = parser.grammar.settings;
  requireAllowed(parser, allowAnonymousFn && !parser.expressionOnly, "a closure");
  const opening = parser.advance();
  const blockDepth = parser.context.blockDepth + 1;
  return parser.within(
    { inFunction: true, inLoop: false, blockDepth, maxDepth: maxFunctionExprDepth },
    () => {
      parser.bindings.functionDepth++;
      const params = opening.text === "|" ? parser.parameters("|") : [];
      const body = parser.statement();
      return { kind: "closure", params, body, span: parser.spanFrom(opening) };
    },
  );
}

function parseNamed(parser: Parser): Node {
  let name = nameOf(parser.advance());
  let path = NO_PATH;
  while (parser.accept("::")) {
    path = [...path, name];
    parser.descend();
    name = parser.at("new") ? nameOf(parser.advance()) : parser.name("a name in a module");
  }
  const isCall = parser.at("(") || (parser.at("!") && path.length === 0);
  if (!isCall && path.length === 0 && parser.grammar.dialect.operators.has(name.text))
    throw syntaxError(name.span, `expected an expression, found the operator \`${name.text}\``);
  if (parser.grammar.settings.strictVariables) checkDefined(parser, path[0], isCall ? undefined : name);
  if (isCall) return parseCall(parser, path, name);
  return { kind: "variable", path, name, span: path.length > 0 ? parser.spanFrom(path[0]) : name.span };
}

function checkDefined(parser: Parser, module: Name | undefined, variable: Name | undefined): void {
  const { grammar, bindings } = parser;
  if (module) {
    if (parser.importAliases.has(module.text) || grammar.hasModule(module.text)) return;
    parser.complain(module.span, `no module \`${module.text}\` has been imported`);
  } else if (
    variable &&
    !bindings.isOpen &&
    !bindings.has(variable.text) &&
    !grammar.hasVariable(variable.text)
  ) {
    parser.unknownNames.push(variable);
  }
}

function parseCall(parser: Parser, path: readonly Name[], name: Name): Node {
  const inCallerScope = parser.accept("!");
  const args = parseArguments(parser);
  return { kind: "call", path, name, args, inCallerScope, span: parser.spanFrom(path[0] ?? name) };
}

export function parseArguments(parser: Parser): Node[] {
  parser.expect("(", "before the arguments");
  return parser.list(")", "the arguments", () => {
    const argument = parser.expression();
    if (parser.at("="))
      throw parser.unexpected("`,` or `)`", "there are no named arguments; pass a map `#{ name: value }`");
    return argument;
  });
}
