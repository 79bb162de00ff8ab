/**
 * An error that is returned, and not thrown. A JavaScript exception costs as much as a thousand additions
 * for each function that it leaves, and scripts that validate or parse catch errors all the time. So code
 * under a script's `try` passes these back as results, and makes the `RhaiError` only if nothing catches it.
 */
import type { ErrorKind, ErrorOptions, RhaiError } from "../diagnostics/error.ts";
import { stackless } from "../diagnostics/error.ts";
import type { Place } from "../diagnostics/source.ts";
import type { Value } from "../values/value.ts";
import type { Steps } from "./suspension.ts";
import { Suspension } from "./suspension.ts";

/** What has gone wrong. */
export interface Fault {
  readonly kind: ErrorKind;
  readonly message: string;
  readonly fields?: Readonly<Record<string, string | number | bigint>> | undefined;
  /** Asked only if the error gets out, since a `catch` sees none of it. */
  readonly advice?: () => Pick<ErrorOptions, "hint" | "notes">;
}

/** What a script's `throw` has thrown. */
export interface Thrown {
  readonly value: Value;
  readonly toError: (value: Value) => RhaiError;
}

/** To code that does not look for one it is a `Suspension`, whose steps throw at once. */
export class Failure extends Suspension {
  place: Place | undefined = undefined;
  /** The functions that it has left, innermost first. */
  calls: { readonly name: string; readonly caller: Place }[] | undefined = undefined;

  constructor(readonly cause: Fault | Thrown) {
    super(undefined as never);
    this.steps = this as unknown as Steps<Value>;
  }

  /** Gives it a place, unless it has one. */
  at(place: Place): this {
    if (!this.place?.span) this.place = place;
    return this;
  }

  leaving(name: string, caller: Place): this {
    this.calls ??= [];
    this.calls.push({ name, caller });
    return this.at(caller);
  }

  raise(): never {
    const { cause, place, calls = [] } = this;
    const error = "value" in cause ? cause.toError(cause.value) : errorOf(cause);
    if (place) error.at(place);
    for (const { name, caller } of calls) error.leaving(name, caller);
    throw error;
  }

  next(): never {
    return this.raise();
  }

  [Symbol.iterator](): this {
    return this;
  }
}

function errorOf({ kind, message, fields, advice }: Fault): RhaiError {
  return stackless(kind, message, { ...advice?.(), fields });
}

/** For a caller that has no way to pass a failure on. */
export function orRaise<T>(result: T | Failure): T {
  return result instanceof Failure ? result.raise() : result;
}
