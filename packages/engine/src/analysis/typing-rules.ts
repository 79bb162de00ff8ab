/** What the operations do to types. Inference and code generation both go by these. */

import { GETTER, INDEX_GETTER } from "../runtime/native.ts";
import { typeNamed } from "../runtime/type-names.ts";
import { Kind, mayBe, mustBe, type Type } from "../values/kind.ts";
import { Range } from "../values/scalars.ts";
import { alwaysTakes, type Callees, mayChangeReceiver } from "./callees.ts";
import type { Expr, MethodStep, NativeCall, PathStep } from "./tree.ts";
import type { Unit } from "./unit.ts";

/** The kinds whose members are not all declared functions. */
const CONTAINERS = Kind.Array | Kind.Map | Kind.Host | Kind.Tagged;
/** A loop that counts up from below this cannot live to reach 2^53. */
const LARGEST_COUNTER_START = 2 ** 52;

export function smallConstant(expr: Expr | undefined): number | undefined {
  return expr?.kind === "constant" && typeof expr.value === "number" ? expr.value : undefined;
}

/** Whether integer operands are sure to give an integer that needs no bigint. */
function staysSmall(name: string, [left, right]: readonly Type[], rightExpr: Expr | undefined): boolean {
  const isNatural = (smallConstant(rightExpr) ?? -1) >= 0;
  if (name === "%") return !mayBe(right, Kind.WideInt) || !mayBe(left, Kind.WideInt);
  if (name === "&") return isNatural;
  if (name === "min" || name === "max") return !mayBe(left | right, Kind.WideInt);
  return (name === "/" || (name === ">>" && isNatural)) && !mayBe(left, Kind.WideInt);
}

export function callType(unit: Unit, name: string, types: readonly Type[], last: Expr | undefined): Type {
  if (types.includes(Kind.Never)) return Kind.Never;
  const { result } = unit.callees.of(name, types);
  const isSmall = types.length === 2 && result !== Kind.Any && staysSmall(name, types, last);
  return isSmall && unit.callees.isBuiltIn(name, types) ? result & ~Kind.WideInt : result;
}

export function stepType(unit: Unit, step: PathStep, target: Type, key: Type): Type {
  if (target === Kind.Never || key === Kind.Never) return Kind.Never;
  if (mayBe(target, CONTAINERS)) return Kind.Any;
  return step.kind === "index"
    ? callType(unit, INDEX_GETTER, [target, key], undefined)
    : callType(unit, GETTER + step.name, [target], undefined);
}

/** An integer that has had its bits changed may need a bigint. */
const widened = (type: Type): Type => (mayBe(type, Kind.Int) ? type | Kind.Int : type);

/** The type of a variable after a write through a path that starts with `first`. */
export function typeAfterPathWrite(root: Type, first: PathStep): Type {
  const stable =
    first.kind === "property" ? Kind.Map : Kind.Array | Kind.Map | Kind.Blob | Kind.String | Kind.Int;
  return mustBe(root, stable | Kind.Unit) && !(first.kind === "property" && mayBe(root, Kind.Unit))
    ? widened(root)
    : Kind.Any;
}

/** The type of the receiver after a call of one of these. */
function typeAfterCall(unit: Unit, step: MethodStep, callees: Callees, receiver: Type): Type | undefined {
  const { natives } = callees;
  const isOpen = callees.isOpen && !callees.isOnlyLazy;
  if (!isOpen && !mayChangeReceiver(unit.realm, natives, step.args[0])) return undefined;
  const keepsType = natives.every(
    (native) => !native.mutates || (native.isBuiltIn && native.params[0].type !== Kind.Any),
  );
  return keepsType && !isOpen ? widened(receiver) : Kind.Any;
}

/** The type of `x` after `x op= y`. */
export function compoundType(unit: Unit, operator: string, left: Type, right: Type, rightExpr: Expr): Type {
  if (left === Kind.Never || right === Kind.Never) return Kind.Never;
  const { natives } = unit.callees.of(`${operator}=`, [left, right]);
  if (natives.some((native) => !native.isBuiltIn)) return Kind.Any;
  let inPlace = 0;
  let remaining = left;
  for (const native of natives) {
    const kinds = left & native.params[0].type;
    inPlace |= kinds;
    if (alwaysTakes(native, [kinds, right])) remaining &= ~kinds;
  }
  const isTagged = mayBe(left, Kind.Tagged) && natives.length > 0;
  return isTagged ? Kind.Any : inPlace | callType(unit, operator, [remaining, right], rightExpr);
}

