/** A sequence of runs, written once as a generator and then carried out with or without waiting. */

import { type Delivery, runAsync, runNow } from "../api/running.ts";
import type { RunOptions } from "../functions/run-options.ts";
import type { Realm } from "../runtime/realm.ts";
import type { Outcome } from "../runtime/suspension.ts";

export interface Job {
  readonly realm: Realm;
  readonly start: () => Outcome;
  readonly delivery: Delivery;
  readonly options: RunOptions;
}

/** It is resumed with the result of each job that it yields, or has the error thrown into it. */
export type Jobs<T> = Generator<Job, T, unknown>;

export function doNow<T>(method: string, jobs: Jobs<T>): T {
  let step = jobs.next();
  while (!step.done) {
    const { realm, start, delivery, options } = step.value;
    let result: unknown;
    try {
      result = runNow(realm, start, delivery, options, method);
    } catch (error) {
      step = jobs.throw(error);
      continue;
    }
    step = jobs.next(result);
  }
  return step.value;
}

export async function doAsync<T>(jobs: Jobs<T>): Promise<T> {
  let step = jobs.next();
  while (!step.done) {
    const { realm, start, delivery, options } = step.value;
    step = await runAsync(realm, start, delivery, options).then(
      (result) => jobs.next(result),
      (error) => jobs.throw(error),
    );
  }
  return step.value;
}
