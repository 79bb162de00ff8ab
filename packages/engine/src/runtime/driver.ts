/** Starts runs, and drives code that may wait. */

import { exhaustion, fromHostException, RhaiError } from "../diagnostics/error.ts";
import type { Value } from "../values/value.ts";
import { activate, active, Exit, enter, type Run } from "./run.ts";
import { whenAborted } from "./signals.ts";
import { type Outcome, type Steps, Suspension, settled, type Wait, waitFor } from "./suspension.ts";

function cannotWait(): RhaiError {
  const name = active.site?.name;
  const subject = name ? `\`${name}\`` : "this";
  if (active.run?.isAsync) {
    const hint = "call it directly, or through `callAsync` or a resumable function";
    return new RhaiError("System", `${subject} has to wait, but was reached through a call that cannot`, {
      hint,
    }).fatal();
  }
  const message = `${subject} has to wait, which a synchronous run cannot; use the method's async twin, such as evalAsync`;
  return new RhaiError("System", message).fatal();
}

/** Runs steps to their end without waiting. */
export function drive<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = (step.value as Wait).isOptional ? steps.next() : steps.throw(cannotWait());
  return step.value;
}

export function finished(outcome: Outcome): Value {
  return outcome instanceof Suspension ? drive(outcome.steps) : outcome;
}

/** Does something as part of a run. */
export function inRun<T>(run: Run, action: () => T): T {
  const previous = activate(run);
  try {
    return action();
  } finally {
    activate(previous);
  }
}

/** Settles with the promise, or as soon as the run's signal fires. */
async function unlessAborted(run: Run, promise: unknown): Promise<unknown> {
  const { signal } = run;
  if (!signal || run.hasEnded) return promise;
  let stopListening = () => {};
  const aborted = new Promise<void>((resolve) => {
    stopListening = whenAborted(signal, resolve);
  });
  try {
    return await Promise.race([promise, aborted]);
  } finally {
    stopListening();
    run.checkSignal();
  }
}

/** Runs steps to their end, with `run` active whenever they execute. */
export async function driveAsync<T>(run: Run, steps: Steps<T>): Promise<T> {
  let step = inRun(run, () => steps.next());
  while (!step.done) {
    const wait = step.value as Wait;
    let resume: () => IteratorResult<unknown, T>;
    try {
      const result = await unlessAborted(run, inRun(run, wait.start));
      resume = () => steps.next(result);
    } catch (error) {
      resume = () => steps.throw(error);
    }
    step = inRun(run, resume);
  }
  return step.value;
}

/** What ended a run: `exit` gives a value, and anything else is thrown on. */
function valueOfEscape(run: Run, thrown: unknown): Value {
  if (!(thrown instanceof Exit)) throw exhaustion(thrown) ?? thrown;
  run.options?.onExit?.();
  return thrown.value;
}

/** Calls every end handler, those that handlers add too. The first failure is the run's. */
function* endRun(run: Run, failure: { error: unknown } | undefined): Steps<void> {
  run.hasEnded = true;
  let first = failure;
  for (const handler of run.endHandlers ?? []) {
    try {
      const result = handler(first?.error instanceof RhaiError ? first.error : undefined);
      if (run.isAsync) yield* waitFor(() => result);
      else if (result instanceof Promise) result.catch((error) => run.realm.hooks.unhandledError?.(error));
    } catch (error) {
      first ??= { error: fromHostException(error) };
    }
  }
  if (first) throw first.error;
}

function converted<T>(value: Value, convert: (value: Value) => T): T {
  try {
    return convert(value);
  } catch (error) {
    throw exhaustion(error) ?? error;
  }
}

/** A whole synchronous run. `convert` makes the result while the run is still active. */
export function runToEnd<T>(run: Run, start: () => Outcome, convert: (value: Value) => T): T {
  const { site, depth } = active;
  run.budget?.open();
  const previous = activate(run);
  try {
    enter(run.realm.entrance, 0);
    let value: Value;
    try {
      value = finished(start());
    } catch (thrown) {
      value = valueOfEscape(run, thrown);
    }
    if (run.endHandlers) drive(endRun(run, undefined));
    return converted(value, convert);
  } catch (error) {
    if (run.endHandlers && !run.hasEnded) drive(endRun(run, { error }));
    throw error;
  } finally {
    activate(previous);
    enter(site, depth);
    run.close();
  }
}

function* wholeRun<T>(run: Run, start: () => Outcome, convert: (value: Value) => T): Steps<{ result: T }> {
  let value: Value;
  let failure: { error: unknown } | undefined;
  try {
    try {
      enter(run.realm.entrance, 0);
      run.checkSignal();
      value = yield* settled(start());
    } catch (thrown) {
      value = valueOfEscape(run, thrown);
    }
  } catch (error) {
    failure = { error };
  }
  yield* endRun(run, failure);
  return { result: converted(value, convert) };
}

export async function runToEndAsync<T>(
  run: Run,
  start: () => Outcome,
  convert: (value: Value) => T,
): Promise<T> {
  run.budget?.open();
  try {
    return (await driveAsync(run, wholeRun(run, start, convert))).result;
  } finally {
    run.close();
  }
}
