/** `throw`, `catch`, and the call trace. */

import type { TraceFrame } from "../diagnostics/error.ts";
import { exhaustion, RhaiError, stackless } from "../diagnostics/error.ts";
import type { Place } from "../diagnostics/source.ts";
import { positionOf } from "../diagnostics/source.ts";
import { RhaiMap } from "../values/map.ts";
import { isText, makeText, stringOf } from "../values/string.ts";
import { share, untag, type Value } from "../values/value.ts";
import type { Caller } from "./environment.ts";
import type { Fault } from "./failure.ts";
import { Failure } from "./failure.ts";
import { active } from "./run.ts";
import { countItems, toDebugUncounted } from "./text.ts";

/** How a trace names the top level of a module. */
export const IMPORT_FRAME = "import ";

/** An error costs far more time than other operations, which a limit on them is meant to bound. */
const OPERATIONS_PER_CATCH = 10;

type Caught = RhaiError | Failure;

function uncaught(value: Value): RhaiError {
  const text = untag(value);
  const { toJs } = active.run.realm.converter;
  const message = isText(text) ? stringOf(text) : `the script threw ${toDebugUncounted(value)}`;
  return RhaiError.thrown(message, value, () => toJs(value));
}

/** A `throw`. Directly inside a `catch`, one of `()` raises the `caught` error again from here. */
export function throwing(site: Caller, value: Value, caught?: Caught): Failure {
  if (caught && value === undefined) {
    if (!(caught instanceof Failure)) throw caught.movedTo(site);
    caught.place = site;
    return caught;
  }
  active.site = site;
  if (active.run.mode.countsOperations) countItems(value);
  return new Failure({ value: share(value), toError: uncaught }).at(site);
}

/** The error that a `catch` has met, if it may have it. */
export function catchable(thrown: unknown): Caught {
  if (!(thrown instanceof Failure) && (!(thrown instanceof RhaiError) || thrown.isFatal)) throw thrown;
  active.fuel -= OPERATIONS_PER_CATCH;
  return thrown;
}

function frameOf(name: string, place: Place | undefined): TraceFrame {
  const position = place?.span && positionOf(place.span);
  return { name, source: place?.source, line: position?.line, column: position?.column };
}

/** The value of a `catch` variable. */
export function caughtValue(error: Caught): Value {
  if (!(error instanceof Failure))
    return error.thrown ? (error.thrown.value as Value) : errorMap(error, error, error.trace.at(-1));
  const { cause, place, calls } = error;
  if ("value" in cause) return cause.value;
  const call = calls?.at(-1);
  return errorMap(cause, frameOf("", place), call && frameOf(call.name, call.caller));
}

/** An error that has left a function or a module is told by the outermost one. */
function errorMap(
  { kind, message, fields }: Fault,
  place: Omit<TraceFrame, "name">,
  call?: TraceFrame,
): Value {
  const map = RhaiMap.of();
  const add = (key: string, value: string | number | bigint | undefined) => {
    if (value !== undefined) map.set(key, typeof value === "string" ? makeText(value) : value);
  };
  if (!call) {
    add("error", `Error${kind}`);
    for (const key in fields) add(key, fields[key]);
  } else if (call.name.startsWith(IMPORT_FRAME)) {
    add("error", "ErrorInModule");
    add("module", JSON.parse(call.name.slice(IMPORT_FRAME.length)));
  } else {
    add("error", "ErrorInFunctionCall");
    add("function", call.name);
    add("source", "");
  }
  const { line, column, source } = call ?? place;
  add("message", message);
  add("line", line);
  add("position", column);
  add("source", source);
  return map;
}

/** Adds a function to the trace of an error that is leaving it. */
export function leave(thrown: unknown, name: string, caller: Place): unknown {
  const error = thrown instanceof RhaiError ? thrown : exhaustion(thrown);
  return error ? error.at(caller).leaving(name, caller) : thrown;
}

export function tooDeep(caller: Place): never {
  const message = `calls are nested more than ${active.run.limits.callLevels} levels deep`;
  throw stackless("StackOverflow", message, { hint: "does the recursion have a case that ends it?" }).at(
    caller,
  );
}
