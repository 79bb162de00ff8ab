/** Entering and leaving a script, a function, a closure or an input of a custom syntax. */

import type * as Tree from "../analysis/tree.ts";
import type { Place } from "../diagnostics/source.ts";
import { breath } from "../runtime/breathing.ts";
import type { Caller } from "../runtime/environment.ts";
import { leave, tooDeep } from "../runtime/exceptions.ts";
import { closureScope, outerCell } from "../runtime/named-variables.ts";
import { Suspension } from "../runtime/suspension.ts";
import type { Cell, Variables } from "../runtime/variables.ts";
import type { Interpreter, Invocation, Task } from "./frame.ts";
import { Activation, Frame } from "./frame.ts";
import { runMachine } from "./machine.ts";
import { cellOf, declare } from "./places.ts";

function scopeOf({ kind, scope, isDynamic }: Tree.Body, given: Variables | undefined): Variables | undefined {
  if (!isDynamic || kind === "input" || scope === "keep") return given;
  return closureScope(given?.cells ?? []);
}

function* evaluated(expr: Tree.Expr): Task {
  return yield expr;
}

function* entered(frame: Frame, { args, caller }: Invocation): Task {
  const { body, scope, interpreter } = frame;
  for (const outer of body.outers) {
    const cell = outer.storage === "outer" && body.scope !== "none" && scope.find(outer.name);
    if (cell) frame.cells.set(outer, cell);
  }
  const firstParameter = body.isDynamic && body.scope === "keep" ? scope.cells.length : undefined;
  for (const [index, param] of body.params.entries()) declare(frame, param, args[index]);
  if (frame.tick(body.span)) yield breath();
  try {
    const hooks = interpreter.unit.realm.hooks.debugger;
    if (!hooks || !caller) return yield body.root;
    const steps = runMachine(new Activation(frame, evaluated(body.root)));
    const given = args.slice(0, body.params.length);
    return yield new Suspension(hooks.call(frame.at(body.span), caller as Caller, body.name, given, steps));
  } finally {
    if (firstParameter !== undefined) scope.cells.splice(firstParameter, body.params.length);
  }
}

function* called(frame: Frame, invocation: Invocation, caller: Place): Task {
  if (frame.depth > frame.interpreter.unit.mode.callLevels) tooDeep(caller);
  try {
    return yield* entered(frame, invocation);
  } catch (thrown) {
    throw leave(thrown, frame.body.name, caller);
  }
}

export function activationOf(interpreter: Interpreter, body: Tree.Body, invocation: Invocation): Activation {
  const { caller, given } = invocation;
  const frame = new Frame(interpreter, body, invocation, scopeOf(body, given) as Variables);
  return new Activation(frame, caller ? called(frame, invocation, caller) : entered(frame, invocation));
}

/** The cells that a closure takes with it. A name that stands for nothing is an error now. */
export function capturesOf(frame: Frame, { captures }: Tree.Body): Map<Tree.Variable, Cell> {
  const cells = new Map<Tree.Variable, Cell>();
  for (const use of captures) {
    if (use.kind === "missing") outerCell(frame.site(use, use.name));
    else cells.set(use.variable, cellOf(frame, use));
  }
  for (const cell of cells.values()) cell.isCaptured = true;
  return cells;
}
