/** Blocks, branches, loops, jumps and `try`. */

import type * as Tree from "../analysis/tree.ts";
import { isUncountedRange } from "../analysis/typing-rules.ts";
import type { RhaiError } from "../diagnostics/error.ts";
import { breath } from "../runtime/breathing.ts";
import { identical } from "../runtime/equality.ts";
import { catchable, caughtValue, throwing } from "../runtime/exceptions.ts";
import type { Failure } from "../runtime/failure.ts";
import { iterate } from "../runtime/iteration.ts";
import { condition, isInRange } from "../runtime/keywords.ts";
import type { HostIterator } from "../runtime/namespace.ts";
import { active, Jump } from "../runtime/run.ts";
import { RhaiArray } from "../values/array.ts";
import { RhaiBlob } from "../values/blob.ts";
import { Range } from "../values/scalars.ts";
import { isText } from "../values/string.ts";
import type { Value } from "../values/value.ts";
import { share, untag } from "../values/value.ts";
import { nativeCall } from "./calls.ts";
import type { Frame, Task } from "./frame.ts";
import { awaited, Leap, resultOf } from "./frame.ts";
import { declare } from "./places.ts";

/** Runs a task, and however it ends, drops the named variables and imports that it has added. */
function* unwinding(frame: Frame, { variables, imports }: Tree.Unwinding, task: Task): Task {
  const variableCount = variables ? frame.scope.cells.length : 0;
  const importCount = active.run.imports.length;
  try {
    return yield* task;
  } finally {
    if (variables) frame.scope.rewind(variableCount);
    if (imports) active.run.imports.length = importCount;
  }
}

function inOwnScope(frame: Frame, task: Task): Task {
  return frame.body.isDynamic ? unwinding(frame, { variables: true, imports: false }, task) : task;
}

function* statementsOf({ statements }: Tree.Block): Task {
  let value: Value;
  for (const statement of statements) value = yield statement;
  return value;
}

export function statementBlock(frame: Frame, node: Tree.Block): Task {
  const { unwinds } = node;
  return unwinds ? unwinding(frame, unwinds, statementsOf(node)) : statementsOf(node);
}

function truthOf(frame: Frame, { span }: Tree.Condition, value: Value): boolean {
  return typeof value === "boolean" ? value : condition(frame.place(span), value);
}

export function* conditional(frame: Frame, node: Tree.If): Task {
  return yield truthOf(frame, node.condition, yield node.condition.test) ? node.consequent : node.alternative;
}

export function* logical(frame: Frame, { operator, left, right }: Tree.Logical): Task {
  const first = truthOf(frame, left, yield left.test);
  return first === (operator === "||") ? first : truthOf(frame, right, yield right.test);
}

export function* coalesce({ left, right }: Tree.Coalesce): Task {
  const first = yield left;
  return untag(first) === undefined ? yield right : first;
}

export function* switchOn(frame: Frame, node: Tree.Switch): Task {
  const subject = untag(yield node.subject);
  const matches = (pattern: Value) =>
    pattern instanceof Range ? isInRange(subject, pattern) : identical(subject, pattern);
  for (const { patterns, guard, body } of node.arms) {
    if (patterns.length > 0 && !patterns.some(matches)) continue;
    if (!guard || truthOf(frame, guard, yield guard.test)) return yield body;
  }
  return undefined;
}

export function* loop(frame: Frame, node: Tree.Loop): Task {
  const { form, condition: test } = node;
  frame.loops.push(node);
  try {
    for (;;) {
      const compiled = frame.interpreter.hotLoop(frame, node, 1);
      if (compiled) return yield* compiled;
      if (test && form === "while" && !truthOf(frame, test, yield test.test)) return undefined;
      if (frame.tick(node.span)) yield breath();
      yield node.body;
      if (test && form !== "while" && truthOf(frame, test, yield test.test) === (form === "do-until"))
        return undefined;
    }
  } finally {
    frame.loops.pop();
  }
}

/** How many turns a `for` loop will take, as far as that can be told. */
function turnsOver(tagged: Value): number {
  const items = untag(tagged);
  if (items instanceof Range) return Math.max(0, Number(items.end) - Number(items.start) + 1);
  return isText(items) || items instanceof RhaiArray || items instanceof RhaiBlob
    ? items.length
    : Number.POSITIVE_INFINITY;
}

function* turns(frame: Frame, node: Tree.For, items: HostIterator): Task {
  // As in Rhai, each is one variable for the whole loop, which closures share.
  const item = declare(frame, node.variable, undefined);
  const counter = node.counter && declare(frame, node.counter, undefined);
  const waitForNext = frame.body.suspends ? items.steps : undefined;
  frame.loops.push(node);
  try {
    for (let count = 0; ; count++) {
      const next = waitForNext ? yield* resultOf(waitForNext()) : items.next();
      if (next.done) return undefined;
      item.value = share(next.value);
      if (counter) counter.value = count;
      if (frame.tick(node.span)) yield breath();
      yield node.body;
    }
  } finally {
    frame.loops.pop();
    items.return?.();
  }
}

export function* forLoop(frame: Frame, node: Tree.For): Task {
  const { iterable, span } = node;
  const source = isUncountedRange(frame.interpreter.unit, iterable)
    ? yield* awaited(yield* nativeCall(frame, iterable, false))
    : yield iterable;
  const compiled = frame.interpreter.hotLoop(frame, node, turnsOver(source), source);
  return yield* compiled ??
    inOwnScope(frame, turns(frame, node, iterate(frame.place(span), frame.depth, source)));
}

function* handle(frame: Frame, { id, variable, handler }: Tree.Try, error: RhaiError | Failure): Task {
  frame.caught ??= new Map();
  frame.caught.set(id, error);
  if (variable) declare(frame, variable, caughtValue(error));
  yield handler;
  return undefined;
}

export function* attemptBlock(frame: Frame, node: Tree.Try): Task {
  try {
    return yield node.body;
  } catch (thrown) {
    return yield* inOwnScope(frame, handle(frame, node, catchable(thrown)));
  }
}

export function* jump(frame: Frame, node: Tree.Jump): Task {
  const value = node.kind === "continue" ? undefined : yield node.value;
  if (node.kind === "escape") throw new Jump(value, node.keyword);
  if (node.kind === "return") return yield new Leap(frame.body.root, value);
  if (node.kind === "throw") {
    const caught = node.handling === undefined ? undefined : frame.caught?.get(node.handling);
    return throwing(frame.place(node.span), value, caught).raise();
  }
  const target = frame.loops.findLast(({ label }) => label === node.label) as Tree.Loop | Tree.For;
  return yield new Leap(node.kind === "break" ? target : target.body, value);
}
