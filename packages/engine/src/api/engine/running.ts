/** What every run that the host starts has in common. */
import type { RhaiError } from "../../diagnostics/error.ts";
import { runToEnd, runToEndAsync } from "../../runtime/driver.ts";
import type { Realm } from "../../runtime/realm.ts";
import { Run } from "../../runtime/run.ts";
import { type Outcome, type Steps, Suspension, settled } from "../../runtime/suspension.ts";
import { Variables } from "../../runtime/variables.ts";
import { share, type Value } from "../../values/value.ts";
import { checked, formOf, type ParamType } from "../functions/forms.ts";
import { toJs } from "../values/conversion.ts";
import { adopted } from "../values/promises.ts";

export interface RunOptions {
  /** What host functions see as `ctx.tag`. */
  readonly tag?: unknown;
  /** A result of any other type is a `MismatchOutputType`. */
  readonly returns?: ParamType | undefined;
  /** Ends an async run with `Terminated`, and drops the promise callbacks that any run has left pending. */
  readonly signal?: AbortSignal | undefined;
  /** Called if the script ends by `exit`, whose argument is then the result. */
  readonly onExit?: (() => void) | undefined;
  /** @internal Gets what the engine's hook of that name gets, for the promises of this run alone. */
  readonly onUnhandledError?: ((error: RhaiError) => void) | undefined;
}

/** What the host gets of a run's value. */
export type Delivery = "js" | "value" | "nothing";

const DELIVERIES: Readonly<Record<Delivery, (value: Value) => unknown>> = {
  js: toJs,
  value: share,
  nothing: () => undefined,
};

function converter(delivery: Delivery, returns: ParamType | undefined): (value: Value) => unknown {
  if (returns === undefined) return DELIVERIES[delivery];
  const form = formOf(returns);
  const deliver = delivery === "js" ? form.read : DELIVERIES[delivery];
  return (value) => deliver(checked(form, value, "the script's result"));
}

function* lazily(start: () => Outcome): Steps<Value> {
  return yield* settled(start());
}

function debugged(realm: Realm, start: () => Outcome): () => Outcome {
  const hooks = realm.hooks.debugger;
  if (!hooks) return start;
  const frame = { site: realm.entrance, depth: 0, scope: new Variables(), self: undefined };
  return () => new Suspension(hooks.run(frame, lazily(start)));
}

export function runNow<T>(
  realm: Realm,
  start: () => Outcome,
  delivery: Delivery,
  options: RunOptions | undefined,
): T {
  return runToEnd(
    new Run(realm, false, options),
    debugged(realm, start),
    converter(delivery, options?.returns),
  ) as T;
}

export function runAsync<T>(
  realm: Realm,
  start: () => Outcome,
  delivery: Delivery,
  options: RunOptions | undefined,
): Promise<T> {
  const convert = converter(delivery, options?.returns);
  return runToEndAsync(new Run(realm, true, options), debugged(realm, start), (value) =>
    convert(delivery === "js" ? adopted(value) : value),
  ) as Promise<T>;
}
