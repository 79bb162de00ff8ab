/** Findings that only follow from an earlier one, and would go away with it. */
import type * as Tree from "../analysis/tree.ts";
import { childrenOf, operandsOf } from "../analysis/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import type { SyntaxTree } from "../syntax/parse.ts";
import type { Finding } from "./findings.ts";
import type { Context } from "./reach.ts";

const DEFINING_WORDS = new Set(["let", "const", "fn", "as"]);

/** After a syntax error: whether a finding is about a name that a dropped statement may have defined. */
export function echoOfSyntax({ tokens }: SyntaxTree, known: readonly Span[]): (finding: Finding) => boolean {
  const starts = new Set(known.map(({ start }) => start));
  const isLost = ({ span }: { span: Span }, index: number) =>
    DEFINING_WORDS.has(tokens[index - 1]?.text) && !starts.has(span.start);
  const lost = new Set(tokens.filter(isLost).map(({ text }) => text));
  const lostImport = tokens.some(
    (token, index) => token.text === "import" && !starts.has(tokens[index + 1]?.span.start),
  );
  return ({ code, span }) =>
    code === "unused-variable" ||
    (code === "unknown-module" && lostImport) ||
    span.file.text
      .slice(span.start, span.end)
      .split("::")
      .some((name) => lost.has(name));
}

type Holder = Tree.Expr | Tree.Variable;

/** Calls `flows` for each way in which a value gets from one place to another in an expression. */
function noteFlows({ expr, instance }: Context, flows: (from: Holder, to: Holder) => void): void {
  if (expr.kind === "read") flows(expr.variable, expr);
  else if (expr.kind === "define") flows(expr.value, expr.variable);
  else if (expr.kind === "for") flows(expr.iterable, expr.variable);
  else if (expr.kind === "return") flows(expr.value, instance.body.root);
  else if (expr.kind === "scriptCall") flows(expr.target.root, expr);
  else if (expr.kind === "block") for (const last of expr.statements.slice(-1)) flows(last, expr);
  else if (expr.kind === "assign") {
    if (expr.root.kind === "read" && expr.steps.length === 0) flows(expr.value, expr.root.variable);
  } else if (expr.kind === "chain") {
    flows(expr.root, expr);
    for (const operand of expr.steps.flatMap(operandsOf))
      for (const param of operand.kind === "closure" ? operand.body.params : []) flows(expr.root, param);
  } else if (
    ["if", "switch", "coalesce"].includes(expr.kind) ||
    (expr.kind === "nativeCall" && expr.isOperator)
  ) {
    for (const child of childrenOf(expr)) flows(child, expr);
  }
}

/** The values whose types a finding about an expression rests on. */
function groundsOf(expr: Tree.Expr, { code, span }: Finding): readonly Tree.Expr[] {
  const isAboutName = code === "unknown-function" || code === "argument-count";
  if (expr.kind === "assign") return [expr.root, expr.value];
  if (expr.kind !== "chain") return isAboutName ? [] : childrenOf(expr);
  const step = expr.steps.find((each) => each.span === span);
  // `f(x)` is resolved to a chain too, but is no method of whatever `x` is.
  if (isAboutName) return step?.kind === "method" && step.modulePath ? [] : [expr.root];
  return step ? [expr.root, ...operandsOf(step)] : [];
}

/** Those of the findings that are about a value which comes from an unknown name. */
export function echoesOfUnknownNames(
  found: readonly (readonly [Finding, Context | undefined])[],
  visited: readonly Context[],
): Set<Finding> {
  const echoes = new Set<Finding>();
  const unknown = new Set<Holder>();
  for (const [finding, context] of found) {
    if (!context) continue;
    // The rest of a chain, after a step that is unknown.
    if (unknown.has(context.expr)) echoes.add(finding);
    if (finding.code.startsWith("unknown-")) unknown.add(context.expr);
  }
  if (unknown.size === 0) return echoes;
  const targets = new Map<Holder, Holder[]>();
  for (const context of visited)
    noteFlows(context, (from, to) => targets.get(from)?.push(to) ?? targets.set(from, [to]));
  for (const holder of unknown) for (const target of targets.get(holder) ?? []) unknown.add(target);
  for (const [finding, context] of found) {
    if (context && groundsOf(context.expr, finding).some((expr) => unknown.has(expr))) echoes.add(finding);
  }
  return echoes;
}
