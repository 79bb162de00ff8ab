/** Cuts a hot piece out of a unit, so that it can be compiled while the rest goes on being interpreted. */

import { newBody } from "./resolver.ts";
import type * as Tree from "./tree.ts";
import { partsOf } from "./tree.ts";
import type { Unit } from "./unit.ts";

export interface Fragment {
  readonly body: Tree.Body;
  /** The variables from outside it that it uses, apart from those that are found by name. */
  readonly free: readonly Tree.Variable[];
}

/** Calls `visit` for every node in an expression, those of its closures too. */
function visitAll(expr: Tree.Expr, visit: (part: Tree.Expr) => void): void {
  visit(expr);
  for (const part of [...partsOf(expr), ...nestedIn(expr).map(({ root }) => root)]) visitAll(part, visit);
  if (expr.kind === "custom") for (const landing of expr.landings.values()) visitAll(landing, visit);
}

function nestedIn(expr: Tree.Expr): readonly Tree.Body[] {
  if (expr.kind === "closure") return [expr.body];
  return expr.kind === "custom" ? expr.inputs : [];
}

function calledBy(expr: Tree.Expr): readonly Tree.Body[] {
  if (expr.kind === "scriptCall") return [expr.target];
  if (expr.kind !== "chain") return [];
  return expr.steps.flatMap((step) => (step.kind === "method" ? step.scripts.map(({ body }) => body) : []));
}

function definedBy(expr: Tree.Expr): readonly (Tree.Variable | undefined)[] {
  if (expr.kind === "for") return [expr.variable, expr.counter];
  if (expr.kind === "closure") return expr.body.params;
  return expr.kind === "define" || expr.kind === "try" ? [expr.variable] : [];
}

/** Undefined if it jumps to a loop outside it, or throws again what was caught outside it. */
export function fragmentOf(owner: Tree.Body, root: Tree.Expr): Fragment | undefined {
  const { name, isDynamic } = owner;
  const body = newBody({ kind: "fragment", name, isDynamic, scope: "none" });
  const [used, defined] = [new Set<Tree.Variable>(), new Set<Tree.Variable | undefined>()];
  const targets = new Set<Tree.LoopLabel | number | undefined>([undefined]);
  let isWhole = true;
  visitAll(root, (part) => {
    body.size++;
    for (const variable of definedBy(part)) defined.add(variable);
    if (part.kind === "read" && part.variable.storage !== "named") used.add(part.variable);
    else if (part.kind === "loop" || part.kind === "for") targets.add(part.label);
    else if (part.kind === "try") targets.add(part.id);
    else if (part.kind === "break" || part.kind === "continue") isWhole &&= targets.has(part.label);
    else if (part.kind === "throw") isWhole &&= targets.has(part.handling);
  });
  body.root = root;
  body.suspends = owner.suspends && root.kind !== "closure";
  for (const callee of owner.triedCallees) body.triedCallees.push(callee);
  return isWhole ? { body, free: [...used].filter((variable) => !defined.has(variable)) } : undefined;
}

/** A unit whose one entry is `entry`, with only the bodies that it reaches. */
export function unitFrom(unit: Unit, entry: Tree.Body): Unit {
  const [bodies, functions] = [new Set([entry]), new Set([entry])];
  for (const { root } of functions) {
    visitAll(root, (part) => {
      for (const body of nestedIn(part)) bodies.add(body);
      for (const body of calledBy(part)) functions.add(body);
    });
  }
  return { ...unit, entries: [entry], bodies: [...new Set([...bodies, ...functions])] };
}
