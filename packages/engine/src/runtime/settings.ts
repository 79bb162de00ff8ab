export type OptimizationLevel = "none" | "simple" | "full";

/** An engine's limits and options. For the limits, 0 means none. */
export function defaultSettings() {
  return {
    maxSeconds: 0,
    maxMemoryBytes: 0,
    maxOperations: 0,
    maxStringSize: 0,
    maxArraySize: 0,
    maxMapSize: 0,
    maxCallLevels: 1000,
    maxExprDepth: 256,
    maxFunctionExprDepth: 256,
    // For these three, as in Rhai, 0 allows none at all.
    maxVariables: Number.POSITIVE_INFINITY,
    maxFunctions: Number.POSITIVE_INFINITY,
    maxModules: Number.POSITIVE_INFINITY,
    strictVariables: false,
    failOnInvalidMapProperty: false,
    fastOperators: true,
    exactFloats: false,
    strictComparisons: false,
    allowLooping: true,
    allowShadowing: true,
    allowAnonymousFn: true,
    allowIfExpression: true,
    allowSwitchExpression: true,
    allowLoopExpressions: true,
    allowStatementExpression: true,
    optimizationLevel: "simple" as OptimizationLevel,
    defaultTag: undefined as unknown,
  };
}

export type Settings = ReturnType<typeof defaultSettings>;
