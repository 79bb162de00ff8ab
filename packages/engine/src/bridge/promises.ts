/** Keeps track of the promises that scripts hold, so that a failure which none handles is reported. */
import { fromHostException } from "../diagnostics/error.ts";
import type { Run } from "../runtime/run.ts";
import { HostObject } from "../values/host-object.ts";
import type { Value } from "../values/value.ts";

const handled = new WeakSet<object>();
const watched = new WeakSet<object>();

/** What `then` and `on_error` give. Unlike a plain promise, it knows whether anyone awaits it. */
export class ScriptPromise extends Promise<unknown> {
  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<Fulfilled, Rejected>(
    onFulfilled?: ((value: unknown) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    handled.add(this);
    return super.then(onFulfilled, onRejected);
  }
}

/** A plain promise that the host gets back is the host's to handle. */
export function markHandedOver(promise: Promise<unknown>): void {
  if (!(promise instanceof ScriptPromise)) handled.add(promise);
}

/** For the result of an async run, whose own promise takes on the outcome of one that it ends with. */
export function adopted(value: Value): Value {
  if (value instanceof HostObject && value.object instanceof Promise) handled.add(value.object);
  return value;
}

/** Undoes `markHandedOver`, for a result that the host is not expected to look at. */
export function markIgnored(result: unknown): void {
  if (result instanceof Promise && !(result instanceof ScriptPromise)) handled.delete(result);
}

export function watchPromise(promise: Promise<unknown>, run: Run): void {
  if (watched.has(promise)) return;
  watched.add(promise);
  Promise.prototype.then.call(promise, undefined, (thrown) => {
    const report = () => {
      const { signal, onUnhandledError } = run.options ?? {};
      if (handled.has(promise) || signal?.aborted) return;
      const error = fromHostException(thrown);
      onUnhandledError?.(error);
      run.realm.hooks.unhandledError?.(error);
    };
    // Until its run has ended the script may yet add a handler, or hand it to the host as its result.
    if (run.hasEnded) report();
    else run.onEnd(() => void setTimeout(report));
  });
}
