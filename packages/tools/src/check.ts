import { type CheckDiagnostic, Engine, type Scope } from "@rhaikit/engine";
import { declareDefinitions } from "./definitions/declare.ts";
import type { Definitions } from "./definitions/read.ts";

export interface CheckOptions {
  /** The engine that will run the script: a `new Engine()` unless given. */
  readonly engine?: Engine | undefined;
  /** Variables that the host will give it. */
  readonly scope?: Scope | undefined;
  /** What diagnostics call the script. Imports are relative to it. */
  readonly source?: string | undefined;
  /** What another host offers, besides what `engine` has. */
  readonly definitions?: readonly Definitions[] | undefined;
}

/** Every error and warning in a script, in order of position. Nothing is run. */
export function check(
  text: string,
  { engine = new Engine(), scope, source, definitions = [] }: CheckOptions = {},
): CheckDiagnostic[] {
  const declared = declareDefinitions(engine, definitions, scope);
  try {
    return engine.check(text, { scope: declared.scope, source });
  } finally {
    declared.undo();
  }
}
