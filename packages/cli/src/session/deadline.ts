import { RhaiError } from "@rhaikit/engine";

/** Node fires a timer at once if its delay overflows 32 bits. */
const LONGEST_DELAY = 2 ** 31 - 1;

class TimedOut extends Error {}

/** A signal that fires after `seconds`, or when `controller` is aborted. */
export function deadline(seconds: number, controller = new AbortController()): AbortSignal {
  const { signal } = controller;
  const end = performance.now() + seconds * 1000;
  const expire = () => controller.abort(new TimedOut(`the script ran longer than --timeout ${seconds}`));
  setTimeout(expire, Math.min(seconds * 1000, LONGEST_DELAY)).unref();
  // No timer fires during a long native call, but the engine goes on asking whether it should stop.
  return Object.defineProperty(signal, "aborted", {
    get(): boolean {
      if (performance.now() >= end) expire();
      return Reflect.get(AbortSignal.prototype, "aborted", signal);
    },
  });
}

/** Makes the error of a run that a deadline ended say so. */
export function explainTimeout(error: unknown): unknown {
  if (error instanceof RhaiError && error.cause instanceof TimedOut) error.message = error.cause.message;
  return error;
}
