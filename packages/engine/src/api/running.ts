/** What every run that the host starts has in common. */

import { toJs, toJsWithNulls } from "../bridge/conversion.ts";
import { namingTwin } from "../bridge/host-failure.ts";
import { adopted } from "../bridge/promises.ts";
import { fail } from "../diagnostics/error.ts";
import { checked, formOf } from "../functions/forms.ts";
import type { RunOptions } from "../functions/run-options.ts";
import { runToEnd, runToEndAsync } from "../runtime/driver.ts";
import type { Realm } from "../runtime/realm.ts";
import { Run } from "../runtime/run.ts";
import { type Outcome, type Steps, Suspension, settled } from "../runtime/suspension.ts";
import { Variables } from "../runtime/variables.ts";
import { share, type Value } from "../values/value.ts";

/** What the host gets of a run's value. */
export type Delivery = "js" | "value" | "nothing";

const DELIVERIES: Readonly<Record<Delivery, (value: Value) => unknown>> = {
  js: toJs,
  value: share,
  nothing: () => undefined,
};

function converter(delivery: Delivery, { returns, unitAsNull }: RunOptions = {}): (value: Value) => unknown {
  const untyped = unitAsNull && delivery === "js" ? toJsWithNulls : DELIVERIES[delivery];
  if (returns === undefined) return untyped;
  const form = formOf(returns);
  const deliver = delivery === "js" && form.read !== toJs ? form.read : untyped;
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

/** Past this, JavaScript's stack would end in the parser, which would take the script for the cause. */
const MOST_OPEN_RUNS = 256;
/** Synchronous runs, each started by a host function of the one before. */
let openRuns = 0;

/** `method` is the one that the host has called, whose twin an error may have to name. */
export function runNow<T>(
  realm: Realm,
  start: () => Outcome,
  delivery: Delivery,
  options: RunOptions | undefined,
  method: string,
): T {
  const convert = converter(delivery, options ?? undefined);
  try {
    if (++openRuns > MOST_OPEN_RUNS)
      fail("StackOverflow", `runs are nested more than ${MOST_OPEN_RUNS} levels deep`);
    return runToEnd(new Run(realm, false, options), debugged(realm, start), convert) as T;
  } catch (error) {
    throw namingTwin(error, method);
  } finally {
    openRuns--;
  }
}

export function runAsync<T>(
  realm: Realm,
  start: () => Outcome,
  delivery: Delivery,
  options: RunOptions | undefined,
): Promise<T> {
  const convert = converter(delivery, options ?? undefined);
  return runToEndAsync(new Run(realm, true, options), debugged(realm, start), (value) =>
    convert(delivery === "js" ? adopted(value) : value),
  ) as Promise<T>;
}
