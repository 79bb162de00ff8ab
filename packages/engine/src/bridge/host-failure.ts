import { fromHostException, RhaiError } from "../diagnostics/error.ts";
import { Escape } from "../runtime/run.ts";
import { share, type Value } from "../values/value.ts";

/** What to throw on when the host's code has thrown: a Rhai error, whose value a script can catch. */
export function hostFailure(thrown: unknown, toValue: (js: unknown) => Value): unknown {
  if (thrown instanceof Escape) return thrown;
  const error = fromHostException(thrown);
  if (error.kind !== "Runtime" || error.thrown) return error;
  const js = error.value === undefined ? error.message : error.value;
  try {
    return error.throwing(share(toValue(js)), () => js);
  } catch (unconvertible) {
    return hostFailure(unconvertible, toValue);
  }
}

/** The runtime does not know which method started a run that cannot wait, and only gives an example. */
export function namingTwin(error: unknown, method: string): unknown {
  if (error instanceof RhaiError && error.kind === "System")
    error.message = error.message.replace(/such as evalAsync$/, `${method}Async`);
  return error;
}
