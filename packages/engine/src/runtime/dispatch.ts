import { exhaustion, fail, RhaiError } from "../diagnostics/error.ts";
import type { Place } from "../diagnostics/source.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind } from "../values/kind.ts";
import { Access, Receiver, Tagged, untag, type Value } from "../values/value.ts";
import type { Caller } from "./environment.ts";
import { mayTouchReceiver, type Native, parameterAt } from "./native.ts";
import { active, enter } from "./run.ts";
import { type Outcome, type Steps, Suspension, settled } from "./suspension.ts";
import type { Variables } from "./variables.ts";
import { checkSize, weighing } from "./weight.ts";

/** Where and how a function is being called. */
export interface Call {
  readonly site: Caller;
  readonly depth: number;
  readonly self?: Receiver | undefined;
  /** The caller's variables, for `call!`. */
  readonly scope?: Variables;
}

/** The exception to throw on: an error gets a place if it has none. */
export function located(error: unknown, place: Place): unknown {
  return error instanceof RhaiError ? error.at(place) : (exhaustion(error)?.at(place) ?? error);
}

/** Raises, at a place, what `fault` raises. */
export function failAt(place: Place, fault: () => never): never {
  try {
    return fault();
  } catch (error) {
    throw located(error, place);
  }
}

export function checkSizeAt(place: Place, value: Value): void {
  try {
    checkSize(value);
  } catch (error) {
    throw located(error, place);
  }
}

/** Calls a native with any arguments that it accepts. `call.self`, if given, holds the first. */
export function invoke(native: Native, call: Call, given: readonly Value[]): Outcome {
  const args = given.some(isTagged)
    ? given.map((arg, index) => (parameterAt(native, index).type === Kind.Any ? arg : untag(arg)))
    : given;
  enter(call.site, call.depth);
  const first = args[0];
  const lendsItems = native.lendsItems && call.self && call.self.access !== Access.Constant;
  if (native.mutates || lendsItems)
    return mutate(native, call.self ?? new Receiver(given[0], Access.Borrowed), args.slice(1));
  if (call.self && first instanceof HostObject && mayTouchReceiver(native) && isCloned(first)) {
    const receiver = call.self.access === Access.Constant ? new Receiver(first, Access.Borrowed) : call.self;
    return native.code(untag(receiver.writable()), ...args.slice(1));
  }
  return native.code(...args);
}

const isTagged = (value: Value) => value instanceof Tagged;

function isCloned({ object }: HostObject): boolean {
  return active.run.realm.registry.hostType(object).clone !== undefined;
}

function mutate(native: Native, receiver: Receiver, rest: readonly Value[]): Outcome {
  if (receiver.access === Access.Constant && !native.takesConstants) {
    fail("NonPureMethodCallOnConstant", `\`${native.name}\` changes its receiver, which is a constant`, {
      hint: "copy it into a `let` variable, and change that",
      fields: { function: native.name },
    });
  }
  if (receiver.value instanceof Tagged && native.params[0].type !== Kind.Any) {
    return new Suspension(mutateTagged(native, receiver.writable() as Tagged, rest));
  }
  return (active.run.mode.hasSizeLimits ? weighing(native) : native.code)(receiver, ...rest);
}

function* mutateTagged(native: Native, tagged: Tagged, rest: readonly Value[]): Steps<Value> {
  const inner = new Receiver(tagged.value, Access.Owned);
  try {
    return yield* settled(mutate(native, inner, rest));
  } finally {
    tagged.value = inner.value;
  }
}
