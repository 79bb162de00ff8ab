/** Calls from the host's code back into scripts. */

import { driveAsync, finished, inRun, runToEnd, runToEndAsync } from "../runtime/driver.ts";
import type { Caller } from "../runtime/environment.ts";
import type { Realm } from "../runtime/realm.ts";
import type { RunOptions } from "../runtime/run.ts";
import { active, Run } from "../runtime/run.ts";
import { type Outcome, type Steps, settled } from "../runtime/suspension.ts";
import type { Value } from "../values/value.ts";
import { namingTwin } from "./host-failure.ts";
import { adopted } from "./promises.ts";

/** Where the host's code was entered. */
export interface Origin {
  readonly run: Run;
  readonly site: Caller;
  readonly depth: number;
}

export type Start = (site: Caller, depth: number) => Outcome;

export function currentOrigin(): Origin | undefined {
  return active.run && { run: active.run, site: active.site, depth: active.depth };
}

/** The run that a call belongs to, if one is still going: its limits and its signal then hold. */
function ongoing(realm: Realm, origin: Origin | undefined): Origin | undefined {
  if (active.run?.realm === realm) return currentOrigin();
  return origin?.run.realm === realm && !origin.run.hasEnded ? origin : undefined;
}

/** A closure that the host calls after its run has ended has the same limits, and starts on them afresh. */
function optionsAfter(origin: Origin | undefined): RunOptions {
  const { limits, isolated } = origin?.run.options ?? {};
  return { tag: origin?.run.tag, limits, isolated: isolated || origin?.run.options?.seed !== undefined };
}

/** Runs script code, and leaves the registers as the host's function found them. */
export function* resumed({ site, depth }: Origin, start: Start): Steps<Value> {
  try {
    return yield* settled(start(site, depth));
  } finally {
    active.site = site;
    active.depth = depth;
  }
}

export function reenter<T>(
  realm: Realm,
  origin: Origin | undefined,
  start: Start,
  convert: (value: Value) => T,
): T {
  const joined = ongoing(realm, origin);
  if (!joined) {
    const run = new Run(realm, false, optionsAfter(origin));
    try {
      return runToEnd(run, () => start(realm.entrance, 0), convert);
    } catch (error) {
      throw namingTwin(error, "call");
    }
  }
  return inRun(joined.run, () => {
    try {
      return convert(finished(start(joined.site, joined.depth)));
    } finally {
      active.site = joined.site;
      active.depth = joined.depth;
    }
  });
}

export async function reenterAsync<T>(
  realm: Realm,
  origin: Origin | undefined,
  start: Start,
  convert: (value: Value) => T,
): Promise<T> {
  const joined = ongoing(realm, origin);
  if (!joined?.run.isAsync) {
    const run = new Run(realm, true, optionsAfter(origin));
    return runToEndAsync(
      run,
      () => start(realm.entrance, 0),
      (value) => convert(adopted(value)),
    );
  }
  const value = await driveAsync(joined.run, resumed(joined, start));
  return inRun(joined.run, () => convert(adopted(value)));
}
