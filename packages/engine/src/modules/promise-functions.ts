/** What scripts can do with a promise that a plain host function has returned. */

import { resultValue, toJs, toValue } from "../bridge/conversion.ts";
import { hostFailure } from "../bridge/host-failure.ts";
import { adopted, ScriptPromise } from "../bridge/promises.ts";
import type { ScriptFnPtr } from "../bridge/script-pointer.ts";
import { fromHostException, type RhaiError } from "../diagnostics/error.ts";
import type { CallContext } from "../functions/context.ts";
import { MILLISECONDS_BETWEEN_BREATHS } from "../runtime/budget.ts";
import { callPointer } from "../runtime/callbacks.ts";
import { runToEndAsync } from "../runtime/driver.ts";
import { caughtValue } from "../runtime/exceptions.ts";
import { Run } from "../runtime/run.ts";
import type { Pointer } from "../values/pointer.ts";
import { share, type Value } from "../values/value.ts";
import type { Module } from "./module.ts";

/** What a callback gave, in the engine's own form, so that the next one gets `2.0` and not `2`. */
const results = new WeakMap<Promise<unknown>, Value>();

/** The callbacks that have run since the event loop last had its turn. */
let spell: { readonly start: number; readonly end: Promise<void> } | undefined;

/** Promises that are always ready would keep timers out for ever. All wait alike, so their order stays. */
function eventLoopTurn(): Promise<void> | undefined {
  spell ??= {
    start: performance.now(),
    end: new Promise((resolve) => {
      setTimeout(() => {
        spell = undefined;
        resolve();
      });
    }),
  };
  return performance.now() - spell.start > MILLISECONDS_BETWEEN_BREATHS ? spell.end : undefined;
}

/** Each callback is a run of its own, on the budget of the one that added it, and is dropped with its signal. */
function callLater(ctx: CallContext, pointer: Pointer, argument: () => Value): Promise<Value> {
  const { run, site } = ctx.origin;
  if (run.options?.signal?.aborted) return new Promise(() => {});
  const turn = eventLoopTurn();
  if (turn) return turn.then(() => callLater(ctx, pointer, argument));
  const options = { ...run.options, tag: run.tag, onExit: undefined };
  const args = () => (pointer.code && pointer.signature.arity === pointer.curried.length ? [] : [argument()]);
  const start = () => callPointer(pointer, { site, depth: 0 }, args());
  return runToEndAsync(new Run(run.realm, true, options, run), start, (value) => share(adopted(value)));
}

function following(steps: Promise<Value>): Promise<unknown> {
  const next: Promise<unknown> = ScriptPromise.resolve(
    steps.then((value) => {
      const js = toJs(value);
      if (!(js instanceof Promise)) results.set(next, value);
      return js;
    }),
  );
  return next;
}

function outcomeOf(promise: Promise<unknown>, js: unknown): Value {
  return results.has(promise) ? results.get(promise) : resultValue(js);
}

const pointerOf = (callback: unknown) => toValue(callback as ScriptFnPtr) as Pointer;

export function declarePromises(module: Module): void {
  const common = { context: true, global: true, paramNames: ["promise", "callback"] } as const;
  module.registerType(Promise, { name: "Promise", doc: "A result that the host will have later." });
  module.registerFn(
    "then",
    [Promise, "Fn"],
    (ctx, promise, callback) =>
      following(promise.then((js) => callLater(ctx, pointerOf(callback), () => outcomeOf(promise, js)))),
    {
      ...common,
      doc: "Calls a function with the promise's result when it comes, and gives a promise of what that returns.",
      example: "fn show(promise) { promise.then(|result| print(result)) }",
    },
  );
  module.registerFn(
    "on_error",
    [Promise, "Fn"],
    (ctx, promise, callback) => {
      const recover = (thrown: unknown) => {
        const error = hostFailure(fromHostException(thrown), toValue) as RhaiError;
        if (error.isFatal) throw error;
        return callLater(ctx, pointerOf(callback), () => caughtValue(error));
      };
      return following(promise.then((js) => outcomeOf(promise, js), recover));
    },
    {
      ...common,
      doc: "Calls a function with the error if the promise fails, and gives a promise of either outcome.",
      example: "fn or_zero(promise) { promise.on_error(|error| 0) }",
    },
  );
}
