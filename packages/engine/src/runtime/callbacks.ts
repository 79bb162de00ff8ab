/** Calls through function pointers. */

import type { Pointer, ScriptFunction } from "../values/pointer.ts";
import type { Receiver, Value } from "../values/value.ts";
import { type Call, invoke } from "./dispatch.ts";
import type { Environment } from "./environment.ts";
import { homeOf } from "./environment.ts";
import { functionNotFound, wrongArgumentCount } from "./faults.ts";
import { takes } from "./native.ts";
import { active, tick } from "./run.ts";
import { type Outcome, type Steps, Suspension } from "./suspension.ts";
import type { Variables } from "./variables.ts";

export function callScript({ signature, code }: ScriptFunction, call: Call, args: readonly Value[]): Outcome {
  const result = code(call.depth + 1, call.site, call.self, ...args);
  return signature.isGenerator ? new Suspension(result as Steps<Value>) : (result as Outcome);
}

/** A script function by name, as seen from `environment`: its own, then those of global modules. */
export function visibleFunction(
  environment: Environment,
  name: string,
  arity: number,
  scope?: Variables,
): ScriptFunction | undefined {
  const query = { name, arity };
  return environment.findFunction(query, scope) ?? environment.realm.registry.scriptFunction(query);
}

/** The script function that a pointer reaches with `arity` arguments, curried ones included. */
function targetOf(pointer: Pointer, arity: number, { site, scope }: Call): ScriptFunction | undefined {
  const { signature, code, name } = pointer;
  const home = homeOf(pointer);
  if (code) return signature.arity === arity || signature.arity < 0 ? { signature, code } : undefined;
  const own = scope ? undefined : home?.findFunction({ name, arity });
  if (own) {
    pointer.shortCut(own);
    return own;
  }
  return (
    (home && visibleFunction(home, name, arity, scope)) ??
    visibleFunction(site.environment, name, arity, scope)
  );
}

export function callPointer(pointer: Pointer, call: Call, given: readonly Value[]): Outcome {
  const args = pointer.curried.length > 0 ? [...pointer.curried, ...given] : given;
  const target = targetOf(pointer, args.length, call);
  if (target) return callScript(target, call, args);
  if (pointer.code) wrongArgumentCount(pointer, args);
  // A native has no `this`, and takes the receiver as its first argument.
  const all = call.self ? [call.self.value, ...args] : args;
  const home = homeOf(pointer) ?? call.site.environment;
  const native = home.realm.registry.resolve(pointer.name, all);
  return native ? invoke(native, call, all) : functionNotFound(home, pointer.name, all).raise();
}

/** A pointer made ready for a native to call many times. */
export interface Callback {
  /** How many arguments it is to be given: one of the arities that the native offered. */
  readonly arity: number;
  /** Whether it would rather own its first argument than borrow it. */
  readonly takesOverFirst?: boolean;
  /** Takes `this`, or undefined, and the arguments, which it only borrows. Extra ones are ignored. */
  readonly call: (self: Receiver | undefined, a?: Value, b?: Value, c?: Value) => Outcome;
}

/**
 * Binds a pointer to the first of `arities` (each at most 3) that it can take. A pointer to a native, or
 * to nothing, is given `nativeArity`, or the first arity that some overload takes, or else the first.
 * Call it before anything else that can run script code, since it reads the active call site.
 */
export function bindCallback(pointer: Pointer, arities: readonly number[], nativeArity?: number): Callback {
  const { site, depth } = active;
  const curried = pointer.curried.length;
  for (const arity of arities) {
    const target = targetOf(pointer, curried + arity, { site, depth });
    if (!target) continue;
    const { code, signature } = target;
    if (curried > 0 || signature.isGenerator || signature.arity < 0)
      return generalCallback(pointer, arity, true);
    const call: Callback["call"] = (self, a, b, c) => code(depth + 1, site, self, a, b, c) as Outcome;
    const takesOverFirst = ((signature.takesOver ?? 0) & 1) !== 0;
    return { arity, takesOverFirst, call: signature.suspends ? counted(call) : call };
  }
  const overloads = pointer.code ? [] : site.realm.registry.mention(pointer.name).overloads(pointer.name);
  const fits = (arity: number) => overloads.some((native) => takes(native, curried + arity));
  return generalCallback(pointer, nativeArity ?? arities.find(fits) ?? arities[0], false);
}

/** A callback that may wait counts as one more operation, however it is called. */
function counted(call: Callback["call"]): Callback["call"] {
  return (self, a, b, c) => {
    tick();
    return call(self, a, b, c);
  };
}

function generalCallback(pointer: Pointer, arity: number, isScript: boolean): Callback {
  const { site, depth } = active;
  return {
    arity,
    call(self, a, b, c) {
      tick();
      // Only `for_each` leaves a native with nothing but `this` to work on.
      const bound = isScript || arity + pointer.curried.length === 0 ? self : undefined;
      return callPointer(pointer, { site, depth, self: bound }, [a, b, c].slice(0, arity));
    },
  };
}

/** Whether a string names a function that the active call site could call with one of `arities`. */
export function namesFunction(name: string, arities: readonly number[], nativesToo: boolean): boolean {
  const { environment, realm } = active.site;
  const natives = nativesToo ? realm.registry.overloads(name) : [];
  return arities.some(
    (arity) =>
      environment.header({ name, arity }) !== undefined || natives.some((native) => takes(native, arity)),
  );
}
