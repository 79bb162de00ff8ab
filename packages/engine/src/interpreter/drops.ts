/** Finds the values that a script ignores, of which the host's types may want to hear. */

import type * as Tree from "../analysis/tree.ts";
import { partsOf, spanOf, UNIT } from "../analysis/tree.ts";
import type { Span } from "../diagnostics/source.ts";
import { discard } from "../runtime/host-values.ts";
import { Site } from "../runtime/site.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { kindOf } from "../values/value.ts";
import type { Frame, Task } from "./frame.ts";
import { awaited } from "./frame.ts";

interface Drops {
  /** The expressions whose own value is dropped, with the place to report. */
  readonly values: Map<Tree.Expr, Span | undefined>;
  readonly loops: Set<Tree.LoopLabel>;
}

function noteDrops(drops: Drops, expr: Tree.Expr, isDropped: boolean): void {
  const note = (part: Tree.Expr, isPartDropped = isDropped) => noteDrops(drops, part, isPartDropped);
  switch (expr.kind) {
    case "block":
      for (const statement of expr.statements)
        note(statement, isDropped || statement !== expr.statements.at(-1));
      return;
    case "if":
      note(expr.condition.test, false);
      note(expr.consequent);
      note(expr.alternative);
      return;
    case "switch":
      for (const part of partsOf(expr)) note(part, isDropped && expr.arms.some(({ body }) => body === part));
      return;
    case "coalesce":
      note(expr.left, false);
      if (isDropped) drops.values.set(expr.left, undefined);
      note(expr.right);
      return;
    case "loop":
    case "for":
      if (isDropped) drops.loops.add(expr.label);
      for (const part of partsOf(expr)) note(part, part === expr.body);
      return;
    case "try":
      note(expr.body, true);
      note(expr.handler, true);
      return;
    case "break":
      note(expr.value, drops.loops.has(expr.label));
      return;
    default:
      if (isDropped && expr !== UNIT) drops.values.set(expr, spanOf(expr));
      for (const part of partsOf(expr)) note(part, false);
  }
}

const known = new WeakMap<Tree.Body, Drops>();

function dropsIn({ body, interpreter }: Frame): Drops {
  let drops = known.get(body);
  if (!drops) {
    drops = { values: new Map(), loops: new Set() };
    noteDrops(drops, body.root, body.kind === "script" && interpreter.unit.dropsResult);
    known.set(body, drops);
  }
  return drops;
}

export function isReportedIfDropped(frame: Frame, expr: Tree.Expr): boolean {
  return dropsIn(frame).values.has(expr);
}

export function dropsValueOf(frame: Frame, { label }: Tree.Loop | Tree.For): boolean {
  return frame.interpreter.unit.watchesDiscards && dropsIn(frame).loops.has(label);
}

export function* reportingDrop(frame: Frame, expr: Tree.Expr, task: Task): Task {
  const value = yield* awaited(yield* task);
  if (!mayBe(kindOf(value), Kind.Host | Kind.Array)) return value;
  const info = { name: "", span: dropsIn(frame).values.get(expr), maySuspend: frame.body.suspends };
  yield* awaited(discard(new Site(frame.interpreter.environment, info), frame.depth, value));
  return value;
}
