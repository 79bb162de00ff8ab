import type { RhaiError } from "../diagnostics/error.ts";
import type { Usage } from "../runtime/budget.ts";
import type { Limits } from "../runtime/run-limits.ts";
import type { ParamType } from "./forms.ts";

export interface RunOptions {
  /** What host functions see as `ctx.tag`. */
  readonly tag?: unknown;
  /** A result of any other type is a `MismatchOutputType`. */
  readonly returns?: ParamType | undefined;
  /** Ends an async run with `Terminated`, and drops the promise callbacks that any run has left pending. */
  readonly signal?: AbortSignal | undefined;
  /** This run's own, in place of the engine's. The callbacks that it leaves on promises share them. */
  readonly limits?: Limits | undefined;
  /** Gives the run its own random generator, and its own instances of the script modules that it imports. */
  readonly isolated?: boolean | undefined;
  /** Isolates the run, and makes its random numbers repeatable. A whole number from 0 to 2^32 - 1. */
  readonly seed?: number | undefined;
  /** Gives `null` for each `()` in the result, where `undefined` would vanish from JSON. */
  readonly unitAsNull?: boolean | undefined;
  /** Gets what the run has used, when it ends, however that is; and the new total after each such callback. */
  readonly onUsage?: ((usage: Usage) => void) | undefined;
  /** Called if the script ends by `exit`, whose argument is then the result. */
  readonly onExit?: (() => void) | undefined;
  /** @internal Gets what the engine's hook of that name gets, for the promises of this run alone. */
  readonly onUnhandledError?: ((error: RhaiError) => void) | undefined;
}
