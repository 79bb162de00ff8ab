import { type CheckDiagnostic, Engine, type Inspection, type Scope } from "@rhaikit/engine";
import { declareDefinitions } from "./definitions/declare.ts";
import type { Definitions } from "./definitions/read.ts";
import { walkable } from "./survey.ts";
import { findTraps } from "./traps/index.ts";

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

export const byPosition = (a: CheckDiagnostic, b: CheckDiagnostic): number =>
  a.line - b.line || a.column - b.column;

/** The checker's findings and the traps, in order of position. */
export function problemsIn(
  inspection: Inspection,
  engine: Engine,
  source: string | undefined,
): CheckDiagnostic[] {
  const traps = findTraps(engine, { source, ...walkable(inspection) });
  return [...inspection.diagnostics(), ...traps].sort(byPosition);
}

/** Every error and warning in a script, in order of position. Nothing is run. */
export function check(
  text: string,
  { engine = new Engine(), scope, source, definitions = [] }: CheckOptions = {},
): CheckDiagnostic[] {
  const declared = declareDefinitions(engine, definitions, scope);
  try {
    return problemsIn(
      engine.inspect(text, { scope: declared.scope, source, host: { variables: declared.variables } }),
      engine,
      source,
    );
  } finally {
    declared.undo();
  }
}
