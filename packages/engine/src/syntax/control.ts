import type { For, If, Jump, Loop, Name, Node, Try } from "./ast.ts";
import type { Parser } from "./parser.ts";
import { syntaxError } from "./syntax-error.ts";

const JUMPS = new Set(["return", "break", "continue", "throw"]);
const LOOPS = new Set(["while", "loop", "do", "for"]);
const AFTER_BARE_JUMP = new Set([";", ",", ")", "]", "}", ""]);
const FOR_HINT = "a loop is written `for i in 0..10 { … }` or `for (item, i) in items { … }`";

function atOneOf(parser: Parser, keywords: ReadonlySet<string>): boolean {
  const { text } = parser.peek();
  return keywords.has(text) && parser.at(text);
}

export const isJump = (parser: Parser): boolean => atOneOf(parser, JUMPS);
export const isLoop = (parser: Parser): boolean => atOneOf(parser, LOOPS);

export function parseJump(parser: Parser): Jump {
  const token = parser.advance();
  const keyword = token.text as Jump["keyword"];
  if ((keyword === "break" || keyword === "continue") && !parser.context.inLoop) {
    const hint = parser.context.inFunction ? "to leave a function or closure, use `return`" : undefined;
    parser.complain(token.span, `\`${keyword}\` can only be used inside a loop`, hint);
  }
  const isBare = keyword === "continue" || AFTER_BARE_JUMP.has(parser.peek().text);
  const value = isBare ? undefined : parser.expression();
  return { kind: "jump", keyword, value, span: parser.spanFrom(token) };
}

/** An expression that a block follows, and that therefore cannot start with one. */
export function parseCondition(parser: Parser, what = "a condition"): Node {
  if (parser.at("{")) throw parser.unexpected(what);
  const condition = parser.expression();
  if (parser.at("=")) throw syntaxError(parser.peek().span, `${what} cannot assign`, "compare with `==`");
  return condition;
}

export function parseIf(parser: Parser): If {
  const keyword = parser.advance();
  const { depth } = parser;
  parser.descend();
  const condition = parseCondition(parser);
  const consequent = parser.block("after the condition");
  let alternative: If["alternative"];
  if (parser.accept("else")) alternative = parser.at("if") ? parseIf(parser) : parser.block("after `else`");
  parser.depth = depth;
  return { kind: "if", condition, consequent, alternative, span: parser.spanFrom(keyword) };
}

export function parseLoop(parser: Parser): Loop | For {
  const keyword = parser.advance();
  if (!parser.grammar.settings.allowLooping)
    throw syntaxError(keyword.span, "loops are disabled in this engine");
  if (keyword.text === "for") return parseFor(parser, keyword);
  let form = keyword.text as Loop["form"];
  let condition = form === "while" ? parseCondition(parser) : undefined;
  const body = parser.within({ inLoop: true }, () => parser.block("to start the loop's body"));
  if (keyword.text === "do") {
    if (!parser.at("while") && !parser.at("until"))
      throw parser.unexpected("`while` or `until` after the block");
    form = parser.advance().text === "while" ? "do-while" : "do-until";
    condition = parseCondition(parser);
  }
  return { kind: "loop", form, condition, body, span: parser.spanFrom(keyword) };
}

function parseFor(parser: Parser, keyword: Name): For {
  const hasCounter = parser.accept("(");
  const variable = parser.variableName("the loop's variable", FOR_HINT);
  let counter: Name | undefined;
  if (hasCounter) {
    parser.expect(",", "before the counter's name", FOR_HINT);
    counter = parser.variableName("the loop's counter");
    if (counter.text === variable.text) parser.complain(counter.span, "the counter needs a name of its own");
    parser.expect(")", "after the counter's name");
  }
  parser.expect("in", "after the loop's variable", FOR_HINT);
  const iterable = parseCondition(parser, "something to loop over");
  if (parser.at(":"))
    throw parser.unexpected(
      "`{` to start the loop's body",
      "a range is written `1..10`, or `1..=10` with its end",
    );
  const body = parser.within({ inLoop: true }, () => {
    parser.bindings.add(variable.text);
    if (counter) parser.bindings.add(counter.text);
    return parser.block("to start the loop's body");
  });
  return { kind: "for", variable, counter, iterable, body, span: parser.spanFrom(keyword) };
}

export function parseTry(parser: Parser): Try {
  const keyword = parser.advance();
  const body = parser.block("after `try`");
  parser.expect("catch", "after the `try` block");
  return parser.within({}, () => {
    let variable: Name | undefined;
    if (parser.accept("(")) {
      variable = parser.variableName("the error's name");
      parser.expect(")", "after the error's name");
      parser.bindings.add(variable.text);
    }
    const handler = parser.block("after `catch`");
    return { kind: "try", body, variable, handler, span: parser.spanFrom(keyword) };
  });
}
