import { Engine, RhaiError, type Scope } from "../../src/index.ts";
import { inTier, type Tier } from "../tiers.ts";

export const LEVELS = ["none", "simple", "full"] as const;

const engines = new Map(LEVELS.map((level) => [level, new Engine().setOptimizationLevel(level)]));

/** The debug form of a script's value, or the kind of its error. */
export function outcome(
  script: string,
  level: (typeof LEVELS)[number],
  scope?: Scope,
  tier: Tier = "compiled",
): string {
  const engine = engines.get(level) as Engine;
  try {
    return engine.toDebug(inTier(tier, () => engine.evalValue(script, scope)));
  } catch (error) {
    if (error instanceof RhaiError) return error.kind;
    throw error;
  }
}
