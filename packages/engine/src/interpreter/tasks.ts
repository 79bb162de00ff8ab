/** Sends each construct to the code that knows it. */

import type * as Tree from "../analysis/tree.ts";
import { childrenOf, spanOf } from "../analysis/tree.ts";
import { checkSizeAt } from "../runtime/dispatch.ts";
import { interpolate } from "../runtime/keywords.ts";
import { importModule } from "../runtime/modules.ts";
import { exportCell, outerCell, tooManyVariables } from "../runtime/named-variables.ts";
import type { DebugHooks } from "../runtime/realm.ts";
import { Jump } from "../runtime/run.ts";
import type { Steps } from "../runtime/suspension.ts";
import { Suspension } from "../runtime/suspension.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiMap } from "../values/map.ts";
import { Pointer } from "../values/pointer.ts";
import { Shape } from "../values/shape.ts";
import type { Text } from "../values/string.ts";
import type { Value } from "../values/value.ts";
import { share } from "../values/value.ts";
import * as calls from "./calls.ts";
import { chain } from "./chains.ts";
import * as control from "./control.ts";
import type { Frame, Task } from "./frame.ts";
import { resultOf } from "./frame.ts";
import { assign, cellOf, define, rootOf } from "./places.ts";

export function taskOf(frame: Frame, expr: Tree.Expr): Task {
  switch (expr.kind) {
    case "nativeCall":
      return calls.nativeCall(frame, expr);
    case "scriptCall":
      return calls.scriptCall(frame, expr);
    case "siteCall":
      return calls.siteCall(frame, expr);
    case "keyword":
      return calls.keyword(frame, expr);
    case "chain":
      return chain(frame, expr);
    case "assign":
      return assign(frame, expr);
    case "define":
      return define(frame, expr);
    case "block":
      return control.statementBlock(frame, expr);
    case "if":
      return control.conditional(frame, expr);
    case "logical":
      return control.logical(frame, expr);
    case "coalesce":
      return control.coalesce(expr);
    case "switch":
      return control.switchOn(frame, expr);
    case "loop":
      return control.loop(frame, expr);
    case "for":
      return control.forLoop(frame, expr);
    case "try":
      return control.attemptBlock(frame, expr);
    case "return":
    case "break":
    case "continue":
    case "throw":
    case "escape":
      return control.jump(frame, expr);
    case "interpolation":
      return interpolation(frame, expr);
    case "array":
    case "map":
      return container(frame, expr);
    case "custom":
      return customSyntax(frame, expr);
    default:
      return oneStep(frame, expr);
  }
}

function* interpolation(frame: Frame, node: Tree.Interpolation): Task {
  const site = frame.site(node, "");
  let text: Text = "";
  for (const part of node.parts) text = interpolate(site, frame.depth, text, yield part);
  return text;
}

function* container(frame: Frame, node: Tree.ArrayLiteral | Tree.MapLiteral): Task {
  const values: Value[] = [];
  for (const part of childrenOf(node)) values.push(yield part);
  const made = node.kind === "array" ? RhaiArray.of(values) : RhaiMap.shaped(Shape.of(node.keys), values);
  if (frame.interpreter.unit.mode.hasSizeLimits) checkSizeAt(frame.site(node, ""), made);
  return made;
}

function* customSyntax(frame: Frame, { syntax, inputs, landings, span }: Tree.Custom): Task {
  const { interpreter, depth, self, scope } = frame;
  const runnable = inputs.map((body, index) => ({
    syntax: syntax.inputs[index],
    run: () => interpreter.start(body, { depth, self, args: [], given: scope }) as Steps<Value>,
  }));
  try {
    return yield new Suspension(
      interpreter.unit.realm.customHandler(syntax.keyword)(frame.at(span), runnable, syntax.state),
    );
  } catch (thrown) {
    const landing = thrown instanceof Jump && landings.get(thrown.keyword);
    if (!landing) throw thrown;
    frame.escaped = thrown.value;
    return yield landing;
  }
}

function* oneStep(frame: Frame, expr: Tree.Expr): Task {
  const { interpreter, depth } = frame;
  switch (expr.kind) {
    case "constant":
      return expr.value;
    case "read":
    case "this":
      return share((yield* rootOf(frame, expr)).value);
    case "missing":
      return outerCell(frame.site(expr, expr.name)).value;
    case "qualified":
      return calls.qualifiedSite(frame, expr).read();
    case "pointer":
      return Pointer.named(expr.name, interpreter.environment);
    case "closure":
      return interpreter.closure(frame, expr.body);
    case "escaped":
      return frame.escaped;
    case "import":
      return importModule(frame.site(expr, "import"), depth, yield expr.path, expr.alias, expr.isTopLevel);
    case "export":
      if (expr.target.kind !== "read") yield expr.target;
      else if (expr.target.variable.storage !== "local") exportCell(cellOf(frame, expr.target), expr.alias);
      return undefined;
    case "probe":
      yield* resultOf(
        (interpreter.unit.realm.hooks.debugger as DebugHooks).probe(frame.at(expr.span), expr.probe),
      );
      return undefined;
    default:
      return tooManyVariables(frame.place(spanOf(expr)));
  }
}
