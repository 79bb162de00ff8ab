/** What all the package's functions have in common: they honour the engine's limits, and raise its errors. */
import { ArgumentError, type DefinitionDefaults, RhaiError } from "@rhaikit/engine";
import { swapBudget } from "../core/budget.ts";
import { SciError } from "../core/error.ts";

export const DEFAULTS: DefinitionDefaults = {
  volatile: false,
  borrows: true,
  around(work, ctx) {
    const outer = swapBudget(ctx);
    try {
      return work();
    } finally {
      swapBudget(outer);
    }
  },
  onError: (error, { fnName }) =>
    error instanceof SciError || error instanceof ArgumentError
      ? new RhaiError("Arithmetic", `${fnName}: ${error.message}`)
      : error,
};
