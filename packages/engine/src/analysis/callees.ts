/** Which natives a call can reach, given what is known of its arguments' types. */

import { mayTouchReceiver, type Native, parameterAt, takes } from "../runtime/native.ts";
import type { Realm } from "../runtime/realm.ts";
import { Kind, mayBe, mustBe, type Type } from "../values/kind.ts";
import type { Expr } from "./tree.ts";

/** Past this many combinations of kinds, a call is assumed to have one that no overload takes. */
const MOST_COMBINATIONS = 64;

export interface Callees {
  readonly natives: readonly Native[];
  /** Whether the call may also reach something that is not known yet. */
  readonly isOpen: boolean;
  /** Whether that can only be a function of a lazy module, none of which changes its receiver. */
  readonly isOnlyLazy?: boolean;
  readonly result: Type;
}

function mayUseThis(callback: Expr | undefined): boolean {
  if (callback?.kind === "closure") return callback.body.mentionsThis;
  return callback !== undefined && (callback.kind !== "constant" || typeof callback.value !== "number");
}

/**
 * Whether a call of one of these, with this second argument, may change its first. With none known, a
 * later one might.
 */
export function mayChangeReceiver(
  realm: Realm,
  natives: readonly Native[],
  second: Expr | undefined,
): boolean {
  if (natives.length === 0 || natives.some((native) => native.mutates)) return true;
  if (mayUseThis(second) && natives.some((native) => native.lendsItems)) return true;
  return natives.some(mayTouchReceiver) && realm.registry.types().some(([, type]) => type.clone);
}

function mayTake(native: Native, types: readonly Type[]): boolean {
  return types.every((type, index) => mayBe(type, parameterAt(native, index).type | Kind.Tagged));
}

export function alwaysTakes(native: Native, types: readonly Type[]): boolean {
  const fits = (type: Type, index: number) => {
    const param = parameterAt(native, index);
    return !param.hostClass && mustBe(type, param.type);
  };
  return !native.when && types.every(fits);
}

/** Each way of picking one kind from each type. */
function combinations(types: readonly Type[]): Type[][] | undefined {
  let all: Type[][] = [[]];
  for (const type of types) {
    const kinds: Type[] = [];
    for (let rest = type; rest !== 0; rest &= rest - 1) kinds.push(rest & -rest);
    if (all.length * kinds.length > MOST_COMBINATIONS) return undefined;
    all = all.flatMap((start) => kinds.map((kind) => [...start, kind]));
  }
  return all;
}

const tables = new WeakMap<Realm, CalleeTable>();
const MOST_KEPT = 2000;

export class CalleeTable {
  private readonly known = new Map<string, Callees>();

  private readonly version: number;

  constructor(
    private readonly realm: Realm,
    /** Whether imported modules may bring overloads of their own. */
    private readonly mayImport: boolean,
  ) {
    this.version = realm.version;
  }

  /** Scripts on one engine share a table, since filling it is much of the work of compiling a short one. */
  static of(realm: Realm, mayImport: boolean): CalleeTable {
    const latest = tables.get(realm);
    const isCurrent =
      latest?.version === realm.version && latest.mayImport === mayImport && latest.known.size < MOST_KEPT;
    if (isCurrent) return latest;
    const table = new CalleeTable(realm, mayImport);
    tables.set(realm, table);
    return table;
  }

  of(name: string, types: readonly Type[]): Callees {
    let key = name;
    for (const type of types) key += ` ${type}`;
    let callees = this.known.get(key);
    if (!callees) {
      callees = this.find(name, types);
      this.known.set(key, callees);
    }
    return callees;
  }

  /** Whether arguments of these types always reach the engine's own function, whose fast path may then stand in. */
  isBuiltIn(name: string, types: readonly Type[]): boolean {
    const { natives, isOpen } = this.of(name, types);
    return !isOpen && natives.every((native) => native.isBuiltIn);
  }

  private find(name: string, types: readonly Type[]): Callees {
    const { registry, hooks } = this.realm;
    const fitting = registry
      .overloads(name)
      .filter((native) => takes(native, types.length) && mayTake(native, types));
    const last = fitting.findIndex((native) => alwaysTakes(native, types));
    const natives = last < 0 ? fitting : fitting.slice(0, last + 1);
    const isCovered = () =>
      combinations(types)?.every((kinds) => natives.some((native) => alwaysTakes(native, kinds)));
    const mayHaveMore = this.mayImport || hooks.missingFunction !== undefined;
    const isShort = (mayHaveMore || registry.hasFallback(name)) && last < 0 && !isCovered();
    const isScripted = [types.length, types.length - 1].some((arity) => registry.scriptWith({ name, arity }));
    const isOpen = natives.length === 0 || isScripted || isShort;
    const result = isOpen ? Kind.Any : natives.reduce((union, native) => union | native.returns.type, 0);
    return { natives, isOpen, isOnlyLazy: natives.length > 0 && !isScripted && !mayHaveMore, result };
  }
}