/** Everything that a method call may turn out to be. */
export interface MethodPlan {
  /** Whether the receiver may be a map that holds the method. */
  readonly mayBeMember: boolean;
  readonly scripts: MethodStep["scripts"];
  /** Undefined if one of the script's methods takes every receiver. */
  readonly callees: Callees | undefined;
  /** Whether one of the script's methods or a native may change the receiver. */
  readonly changes: boolean;
  /** The receiver's type afterwards, or undefined if it cannot have changed. */
  readonly receiverAfter: Type | undefined;
}

const UNKNOWN: Callees = { natives: [], isOpen: true, result: Kind.Any };

export function planMethod(unit: Unit, step: MethodStep, receiver: Type, args: readonly Type[]): MethodPlan {
  const isMethod = step.modulePath === undefined;
  if (isMethod && ["call", "curry", "is_shared"].includes(step.name)) {
    const mayBind = step.name === "call" && args.length > 0 && receiver !== Kind.Pointer;
    return {
      mayBeMember: false,
      scripts: [],
      callees: UNKNOWN,
      changes: mayBind,
      receiverAfter: mayBind ? Kind.Any : undefined,
    };
  }
  const mayBeMember = isMethod && unit.hasPointers && mayBe(receiver, Kind.Map | Kind.Tagged);
  const scripts = step.scripts.filter(
    ({ thisType }) =>
      thisType === undefined || mayBe(receiver, (typeNamed(thisType) ?? 0) | Kind.Host | Kind.Tagged),
  );
  const reachesNatives = scripts.every(({ thisType }) => thisType !== undefined);
  const named = step.modulePath?.length ? UNKNOWN : unit.callees.of(step.name, [receiver, ...args]);
  const callees = reachesNatives ? named : undefined;
  const isScripted = scripts.some(({ body }) => body.writesThis || !unit.optimizes);
  const afterNatives = callees && typeAfterCall(unit, step, callees, receiver);
  const receiverAfter = mayBeMember || isScripted ? Kind.Any : afterNatives;
  const changes = isScripted || afterNatives !== undefined;
  return { mayBeMember, scripts, callees, changes, receiverAfter };
}

export interface RangeBounds {
  readonly start: Expr;
  readonly end: Expr;
  readonly inclusive: boolean;
}

/** The bounds of `a..b`, `a..=b` or `range(a, b)`, if a loop over it can simply count. */
export function rangeBounds(
  unit: Unit,
  iterable: Expr,
  typeOf: (expr: Expr) => Type,
): RangeBounds | undefined {
  if (!unit.optimizes) return undefined;
  if (iterable.kind === "constant" && iterable.value instanceof Range) {
    const { start, end, inclusive } = iterable.value;
    return { start: { kind: "constant", value: start }, end: { kind: "constant", value: end }, inclusive };
  }
  if (iterable.kind !== "nativeCall" || iterable.args.length !== 2) return undefined;
  const { name, args } = iterable;
  const types = args.map(typeOf);
  const isRange = name === ".." || name === "..=" || (name === "range" && mustBe(types[0], Kind.Int));
  if (!isRange || !unit.callees.isBuiltIn(name, types)) return undefined;
  return { start: args[0], end: args[1], inclusive: name === "..=" };
}

/** The type of the variable of a loop that counts. */
export function counterType({ start, end }: RangeBounds, typeOf: (expr: Expr) => Type): Type {
  const isSmall = (bound: Expr) =>
    bound.kind === "constant" ? typeof bound.value === "number" : typeOf(bound) === Kind.SmallInt;
  const startsLow = Math.abs(smallConstant(start) ?? LARGEST_COUNTER_START) < LARGEST_COUNTER_START;
  return startsLow || (isSmall(start) && isSmall(end)) ? Kind.SmallInt : Kind.Int;
}

export function itemType(iterable: Type): Type {
  if (mayBe(iterable, CONTAINERS | Kind.Sequence)) return Kind.Any;
  const from = (kinds: Type, item: Type) => (mayBe(iterable, kinds) ? item : Kind.Never);
  return (
    from(Kind.String, Kind.Char) |
    from(Kind.Blob, Kind.SmallInt) |
    from(Kind.Range | Kind.InclusiveRange, Kind.Int)
  );
}

/** In optimized code `for … in range(a, b)` is a loop and no call, whatever is known of `a` and `b`. */
export function isUncountedRange(unit: Unit, iterable: Expr): iterable is NativeCall {
  return (
    unit.optimizes &&
    iterable.kind === "nativeCall" &&
    iterable.name === "range" &&
    iterable.args.length === 2
  );
}
