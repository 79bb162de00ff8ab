/** Keeps track of the promises that scripts hold, so that a failure which none handles is reported. */
import { fromHostException } from "../../diagnostics/error.ts";
import type { Run } from "../../runtime/run.ts";

const handled = new WeakSet<object>();
const watched = new WeakSet<object>();

export function markHandled(promise: Promise<unknown>): void {
  handled.add(promise);
}

export function watchPromise(promise: Promise<unknown>, run: Run): void {
  if (watched.has(promise)) return;
  watched.add(promise);
  promise.catch((error) => {
    const report = () => {
      if (!handled.has(promise)) run.realm.hooks.unhandledError?.(fromHostException(error));
    };
    // Until its run ends, the script may yet add a handler.
    if (run.hasEnded) report();
    else run.onEnd(report);
  });
}
