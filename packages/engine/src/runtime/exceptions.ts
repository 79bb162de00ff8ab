/** `throw`, `catch`, and the call trace. */
import { exhaustion, fail, RhaiError } from "../diagnostics/error.ts";
import { RhaiMap } from "../values/map.ts";
import { isText, makeText, stringOf } from "../values/string.ts";
import { share, untag, type Value } from "../values/value.ts";
import { active } from "./run.ts";
import type { Site } from "./site.ts";
import { toDebug } from "./text.ts";

/** How a trace names the top level of a module. */
export const IMPORT_FRAME = "import ";

/** An error costs far more time than other operations, which a limit on them is meant to bound. */
const OPERATIONS_PER_CATCH = 10;

export function throwValue(site: Site, value: Value): never {
  const text = untag(share(value));
  active.site = site;
  const message = isText(text) ? stringOf(text) : `the script threw ${toDebug(value)}`;
  throw RhaiError.thrown(message, value, () => site.realm.converter.toJs(value)).at(site);
}

/** A `throw` inside `catch`: with `()`, it raises the caught error again from here. */
export function throwInCatch(site: Site, value: Value, caught: RhaiError): never {
  if (value === undefined) throw caught.movedTo(site);
  return throwValue(site, value);
}

/** The error that a `catch` has met, if it may have it. */
export function catchable(thrown: unknown): RhaiError {
  if (!(thrown instanceof RhaiError) || thrown.isFatal) throw thrown;
  active.fuel -= OPERATIONS_PER_CATCH;
  return thrown;
}

/** The value of a `catch` variable. */
export function caughtValue(error: RhaiError): Value {
  if (error.thrown) return error.thrown.value as Value;
  const call = error.trace.at(-1);
  const { line, column, source } = call ?? error;
  let details = { error: `Error${error.kind}`, ...error.fields };
  if (call?.name.startsWith(IMPORT_FRAME)) {
    details = { error: "ErrorInModule", ...{ module: JSON.parse(call.name.slice(IMPORT_FRAME.length)) } };
  } else if (call) {
    details = { error: "ErrorInFunctionCall", ...{ function: call.name } };
  }
  const entries = Object.entries({ ...details, message: error.message, line, position: column, source });
  const known = entries.filter(([, value]) => value !== undefined);
  return RhaiMap.of(known.map(([key, value]) => [key, typeof value === "string" ? makeText(value) : value]));
}

/** Adds a function to the trace of an error that is leaving it. */
export function leave(thrown: unknown, name: string, caller: Site): unknown {
  const error = thrown instanceof RhaiError ? thrown : exhaustion(thrown);
  return error ? error.at(caller).leaving(name, caller) : thrown;
}

export function tooDeep(caller: Site): never {
  const limit = caller.realm.settings.maxCallLevels;
  const hint = "does the recursion have a case that ends it?";
  return caller.fail(() =>
    fail("StackOverflow", `calls are nested more than ${limit} levels deep`, { hint }),
  );
}
