import { guarded, resultValue, toValue } from "../bridge/conversion.ts";
import { hostFailure } from "../bridge/host-failure.ts";
import type { Class } from "../runtime/declared.ts";
import type { HostType } from "../runtime/namespace.ts";
import { active, tick } from "../runtime/run.ts";
import { type Steps, Suspension } from "../runtime/suspension.ts";
import { share, type Value } from "../values/value.ts";
import type { HostDeclaration } from "./adapter.ts";
import { CallContext } from "./context.ts";

export interface TypeOptions<T> {
  /** What `type_of` gives. The class's name, if absent. */
  name?: string;
  doc?: string;
  /** The advice to a script that uses one as a condition, as in `if` or `&&`. */
  conditionHint?: string;
  /** Makes it a value, which scripts copy. Without it, every copy is a handle on the same object. */
  clone?(object: T): T;
  toString?(object: T, ctx: CallContext): string;
  toDebug?(object: T, ctx: CallContext): string;
  /** What stands for it in JSON. */
  toJson?(object: T): unknown;
  equals?(left: T, right: T): boolean;
  /** `for` reads it lazily, and closes it on an early exit. */
  iterate?(object: T, ctx: CallContext): Iterable<unknown>;
  /**
   * Called when a statement drops the object, alone or directly inside the array `discarded`. It may throw.
   * To wait, it is a generator of `Steps`.
   */
  onDiscard?(object: T, ctx: CallContext, discarded: Value): unknown;
}

/** What `Name` is in `Name.f()`: each type with static functions has a subclass of its own. */
export class TypeName {}

export function isSteps(value: unknown): value is Steps<unknown> {
  return (value as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === "Generator";
}

/** Runs what the host's code returned, if that is a generator. */
export function* guardedSteps(start: () => unknown): Steps<unknown> {
  try {
    const result = start();
    return isSteps(result) ? yield* result : result;
  } catch (error) {
    throw hostFailure(error, toValue);
  }
}

function* hostItems(start: () => Iterable<unknown>): Generator<Value> {
  try {
    for (const item of start()) {
      tick();
      yield resultValue(item);
    }
  } catch (error) {
    throw hostFailure(error, toValue);
  }
}

function* discarding(start: () => unknown): Steps<Value> {
  yield* guardedSteps(start);
  return undefined;
}

/** The parts of a type's options that the runtime asks for itself. Those that are absent are left out. */
export function hostTypeOf(options: TypeOptions<object>): HostType {
  const { name, doc, conditionHint, clone, iterate, onDiscard, toJson } = options;
  const type: HostType = {
    name,
    doc,
    conditionHint,
    clone: clone && ((object) => guarded(() => clone(object))),
    toJson: toJson && ((object) => guarded(() => toValue(toJson(object)))),
    iterate:
      iterate &&
      ((object) => {
        const ctx = new CallContext("for", active);
        return hostItems(() => iterate(object, ctx));
      }),
    onDiscard:
      onDiscard &&
      ((object, whole) => {
        const ctx = new CallContext("", active);
        return new Suspension(discarding(() => onDiscard(object, ctx, share(whole))));
      }),
  };
  return Object.fromEntries(Object.entries(type).filter(([, part]) => part !== undefined));
}

/** The parts that are functions, which scripts can also call by name. */
export function derivedFunctions(hostClass: Class, options: TypeOptions<object>): HostDeclaration[] {
  const common = { style: "plain", global: true, isDerived: true } as const;
  const declarations: HostDeclaration[] = [];
  // Every object inherits a `toString`.
  const toText = options.toString === Object.prototype.toString ? undefined : options.toString;
  for (const [name, write] of [["to_string", toText] as const, ["to_debug", options.toDebug] as const]) {
    const fn = write && ((ctx: CallContext, object: object) => write(object, ctx));
    if (fn) declarations.push({ ...common, name, types: [hostClass], fn, context: true, returns: "string" });
  }
  const { equals } = options;
  for (const name of equals ? ["==", "!="] : []) {
    const fn = (left: object, right: object) => Boolean(equals?.(left, right)) === (name === "==");
    declarations.push({ ...common, name, types: [hostClass, hostClass], fn, returns: "bool" });
  }
  return declarations;
}
