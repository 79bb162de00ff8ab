import type { HostObject } from "../values/host-object.ts";
import { Kind, mayBe, type Type } from "../values/kind.ts";
import { kindOf, type Receiver, type Value } from "../values/value.ts";
import type { Class, DeclaredFunction, TypeNames } from "./declared.ts";
import type { Outcome } from "./suspension.ts";

export interface Parameter {
  readonly name: string | undefined;
  readonly type: Type;
  /** Narrows `Kind.Host` to instances of one class. */
  readonly hostClass?: Class;
}

/** A function written in TypeScript, in the form in which call sites use it. */
export interface Native {
  /** Getters, setters and indexers have the reserved names below. */
  readonly name: string;
  readonly params: readonly Parameter[];
  readonly rest?: Parameter;
  readonly returns: Parameter;
  /** Whether `code` takes a `Receiver` in place of its first argument. */
  readonly mutates: boolean;
  /** Set if it takes a `Receiver` but may well leave it alone, and refuses a constant itself. */
  readonly takesConstants?: boolean;
  /** Set if it lends items to a callback as `this`. Given a `Receiver`, it keeps what that changes. */
  readonly lendsItems?: boolean;
  /** Set on a built-in that may return a `Failure`. */
  readonly mayFail?: boolean;
  /** Made from the options of a type, and so with no documentation of its own. */
  readonly isDerived?: boolean | undefined;
  /** Ours, so that its declared types can be trusted and its fast path inlined. */
  readonly isBuiltIn: boolean;
  /** Whether it may wait for a promise of its own. */
  readonly waits: boolean;
  /** Whether it may call script code. */
  readonly callsBack: boolean;
  /** If not, a call with constant arguments may be replaced by its result. */
  readonly isVolatile: boolean;
  /** Callable without its module's name. */
  readonly isGlobal: boolean;
  readonly when?: (args: readonly Value[]) => boolean;
  readonly doc: string | undefined;
  readonly example: string | undefined;
  /** Set by `define`. */
  readonly declared?: ((names: TypeNames) => DeclaredFunction) | undefined;
  readonly code: NativeCode;
}

/** Borrows its arguments, and returns a value that is new or marked as shared. */
export type NativeCode = (first?: Value | Receiver, ...args: Value[]) => Outcome;

export const GETTER = "get$";
export const SETTER = "set$";
export const INDEX_GETTER = "index$get";
export const INDEX_SETTER = "index$set";

export function takes(native: Native, count: number): boolean {
  return native.rest ? count >= native.params.length : count === native.params.length;
}

export function parameterAt(native: Native, index: number): Parameter {
  return native.params[index] ?? native.rest;
}

export function accepts({ type, hostClass }: Omit<Parameter, "name">, value: Value): boolean {
  if (type === Kind.Any) return true;
  return (
    mayBe(kindOf(value), type) &&
    (!hostClass || (value as HostObject).object instanceof (hostClass as ObjectConstructor))
  );
}

/** Whether it could change an object that is copied like a value, without saying so as `define` must. */
export function mayTouchReceiver(native: Native): boolean {
  if (native.mutates || native.declared) return false;
  return native.params[0]?.hostClass !== undefined && !native.name.includes("$");
}

export function sameSignature(a: Native, b: Native): boolean {
  const same = (p?: Parameter, q?: Parameter) => p?.type === q?.type && p?.hostClass === q?.hostClass;
  return (
    a.params.length === b.params.length &&
    a.params.every((param, index) => same(param, b.params[index])) &&
    same(a.rest, b.rest) &&
    a.when === b.when
  );
}

function inheritanceDepth(hostClass: Class): number {
  let depth = 0;
  for (let link = hostClass.prototype; link; link = Object.getPrototypeOf(link)) depth++;
  return depth;
}

function vagueness(param: Parameter | undefined): number {
  if (!param || param.type === Kind.Any) return 1;
  return param.hostClass ? -inheritanceDepth(param.hostClass) : 0;
}

/** Sorts overloads into the order in which they are tried: exact before `any`, left to right. */
export function bySpecificity(a: Native, b: Native): number {
  for (let index = 0; index < Math.max(a.params.length, b.params.length); index++) {
    const difference = vagueness(parameterAt(a, index)) - vagueness(parameterAt(b, index));
    if (difference !== 0) return difference;
  }
  return Number(!!a.rest) - Number(!!b.rest) || Number(!a.when) - Number(!b.when);
}
