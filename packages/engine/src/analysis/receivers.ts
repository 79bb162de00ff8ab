/** Finds the functions that may change `this`. The others can be given their receiver as a plain argument. */
import { takes } from "../runtime/native.ts";
import type { Realm } from "../runtime/realm.ts";
import { mayChangeReceiver } from "./callees.ts";
import type { Body, MethodStep } from "./tree.ts";

function mayReachMutator(realm: Realm, { name, args, scripts, modulePath }: MethodStep): boolean {
  if (modulePath?.length || name === "call") return true;
  if (scripts.some(({ thisType }) => thisType === undefined)) return false;
  const natives = realm.registry.overloads(name).filter((native) => takes(native, args.length + 1));
  return mayChangeReceiver(realm, natives, args[0]);
}

/** `hasPointers`: whether a method may turn out to be a function that a map holds, of which nothing is known. */
export function markWritersOfThis(bodies: readonly Body[], realm: Realm, hasPointers: boolean): void {
  if (!bodies.some((body) => body.mentionsThis || body.isDynamic)) return;
  const callers = new Map<Body, Body[]>(bodies.map((body) => [body, []]));
  for (const body of bodies) {
    for (const step of body.methodsOnThis) {
      body.writesThis ||= hasPointers || mayReachMutator(realm, step);
      for (const script of step.scripts) callers.get(script.body)?.push(body);
    }
    body.writesThis ||= body.isDynamic;
  }
  const pending = bodies.filter((body) => body.writesThis);
  for (let body = pending.pop(); body; body = pending.pop()) {
    for (const caller of callers.get(body) ?? []) {
      if (!caller.writesThis) pending.push(caller);
      caller.writesThis = true;
    }
  }
}
