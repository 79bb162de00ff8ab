/** Makes the engine keep to one tier, or change early, so that short scripts reach all of its code. */
import { TIERING } from "../src/interpreter/promotion.ts";

const TIERS = {
  interpreted: { hotAfter: Number.POSITIVE_INFINITY, largestCompiledAtOnce: 0 },
  compiled: { hotAfter: 0, largestCompiled: Number.POSITIVE_INFINITY },
  "compiled after one pass": { hotAfter: 1, largestCompiledAtOnce: 0 },
  "compiled after four passes": { hotAfter: 4, largestCompiledAtOnce: 0 },
};
const DEFAULTS = { ...TIERING };

export type Tier = keyof typeof TIERS;
export const ALL_TIERS = Object.keys(TIERS) as Tier[];

export function useTier(tier: Tier | undefined): void {
  Object.assign(TIERING, DEFAULTS, tier && TIERS[tier]);
}

export function inTier<T>(tier: Tier, action: () => T): T {
  const before = { ...TIERING };
  const restore = () => Object.assign(TIERING, before);
  useTier(tier);
  let result: T | undefined;
  try {
    result = action();
    return (result instanceof Promise ? result.finally(restore) : result) as T;
  } finally {
    if (!(result instanceof Promise)) restore();
  }
}
