import type { Node, Switch, SwitchArm } from "./ast.ts";
import { parseCondition } from "./control.ts";
import type { Parser } from "./parser.ts";
import { PRECEDENCE } from "./vocabulary.ts";
import { withoutGroups } from "./walk.ts";

const ALTERNATIVE = PRECEDENCE.get("|") as number;

/** Whether a statement ends in a brace that makes a `;` or `,` after it optional. */
export function isSelfTerminated(node: Node): boolean {
  if (node.kind === "loop") return !node.form.startsWith("do");
  if (node.kind === "custom") return node.isSelfTerminated;
  return ["block", "if", "switch", "for", "try", "function"].includes(node.kind);
}

function isLiteral(outer: Node): boolean {
  const node = withoutGroups(outer);
  const isBound = (bound?: Node) => !bound || (bound.kind === "literal" && bound.type === "int");
  if (node.kind === "array") return node.items.every(isLiteral);
  if (node.kind === "map") return node.entries.every((entry) => isLiteral(entry.value));
  if (node.kind === "range")
    return [node.start, node.end].every((bound) => isBound(bound && withoutGroups(bound)));
  return node.kind === "literal";
}

function parsePatterns(parser: Parser): Node[] {
  if (parser.accept("_")) return [];
  const patterns: Node[] = [];
  do {
    const pattern = parser.expression(ALTERNATIVE);
    if (!isLiteral(pattern)) {
      parser.complain(pattern.span, "a case must be a literal value", "to compare with a variable, use `if`");
    }
    patterns.push(pattern);
  } while (parser.accept("|"));
  return patterns;
}

function parseArm(parser: Parser): SwitchArm {
  const first = parser.peek();
  const patterns = parsePatterns(parser);
  const guard = parser.accept("if") ? parseCondition(parser) : undefined;
  if (guard && patterns.length === 0) parser.complain(guard.span, "the `_` case cannot have a condition");
  parser.expect("=>", "after the case", "a case is written `1 => …,`");
  const body = parser.within({ blockDepth: parser.context.blockDepth + 1 }, () => parser.statement());
  const span = parser.spanFrom(first);
  if (!parser.accept(",") && !parser.at("}") && !isSelfTerminated(body)) {
    throw parser.unexpected("`,` after the case");
  }
  return { patterns, guard, body, span };
}

function checkOrder(parser: Parser, arms: readonly SwitchArm[]): void {
  let afterRange = false;
  for (const [index, arm] of arms.entries()) {
    if (arm.patterns.length === 0 && index < arms.length - 1)
      parser.complain(arm.span, "the `_` case must come last");
    for (const pattern of arm.patterns.map(withoutGroups)) {
      const isNumber = pattern.kind === "literal" && (pattern.type === "int" || pattern.type === "float");
      if (isNumber && afterRange)
        parser.complain(pattern.span, "a number's case must come before any range's");
      afterRange ||= pattern.kind === "range";
    }
  }
}

export function parseSwitch(parser: Parser): Switch {
  const keyword = parser.advance();
  const subject = parser.expression();
  parser.expect("{", "before the cases");
  const arms: SwitchArm[] = [];
  while (!parser.accept("}")) arms.push(parseArm(parser));
  checkOrder(parser, arms);
  return { kind: "switch", subject, arms, span: parser.spanFrom(keyword) };
}
