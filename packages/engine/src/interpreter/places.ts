/** Variables and `this`, and the assignments to them. */

import { pathSiteOf } from "../analysis/sites.ts";
import type * as Tree from "../analysis/tree.ts";
import { CompoundSite } from "../runtime/assignment.ts";
import { checkSizeAt } from "../runtime/dispatch.ts";
import { refuseConstant, unboundThis } from "../runtime/keywords.ts";
import { defineGlobal } from "../runtime/modules.ts";
import { checkDefinition, defineCell, findCell, outerCell } from "../runtime/named-variables.ts";
import type { Cell } from "../runtime/variables.ts";
import type { Value } from "../values/value.ts";
import { Access, share } from "../values/value.ts";
import type { Frame, Task } from "./frame.ts";
import { Slot } from "./frame.ts";

export function cellOf(frame: Frame, read: Tree.Read): Cell {
  const { variable } = read;
  const known = frame.cells.get(variable);
  if (known) return known;
  const site = frame.site(read, variable.name);
  if (variable.storage === "named") return findCell(site, frame.depth, frame.scope, frame.self);
  const cell = outerCell(site, variable.owner.scope === "none" ? undefined : frame.scope);
  frame.cells.set(variable, cell);
  return cell;
}

/** The root of a path. */
export interface Root {
  /** What the script calls it. */
  readonly name: string;
  readonly value: Value;
  readonly access: Access;
  /** Whether a function that is called could change it too. */
  readonly isExposed: boolean;
  /** Replaces the value with one that it then owns. A constant or temporary has none. */
  readonly store: ((value: Value) => void) | undefined;
  /** The same place as it is now, after a callback may have changed it. */
  readonly reread?: () => Root;
}

function variableRoot(cell: Cell, read: Tree.Read): Root {
  const isBorrowed = cell instanceof Slot && cell.isBorrowed;
  const store = (value: Value) => {
    cell.value = value;
    if (cell instanceof Slot) cell.isBorrowed = false;
  };
  return {
    name: cell.name,
    value: cell.value,
    access: cell.isConstant ? Access.Constant : isBorrowed ? Access.Borrowed : Access.Owned,
    isExposed: cell instanceof Slot ? read.variable.isWrittenByClosure : cell.isCaptured,
    store: cell.isConstant ? undefined : store,
    reread: () => variableRoot(cell, read),
  };
}

function thisRoot(frame: Frame, node: Tree.This): Root {
  const { self, interpreter } = frame;
  if (!self) return unboundThis({ span: node.span, source: interpreter.environment.source });
  return {
    name: "this",
    value: self.value,
    access: self.access,
    isExposed: interpreter.unit.hasWritingClosures,
    store: self.access === Access.Constant ? undefined : (value) => self.set(value),
    reread: () => thisRoot(frame, node),
  };
}

export function temporaryRoot(value: Value, constantName?: string): Root {
  const access = constantName === undefined ? Access.Owned : Access.Constant;
  return { name: constantName ?? "", value, access, isExposed: false, store: undefined };
}

export function* rootOf(frame: Frame, expr: Tree.Expr): Task<Root> {
  if (expr.kind === "read") return variableRoot(cellOf(frame, expr), expr);
  if (expr.kind === "this") return thisRoot(frame, expr);
  const isNamed = expr.kind === "constant" || expr.kind === "qualified" || expr.kind === "pointer";
  return temporaryRoot(yield expr, isNamed ? expr.name : undefined);
}

/** Makes a parameter, a loop's variable or a `catch` variable, with a value that it borrows. */
export function declare(frame: Frame, variable: Tree.Variable, value: Value): Cell {
  if (variable.storage !== "local") return frame.scope.push(variable.name, share(value));
  const slot = newSlot(frame, variable, value);
  slot.isBorrowed = variable.isBorrowed && !variable.isCaptured;
  if (!slot.isBorrowed) share(value);
  return slot;
}

function newSlot(frame: Frame, variable: Tree.Variable, value: Value): Slot {
  const slot = new Slot(variable.name, value, variable.isConstant);
  slot.isCaptured = variable.isCaptured;
  frame.cells.set(variable, slot);
  return slot;
}

export function* define(frame: Frame, node: Tree.Define): Task {
  const { variable, span, nestingLevel, isGlobal } = node;
  const { name, isConstant, storage } = variable;
  if (frame.interpreter.unit.realm.hooks.defineVariable)
    checkDefinition(frame.place(span, name), frame.depth, frame.scope, frame.self, {
      isConstant,
      nestingLevel,
    });
  const value = yield node.value;
  if (isGlobal) defineGlobal(frame.place(span, name), value);
  if (storage === "local") {
    newSlot(frame, variable, value);
    return undefined;
  }
  const cell = defineCell(frame.site(node, name), frame.scope, value, isConstant);
  if (storage === "cell") frame.cells.set(variable, cell);
  return undefined;
}

export function* assign(frame: Frame, node: Tree.Assign): Task {
  const { interpreter, depth } = frame;
  const { operator, steps, span } = node;
  let value = yield node.value;
  const keys: Value[] = [];
  for (const step of steps) keys.push(step.kind === "index" ? yield step.key : undefined);
  const root = yield* rootOf(frame, node.root);
  if (steps.length > 0) {
    const write = { name: root.name, span, steps, action: operator ? { operator } : "assign" } as const;
    const site = interpreter.site(node, (environment) => pathSiteOf(environment, write));
    const written = site.assign(depth, root.value, root.access, keys, value);
    root.store?.(written);
    return undefined;
  }
  if (!root.store) return refuseConstant(frame.place(span, root.name));
  if (operator) {
    const site = interpreter.site(
      node,
      (environment) => new CompoundSite(environment, { name: operator, span }),
    );
    value = site.update(depth, root.value, root.access, value) as Value;
  }
  root.store(value);
  if (operator && interpreter.unit.mode.hasSizeLimits) checkSizeAt(frame.place(span), value);
  return undefined;
}

export function isShared(frame: Frame, operand: Tree.Expr): boolean {
  return operand.kind === "read" && cellOf(frame, operand).isCaptured;
}
