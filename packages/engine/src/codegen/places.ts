/** Reading and writing variables and `this`, wherever they are kept. */

import { variableType } from "../analysis/infer-body.ts";
import { movesIn } from "../analysis/moves.ts";
import type * as Tree from "../analysis/tree.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { Access } from "../values/value.ts";
import type { Emitter } from "./emitter.ts";
import { type Operand, UNIT_OPERAND } from "./operand.ts";

/** The root of a path. */
export interface Place {
  readonly value: Operand;
  /** What the script calls it. */
  readonly name: string;
  /** Code for its `Access`. */
  readonly access: string;
  /** Code for its value at any later time. */
  readonly current: string;
  /** The form that `store` takes. */
  readonly type: Type;
  /** Replaces the value with one that it then owns. A constant or temporary has none. */
  readonly store: ((code: string) => void) | undefined;
}

export const OWNED = String(Access.Owned);
export const BORROWED = String(Access.Borrowed);
export const CONSTANT = String(Access.Constant);

export const nameOf = (variable: Tree.Variable): string => `v${variable.id}`;

/** The JavaScript variable that tells whether a parameter or loop variable has its own copy yet. */
function accessFlag(emitter: Emitter, variable: Tree.Variable): string | undefined {
  const { owner, isBorrowed, isWritten, isCaptured } = variable;
  if (!isBorrowed || isCaptured || !mayBe(variableType(emitter.instance, variable), Kind.Mutable))
    return undefined;
  const isKept =
    emitter.unit.optimizes && owner.params.includes(variable) && movesIn(owner).moved.has(variable);
  return isWritten || isKept ? `a${variable.id}` : undefined;
}

/** A fragment shares with the interpreter the cells of the variables that closures hold. */
function isInCell({ unit }: Emitter, variable: Tree.Variable): boolean {
  return variable.storage !== "local" || (variable.isCaptured && unit.adopted?.has(variable) === true);
}

/** Whether nothing reads the place of a variable or a path after this. */
export function isLastUse({ unit }: Emitter, variable: Tree.Variable, use: Tree.Read | Tree.Chain): boolean {
  return unit.optimizes && movesIn(variable.owner).last.has(use);
}

/** The tests that a place owns what it holds; or undefined if it does not. */
export function ownershipTests(
  { access }: Pick<Place, "access">,
  { isBorrowed }: Tree.Variable,
): string[] | undefined {
  if (access === OWNED || access === CONSTANT) return isBorrowed ? undefined : [];
  return [`${access} === ${OWNED}`];
}

/** Code for the cell of a variable that is not a JavaScript local. */
export function cellOf(emitter: Emitter, { variable, span, advice }: Tree.Read): string {
  if (variable.storage === "cell" || variable.storage === "local") return nameOf(variable);
  const site = emitter.site({ name: variable.name, span, advice });
  if (variable.storage === "named")
    return emitter.out.hold(`${emitter.use("findCell")}(${site}, d, scope, self)`);
  emitter.out.line(
    `${nameOf(variable)} ??= ${emitter.use("outerCell")}(${site}${variable.owner.scope === "none" ? "" : ", scope"});`,
  );
  return nameOf(variable);
}

function localPlace(emitter: Emitter, read: Tree.Read): Place {
  const { variable } = read;
  const name = nameOf(variable);
  const type = variableType(emitter.instance, variable);
  const flag = accessFlag(emitter, variable);
  const access = variable.isConstant ? CONSTANT : (flag ?? OWNED);
  const mayMove = mayBe(type, Kind.Mutable) && isLastUse(emitter, variable, read);
  const movesIf = mayMove ? ownershipTests({ access }, variable) : undefined;
  const store = (code: string) => emitter.out.line(`${name} = ${code};${flag ? ` ${flag} = ${OWNED};` : ""}`);
  return {
    value: { code: name, type, isBorrowed: true, isVariable: true, movesIf, source: variable },
    name: variable.name,
    access,
    current: name,
    type,
    store: variable.isConstant ? undefined : store,
  };
}

function cellPlace(emitter: Emitter, read: Tree.Read): Place {
  const cell = cellOf(emitter, read);
  const current = `${cell}.value`;
  return {
    value: { code: emitter.out.hold(current), type: Kind.Any, isBorrowed: true, source: read.variable, cell },
    name: read.variable.name,
    access: `(${cell}.isConstant ? ${CONSTANT} : ${OWNED})`,
    current,
    type: Kind.Any,
    store: (code) => emitter.out.line(`${current} = ${code};`),
  };
}

function thisPlace(emitter: Emitter, { span }: Tree.This): Place {
  const { out, body, instance } = emitter;
  const lentType = body.parent ? undefined : instance.thisType;
  if (lentType) {
    const value = { code: "self", type: lentType, isBorrowed: true };
    return temporaryPlace(instance.isVague ? emitter.widen(value, Kind.Any) : value);
  }
  out.line(`if (self === undefined) ${emitter.use("unboundThis")}(${emitter.place(span)});`);
  return {
    value: { code: out.hold("self.value"), type: Kind.Any, isBorrowed: true, source: "this" },
    name: "this",
    access: "self.access",
    current: "self.value",
    type: Kind.Any,
    store: (code) => out.line(`self.set(${code});`),
  };
}

