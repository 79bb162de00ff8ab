import { RhaiError } from "@rhaikit/engine";

let given: number | undefined;

/** Remembers what `--timeout` said: a script of a folder has only the rest of it as its limit. */
export function noteTimeout(seconds: number): void {
  given ??= seconds;
}

/** Makes the error of a run that `--timeout` ended say so. */
export function explainTimeout(error: unknown): unknown {
  const isTimeout =
    error instanceof RhaiError &&
    error.kind === "Terminated" &&
    (error.cause as Error)?.name === "TimeoutError";
  if (isTimeout && given !== undefined) error.message = `the script ran longer than --timeout ${given}`;
  return error;
}
