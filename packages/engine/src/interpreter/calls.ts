/** Calls in function style, operators and the keywords that look like functions. */

import type * as Tree from "../analysis/tree.ts";
import { breath } from "../runtime/breathing.ts";
import { finished } from "../runtime/driver.ts";
import { curry, evaluate, isFunctionDefined, isVariableDefined, NamingSite } from "../runtime/keywords.ts";
import { QualifiedSite } from "../runtime/modules.ts";
import type { Native } from "../runtime/native.ts";
import type { Value } from "../values/value.ts";
import { share } from "../values/value.ts";
import { chain } from "./chains.ts";
import type { Frame, Task } from "./frame.ts";
import { callFunction } from "./frame.ts";
import { cellOf, isShared, rootOf } from "./places.ts";

const mayWait = ({ waits, callsBack }: Native) => waits || callsBack;

/** Whether it is only constants, variables and operators that cannot wait. Such an expression needs no task. */
export function isImmediate(frame: Frame, expr: Tree.Expr): boolean {
  if (expr.kind !== "nativeCall") return expr.kind === "constant" || expr.kind === "read";
  if (!expr.isOperator || expr.args.length !== 2) return false;
  if (frame.body.suspends && frame.interpreter.unit.realm.registry.overloads(expr.name).some(mayWait))
    return false;
  return isImmediate(frame, expr.args[0]) && isImmediate(frame, expr.args[1]);
}

export function immediateValue(frame: Frame, expr: Tree.Expr): Value {
  if (expr.kind === "constant") return expr.value;
  if (expr.kind === "read") return share(cellOf(frame, expr).value);
  const call = expr as Tree.NativeCall;
  const left = immediateValue(frame, call.args[0]);
  const right = immediateValue(frame, call.args[1]);
  return finished(frame.site(call, call.name).call2(frame.depth, left, right));
}

const isInert = ({ kind }: Tree.Expr) => kind === "constant" || kind === "read";

/** An argument's value, without the mark that would make the next write to its place copy it. */
function* lent(frame: Frame, expr: Tree.Read | Tree.This | Tree.Chain): Task<Value> {
  if (expr.kind === "chain") return yield* chain(frame, expr, true);
  const { value, isExposed } = yield* rootOf(frame, expr);
  return isExposed ? share(value) : value;
}

/** With `lends`, the callee only borrows the arguments, and cannot reach the caller's variables. */
function* argumentsOf(frame: Frame, { args, readsFirstLast }: Tree.Arguments, lends: boolean): Task<Value[]> {
  const inOrder = readsFirstLast ? [...args.slice(1), args[0]] : args;
  const lastEffect = inOrder.findLastIndex((arg) => !isInert(arg));
  const values: Value[] = [];
  for (const arg of inOrder) {
    const isPlace = arg.kind === "read" || arg.kind === "this" || arg.kind === "chain";
    values.push(lends && isPlace && values.length >= lastEffect ? yield* lent(frame, arg) : yield arg);
  }
  if (readsFirstLast) values.unshift(values.pop());
  return values;
}

export function* nativeCall(frame: Frame, call: Tree.NativeCall, isCounted = !call.isOperator): Task {
  const { depth } = frame;
  const args =
    call.isOperator && call.args.length === 2
      ? [yield call.args[0], yield call.args[1]]
      : yield* argumentsOf(frame, call, true);
  if (isCounted && frame.tick(call.span)) yield breath();
  const site = frame.site(call, call.name);
  if (args.length === 1) return site.call1(depth, args[0]);
  return args.length === 2 ? site.call2(depth, args[0], args[1]) : site.call(depth, args);
}

export function* scriptCall(frame: Frame, call: Tree.ScriptCall): Task {
  const args = yield* argumentsOf(frame, call, true);
  return yield* callFunction(frame, call.target, frame.site(call, call.target.name), undefined, args);
}

export function qualifiedSite(frame: Frame, node: Tree.SiteCall | Tree.Qualified): QualifiedSite {
  const { name, span, path } = node;
  const info = { name, span, maySuspend: frame.body.suspends };
  return frame.interpreter.site(node, (environment) => new QualifiedSite(environment, info, path));
}

export function* siteCall(frame: Frame, call: Tree.SiteCall): Task {
  const args = yield* argumentsOf(frame, call, !call.inCallerScope);
  if (frame.tick(call.span)) yield breath();
  if (call.inCallerScope) return frame.site(call, call.name).call(frame.depth, args, frame.scope);
  return qualifiedSite(frame, call).call(frame.depth, args);
}

export function* keyword(frame: Frame, call: Tree.Keyword): Task {
  const { name, span } = call;
  const { depth, scope } = frame;
  const [first, ...rest] = yield* argumentsOf(frame, call, name === "call");
  if (name === "Fn")
    return frame.interpreter
      .site(call, (environment) => new NamingSite(environment, { name, span }))
      .pointerTo(first);
  const site = frame.site(call, name);
  switch (name) {
    case "curry":
      return curry(site, first, rest);
    case "is_def_fn":
      return isFunctionDefined(site, first, ...rest);
    case "is_def_var":
      return isVariableDefined(site, scope, first);
    case "is_shared":
      return isShared(frame, call.args[0]);
    case "eval":
      return evaluate(site, depth, scope, first, call.isTopLevel);
    case "call!":
      return site.callPointer(depth, first, undefined, rest, scope);
    case "call":
      return site.callPointer(depth, first, undefined, rest);
  }
}
