// What the packages that reach outside have in common when they define functions.
import { ArgumentError, type CallContext, type Param, param, RhaiError } from "@rhaikit/engine";
import { hostOf } from "./host.ts";
import { PathBuf } from "./path-buf.ts";

/** A string or a `PathBuf`, as its text. The module must have called `registerPathBuf`. */
export const pathParam: Param<string> = param.kind(["string", PathBuf], { read: (given) => String(given) });

export const secondsParam: Param<number> = param.kind("number", {
  read(given, name) {
    if (given >= 0) return given;
    throw new ArgumentError(`\`${name}\` must be a number of seconds, 0 or more`);
  },
});

/** An `onError` that hides secrets from the message that a script catches. The engine's own errors pass. */
export function maskError(error: unknown, ctx: CallContext): unknown {
  if (error instanceof RhaiError || !(error instanceof Error)) return error;
  const masked = hostOf(ctx.engine).mask(error.message);
  return masked === error.message ? error : new Error(masked);
}
