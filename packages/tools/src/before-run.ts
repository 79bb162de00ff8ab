import { dirname } from "node:path";
import { type Ast, type CheckDiagnostic, type Engine, RhaiError } from "@rhaikit/engine";
import { projectFileFor } from "./project/files.ts";
import { readSettings, type Settings } from "./project/settings.ts";
import { findTraps } from "./traps/index.ts";

function levelsFor(source: string | undefined): Settings["levels"] {
  try {
    return readSettings(projectFileFor(dirname(source ?? "."))).levels;
  } catch (error) {
    // A run needs no project file, so a faulty one is left for `check` to report.
    if (error instanceof RhaiError) return new Map();
    throw error;
  }
}

/** The traps in a script that its project has not turned off. The project is read only if there are any. */
export function trapsBeforeRun(engine: Engine, ast: Ast): CheckDiagnostic[] {
  const traps = findTraps(engine, ast);
  const levels = traps.length > 0 ? levelsFor(ast.source) : undefined;
  return traps.filter(({ trap, code }) => levels?.get(trap ?? code) !== "off");
}
