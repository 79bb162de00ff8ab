/** Works out at compile time what does not depend on the run. */
import { RhaiError } from "../diagnostics/error.ts";
import { invoke } from "../runtime/dispatch.ts";
import { finished, inRun } from "../runtime/driver.ts";
import { firstMatch } from "../runtime/registry.ts";
import { Run } from "../runtime/run.ts";
import { hostSite } from "../runtime/site.ts";
import { checkSize } from "../runtime/weight.ts";
import type * as Syntax from "../syntax/ast.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { Char, Float, MAX_INT, Range } from "../values/scalars.ts";
import { makeText, wellFormed } from "../values/string.ts";
import { isMutable, share, type Value } from "../values/value.ts";
import type { Resolver } from "./resolver.ts";
import type { Constant, Expr, NativeCall } from "./tree.ts";

export const constant = (value: Value): Constant => ({ kind: "constant", value: share(value) });
export const isConstant = (expr: Expr): expr is Constant => expr.kind === "constant";

export function literalValue(literal: Syntax.Literal): Value {
  if (literal.type === "float") return new Float(literal.value);
  if (literal.type === "char") return Char.of(wellFormed(literal.value).codePointAt(0) as number);
  return literal.type === "string" ? makeText(literal.value) : literal.value;
}

/** The value of a `switch` case, which the parser has seen to be made of literals. */
export function patternValue(node: Syntax.Node): Value {
  switch (node.kind) {
    case "literal":
      return literalValue(node);
    case "group":
      return patternValue(node.inner);
    case "array":
      return RhaiArray.of(node.items.map(patternValue));
    case "map":
      return RhaiMap.of(node.entries.map(({ key, value }) => [wellFormed(key.text), patternValue(value)]));
    case "range": {
      const bound = (side: Syntax.Node | undefined) => side && (patternValue(side) as number | bigint);
      return new Range(bound(node.start) ?? 0, bound(node.end) ?? MAX_INT, node.operator.text === "..=");
    }
    default:
      return undefined;
  }
}

/** The value of an expression that is made of constants alone. */
export function constantValue(expr: Expr): { value: Value } | undefined {
  if (expr.kind === "constant") return expr;
  if (expr.kind !== "array" && expr.kind !== "map") return undefined;
  const values: Value[] = [];
  for (const child of expr.kind === "array" ? expr.items : expr.values) {
    const known = constantValue(child);
    if (!known) return undefined;
    values.push(known.value);
  }
  if (expr.kind === "array") return { value: RhaiArray.of(values) };
  return { value: RhaiMap.of(expr.keys.map((key, index) => [key, values[index]])) };
}

/** A call's result, if its arguments are constant and the optimization level allows running it now. */
export function foldCall(resolver: Resolver, call: NativeCall, node: Syntax.Node): Expr {
  const { realm, program } = resolver;
  if (call.args.some(({ kind }) => kind === "read")) return call;
  if (program.folded.has(node)) return constant(program.folded.get(node));
  const isFull = resolver.level === "full";
  if (!resolver.optimizes || !(isFull || call.isOperator)) return call;
  const known = call.args.map((arg) => (isFull || isConstant(arg) ? constantValue(arg) : undefined));
  if (known.includes(undefined)) return call;
  const args = known.map((arg) => arg?.value);
  const native = firstMatch(realm.registry.overloads(call.name), args);
  if (!native || native.isVolatile || native.mutates || native.waits) return call;
  if (!isFull && (!native.isBuiltIn || args.some(isMutable))) return call;
  if (realm.registry.scriptWith({ name: call.name, arity: args.length })) return call;
  try {
    const value = inRun(new Run(realm, false, undefined), () => {
      const result = finished(invoke(native, { site: hostSite(realm, call.name), depth: 0 }, args));
      checkSize(result);
      return result;
    });
    if (!native.isBuiltIn) program.folded.set(node, value);
    return constant(value);
  } catch (error) {
    // The call stays, and fails in its place if it is reached.
    if (error instanceof RhaiError) return call;
    throw error;
  }
}
