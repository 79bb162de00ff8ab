import type * as Syntax from "../syntax/ast.ts";
import { patternValue } from "./fold.ts";
import { newBody, type Resolver } from "./resolver.ts";
import { type Body, type Condition, type Expr, type LoopLabel, UNIT } from "./tree.ts";

export function resolveCondition(resolver: Resolver, node: Syntax.Node): Condition {
  return { test: resolver.expression(node), span: node.span };
}

/** A statement that stands where a block could, as after `=>` or `|x|`. */
export function asBlock(node: Syntax.Node): Syntax.Block {
  return node.kind === "block" ? node : { kind: "block", statements: [node], span: node.span };
}

/** Whether an expression's value may be one of the host's objects that nothing else has seen. */
function mayMakeObject(expr: Expr): boolean {
  switch (expr.kind) {
    case "block":
      return expr.statements.length > 0 && mayMakeObject(expr.statements[expr.statements.length - 1]);
    case "if":
      return mayMakeObject(expr.consequent) || mayMakeObject(expr.alternative);
    case "switch":
      return expr.arms.some((arm) => mayMakeObject(arm.body));
    case "nativeCall":
      return expr.name !== "print" && expr.name !== "debug";
    default:
      return ["chain", "scriptCall", "siteCall", "keyword", "coalesce", "read", "array"].includes(expr.kind);
  }
}

/** Notes that nothing receives the value of an expression. */
export function dropped(resolver: Resolver, expr: Expr): Expr {
  resolver.body.dropsObjects ||= mayMakeObject(expr);
  return expr;
}

export function resolveIf(resolver: Resolver, node: Syntax.If): Expr {
  const condition = resolveCondition(resolver, node.condition);
  const branch = (block: Syntax.Node | undefined) => (block ? resolver.expression(block) : UNIT);
  const { test } = condition;
  if (resolver.optimizes && test.kind === "constant" && typeof test.value === "boolean") {
    return branch(test.value ? node.consequent : node.alternative);
  }
  return {
    kind: "if",
    condition,
    consequent: branch(node.consequent),
    alternative: branch(node.alternative),
  };
}

export function resolveSwitch(resolver: Resolver, node: Syntax.Switch): Expr {
  const subject = resolver.expression(node.subject);
  const arms = node.arms.map((arm) => ({
    patterns: arm.patterns.map(patternValue),
    guard: arm.guard && resolveCondition(resolver, arm.guard),
    body: resolver.expression(asBlock(arm.body)),
  }));
  return { kind: "switch", subject, arms };
}

function newLoop(resolver: Resolver): LoopLabel {
  resolver.body.hasLoop = true;
  return { id: resolver.nextId(), owner: resolver.body };
}

export function resolveLoop(resolver: Resolver, { form, condition, body, span }: Syntax.Loop): Expr {
  const label = newLoop(resolver);
  const test = () => condition && resolveCondition(resolver, condition);
  const before = form === "while" ? test() : undefined;
  const resolved = resolver.within({ breaksFrom: label }, () => dropped(resolver, resolver.expression(body)));
  return { kind: "loop", label, form, condition: before ?? test(), body: resolved, span };
}

export function resolveFor(resolver: Resolver, node: Syntax.For): Expr {
  const iterable = resolver.expression(node.iterable);
  // A lazy iterator calls its closures as the loop reads it.
  resolver.body.callsPointers ||= node.iterable.kind !== "range";
  const label = newLoop(resolver);
  return resolver.within({ breaksFrom: label, nesting: resolver.position.nesting + 1 }, () => {
    const variable = resolver.declare(node.variable, "borrowed");
    const counter = node.counter && resolver.declare(node.counter, "let");
    const body = dropped(resolver, resolver.expression(node.body));
    return { kind: "for", label, variable, counter, iterable, body, span: node.iterable.span };
  });
}

export function resolveTry(resolver: Resolver, node: Syntax.Try): Expr {
  const id = resolver.nextId();
  const body = resolver.within({ handling: undefined, isTried: true }, () =>
    dropped(resolver, resolver.expression(node.body)),
  );
  return resolver.within({ handling: id, nesting: resolver.position.nesting + 1 }, () => {
    const variable = node.variable && resolver.declare(node.variable, "let");
    return { kind: "try", id, body, variable, handler: dropped(resolver, resolver.expression(node.handler)) };
  });
}

function jump(resolver: Resolver, keyword: string, value: Expr): Expr {
  const { body, breaksFrom, escapes } = resolver.position;
  const leavesInput = keyword === "return" ? body.kind === "input" : breaksFrom?.owner !== body;
  if (leavesInput) {
    escapes?.add(keyword);
    return { kind: "escape", keyword, value };
  }
  if (keyword === "return") return { kind: "return", value };
  const label = breaksFrom as LoopLabel;
  return keyword === "break" ? { kind: "break", label, value } : { kind: "continue", label };
}

export function resolveJump(resolver: Resolver, node: Syntax.Jump): Expr {
  const value = node.value ? resolver.expression(node.value) : UNIT;
  if (node.keyword !== "throw") return jump(resolver, node.keyword, value);
  return { kind: "throw", value, handling: resolver.position.handling, span: node.span };
}

function nestedBody(resolver: Resolver, kind: "closure" | "input", name: string, node: Syntax.Node): Body {
  const parent = resolver.body;
  const body = newBody({ kind, name, span: node.span, parent, isDynamic: parent.isDynamic, scope: "none" });
  parent.hasClosures = true;
  resolver.bodies.push(body);
  return body;
}

export function resolveClosure(resolver: Resolver, node: Syntax.Closure): Expr {
  const body = nestedBody(resolver, "closure", `anon$${node.span.start.toString(16)}`, node);
  resolver.pointedAt.add(body);
  const nesting = resolver.position.nesting + 1;
  resolver.within({ body, isTried: false, handling: undefined, nesting, escapes: undefined }, () => {
    body.params.push(...node.params.map((param) => resolver.declare(param, "borrowed")));
    body.root = resolver.expression(asBlock(node.body));
  });
  return { kind: "closure", body };
}

export function resolveCustom(resolver: Resolver, syntax: Syntax.Custom): Expr {
  resolver.requireNames();
  resolver.hasPointers = resolver.body.suspends = true;
  const escapes = new Set<string>();
  const inputs = syntax.inputs.map(({ node }) => {
    const body = nestedBody(resolver, "input", syntax.keyword, node);
    body.suspends = true;
    body.root = resolver.within({ body, escapes }, () => resolver.expression(node));
    return body;
  });
  const landings = new Map(
    [...escapes].map((keyword) => [keyword, jump(resolver, keyword, { kind: "escaped" })]),
  );
  return { kind: "custom", syntax, inputs, landings, span: syntax.span };
}
