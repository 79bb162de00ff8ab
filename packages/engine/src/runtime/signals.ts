import type { Budget } from "./budget.ts";

/** One listener serves all the runs that wait on a signal: Node warns of more than ten. */
const listeners = new WeakMap<AbortSignal, Set<() => void>>();

function listenersOf(signal: AbortSignal): Set<() => void> {
  const known = listeners.get(signal);
  if (known) return known;
  const all = new Set<() => void>();
  listeners.set(signal, all);
  signal.addEventListener("abort", () => {
    for (const listener of all) listener();
  });
  return all;
}

/** Calls `listener` when the signal fires, or now if it has. Gives the function that stops listening. */
export function whenAborted(signal: AbortSignal, listener: () => void): () => void {
  if (signal.aborted) listener();
  listenersOf(signal).add(listener);
  return () => listenersOf(signal).delete(listener);
}

/** A signal that fires when a run's time is up, or with the host's own. */
export interface Deadline {
  readonly signal: AbortSignal;
  readonly cancel: () => void;
}

/** A timer cannot be set for longer than this. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function deadlineOf(budget: Budget, outer: AbortSignal | undefined): Deadline {
  const controller = new AbortController();
  const left = Math.min(Math.max(0, budget.millisecondsLeft), LONGEST_TIMER);
  const timer = setTimeout(() => controller.abort(budget.outOfTime()), left);
  const stopListening = outer && whenAborted(outer, () => controller.abort(outer.reason));
  const cancel = () => {
    clearTimeout(timer);
    stopListening?.();
  };
  return { signal: controller.signal, cancel };
}
