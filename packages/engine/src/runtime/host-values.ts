/** What the engine asks of the host's objects: their text, equality, and so on. */
import { fail } from "../diagnostics/error.ts";
import { RhaiArray } from "../values/array.ts";
import { HostObject } from "../values/host-object.ts";
import { isText, stringOf } from "../values/string.ts";
import { untag, type Value } from "../values/value.ts";
import { invoke } from "./dispatch.ts";
import { finished } from "./driver.ts";
import { noOperator } from "./faults.ts";
import { active, enter } from "./run.ts";
import type { Site } from "./site.ts";
import { type Outcome, type Steps, Suspension, settled } from "./suspension.ts";
import { typeName } from "./type-names.ts";

const TEXT_FUNCTIONS = {
  text: ["to_string", "print", "to_debug", "debug"],
  debug: ["to_debug", "debug", "to_string", "print"],
} as const;

/** Calls the first of these functions that the host has registered for the arguments. */
function callRegistered(names: readonly string[], args: readonly Value[]): { value: Value } | undefined {
  const { site, depth, run } = active;
  for (const name of names) {
    const native = run.realm.registry.resolve(name, args);
    if (!native || native.isBuiltIn) continue;
    const value = finished(invoke(native, { site, depth }, args));
    enter(site, depth);
    return { value };
  }
  return undefined;
}

export function hostText(object: HostObject, form: "text" | "debug"): string {
  // Asked first, since that loads a module that has the type.
  const name = typeName(object);
  const text = callRegistered(TEXT_FUNCTIONS[form], [object])?.value;
  return isText(text) ? stringOf(text) : name;
}

/** A promise is unequal to everything, so a test of one would quietly always go the same way. */
export function refusePromise(a: Value, b: Value): void {
  const isPromise = (value: Value) => value instanceof HostObject && value.object instanceof Promise;
  if (isPromise(a) === isPromise(b)) return;
  const message = `a Promise cannot be compared with ${typeName(isPromise(a) ? b : a)}; register the host's function with \`registerAsyncFn\`, and the script waits for its result`;
  fail("MismatchDataType", message, { fields: { requested: typeName(a), actual: typeName(b) } });
}

export function hostEquals(a: Value, b: Value): boolean {
  const result = callRegistered(["=="], [a, b]);
  if (result) return result.value === true;
  if (a !== undefined && b !== undefined) refusePromise(a, b);
  return typeName(a) === typeName(b) && noOperator("==", [a, b]).raise();
}

export function hostJson(value: HostObject): Value {
  const { toJson } = active.run.realm.registry.hostType(value.object);
  if (toJson) return toJson(value.object);
  const text = callRegistered(TEXT_FUNCTIONS.text, [value])?.value;
  return text ?? fail("MismatchDataType", `${typeName(value)} has no JSON form`);
}

function* discardAll(site: Site, depth: number, objects: readonly HostObject[], whole: Value): Steps<Value> {
  for (const { object } of objects) {
    enter(site, depth);
    yield* settled(site.realm.registry.hostType(object).onDiscard?.(object, whole));
  }
  return undefined;
}

/** Tells the host of its objects in a value that a statement has dropped. */
export function discard(site: Site, depth: number, tagged: Value): Outcome {
  const value = untag(tagged);
  const isObject = (item: Value) => item instanceof HostObject;
  const objects = (value instanceof RhaiArray ? value.items : [value]).filter(isObject);
  return objects.length === 0
    ? undefined
    : site.attempt(() => new Suspension(discardAll(site, depth, objects, value)));
}