export function temporaryPlace(value: Operand, constantName?: string): Place {
  const access = constantName === undefined ? (value.isBorrowed ? BORROWED : OWNED) : CONSTANT;
  return { value, name: constantName ?? "", access, current: value.code, type: value.type, store: undefined };
}

export function placeOf(emitter: Emitter, root: Tree.Expr): Place {
  const place = findPlace(emitter, root);
  return { ...place, value: emitter.guessed(place.value, root) };
}

function findPlace(emitter: Emitter, root: Tree.Expr): Place {
  if (root.kind === "this") return thisPlace(emitter, root);
  if (root.kind === "read")
    return isInCell(emitter, root.variable) ? cellPlace(emitter, root) : localPlace(emitter, root);
  const isNamed = root.kind === "constant" || root.kind === "qualified" || root.kind === "pointer";
  return temporaryPlace(emitter.value(root), isNamed ? root.name : undefined);
}

/** Makes a variable that `bind` gives its value, perhaps many times. */
export function declare(emitter: Emitter, variable: Tree.Variable): (value: Operand) => void {
  const { out } = emitter;
  const name = nameOf(variable);
  if (variable.storage !== "local") {
    const cell = out.hold(`scope.push(${emitter.output.literal(variable.name)}, undefined)`);
    return (value) => out.line(`${cell}.value = ${emitter.boxed(emitter.own(value))};`);
  }
  const flag = accessFlag(emitter, variable);
  const type = variableType(emitter.instance, variable);
  out.declare(name);
  if (flag) out.declare(flag);
  return (value) => {
    const code = emitter.codeAs(variable.isCaptured ? emitter.own(value) : value, type);
    out.line(`${name} = ${code};${flag ? ` ${flag} = ${BORROWED};` : ""}`);
  };
}

/** Sets up a parameter, whose argument has arrived in the form of `argumentType`, and may be `handed` over. */
export function receiveParameter(
  emitter: Emitter,
  variable: Tree.Variable,
  argumentType: Type,
  handed: number,
): void {
  const { out } = emitter;
  const argument: Operand = { code: nameOf(variable), type: argumentType, isBorrowed: true };
  if (variable.storage !== "local") {
    declare(emitter, variable)(argument);
    return;
  }
  const code = emitter.codeAs(argument, variableType(emitter.instance, variable));
  const flag = accessFlag(emitter, variable);
  if (code !== argument.code) out.line(`${argument.code} = ${code};`);
  // A closure may outlive the call that lent it.
  if (variable.isCaptured) emitter.mark(argument);
  if (flag)
    out.declare(
      flag,
      handed ? `${emitter.use("active")}.handed & ${handed} ? ${OWNED} : ${BORROWED}` : BORROWED,
    );
}

/** Takes a variable over from the interpreter's `slot`. Gives the statement that hands it back. */
export function adopt(emitter: Emitter, variable: Tree.Variable, slot: string): string {
  const { out } = emitter;
  const name = nameOf(variable);
  if (isInCell(emitter, variable)) {
    out.declare(name, slot);
    return "";
  }
  const type = variableType(emitter.instance, variable);
  const flag = accessFlag(emitter, variable);
  out.declare(name, type === Kind.Float ? `${slot}.value.value` : `${slot}.value`);
  if (flag) out.declare(flag, `${slot}.isBorrowed ? ${BORROWED} : ${OWNED}`);
  const value = `${slot}.value = ${emitter.boxed({ code: name, type })};`;
  return variable.isWritten ? `${value}${flag ? ` ${slot}.isBorrowed = ${flag} !== ${OWNED};` : ""}` : "";
}

export function emitDefine(
  emitter: Emitter,
  { variable, value, span, nestingLevel, isGlobal }: Tree.Define,
): Operand {
  const { out } = emitter;
  const { isConstant, storage } = variable;
  const site = storage !== "local" || isGlobal ? emitter.place(span, variable.name) : "";
  if (emitter.unit.realm.hooks.defineVariable) {
    out.line(
      `${emitter.use("checkDefinition")}(${site}, d, scope, self, { isConstant: ${isConstant}, nestingLevel: ${nestingLevel} });`,
    );
  }
  const operand = emitter.own(emitter.value(value));
  if (isGlobal) out.line(`${emitter.use("defineGlobal")}(${site}, ${emitter.boxed(operand)});`);
  if (storage === "local") {
    out.declare(nameOf(variable), emitter.codeAs(operand, variableType(emitter.instance, variable)));
  } else {
    const cell = `${emitter.use("defineCell")}(${site}, scope, ${emitter.boxed(operand)}, ${isConstant})`;
    out.line(storage === "cell" ? `const ${nameOf(variable)} = ${cell};` : `${cell};`);
  }
  return UNIT_OPERAND;
}

export function emitExport(emitter: Emitter, target: Tree.Expr, alias: string): Operand {
  if (target.kind !== "read") emitter.value(target);
  else if (target.variable.storage !== "local") {
    emitter.out.line(
      `${emitter.use("exportCell")}(${cellOf(emitter, target)}, ${emitter.output.literal(alias)});`,
    );
  }
  return UNIT_OPERAND;
}
