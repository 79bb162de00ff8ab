/** What all the package's functions have in common: they honour the engine's limits, and raise its errors. */
import type { CallContext } from "@rhaikit/engine";
import { ArgumentError, checkBudget, type DefinitionDefaults, RhaiError } from "@rhaikit/engine";
import { setBudget } from "../core/budget.ts";
import { SciError } from "../core/error.ts";

let current: CallContext | undefined;
const tensorCalls = new WeakSet<CallContext>();

export function noteTensorArgument(ctx: CallContext): void {
  tensorCalls.add(ctx);
}

/** Whether the function that is running was given a tensor, and so gives tensors where it would give arrays. */
export const isTensorCall = (): boolean => current !== undefined && tensorCalls.has(current);

export const DEFAULTS: DefinitionDefaults = {
  volatile: false,
  borrows: true,
  around(work, ctx) {
    const outer = current;
    current = ctx;
    setBudget(ctx, checkBudget);
    try {
      return work();
    } finally {
      current = outer;
      setBudget(outer, checkBudget);
    }
  },
  onError: (error, { fnName }) =>
    error instanceof SciError || error instanceof ArgumentError
      ? new RhaiError("Arithmetic", `${fnName.includes("$") ? "indexing" : fnName}: ${error.message}`)
      : error,
};
