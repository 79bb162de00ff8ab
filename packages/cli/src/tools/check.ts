import { type Diagnostic, RhaiError, renderDiagnostic } from "@rhaikit/engine";
import { collectScripts, readScript } from "../scripts/files.ts";
import type { SessionOptions } from "../session/options.ts";
import { ExitCode, Failure } from "../terminal/failures.ts";
import { stderr, stdout, usesColor } from "../terminal/output.ts";
import { counted } from "../terminal/words.ts";
import { definitionsIn } from "./definitions.ts";
import { Projects } from "./projects.ts";

export interface CheckOptions extends SessionOptions {
  readonly definitions?: readonly string[];
  readonly json?: boolean;
}

/** Reports every problem in the scripts. Only errors fail the check. */
export async function checkScripts(targets: readonly string[], options: CheckOptions): Promise<void> {
  const files = collectScripts(targets);
  const projects = new Projects(options, definitionsIn(options.definitions));
  const found: Diagnostic[] = [];
  const add = (diagnostic: Diagnostic, text?: string) => {
    found.push(diagnostic);
    if (!options.json)
      stderr.write(`${renderDiagnostic(diagnostic, text, { color: usesColor(stderr) })}\n\n`);
  };

  for (const file of files) {
    const script = readOrFailure(file);
    if (script instanceof Failure) {
      add({ severity: "error", message: script.message, source: file });
      continue;
    }
    const { text, source, folder } = script;
    try {
      const { project } = await projects.at(folder);
      for (const diagnostic of project.check(text, source)) add(diagnostic, text);
    } catch (error) {
      if (!(error instanceof RhaiError)) throw error;
      // A fault in the project's own files is met for each of its scripts.
      const { message, source: place, line, column } = error;
      if (!found.some((other) => other.message === message && other.source === place))
        add({ severity: "error", message, source: place, line, column });
    }
  }

  const errors = found.filter(({ severity }) => severity === "error").length;
  if (errors > 0) process.exitCode = ExitCode.failed;
  const totals = `${counted(errors, "error")}, ${counted(found.length - errors, "warning")}`;
  if (options.json) stdout.write(`${JSON.stringify(found, undefined, 2)}\n`);
  else stderr.write(`checked ${counted(files.length, "file")}: ${totals}\n`);
}

/** One file that cannot be read does not hide the problems of the others. */
function readOrFailure(file: string): ReturnType<typeof readScript> | Failure {
  try {
    return readScript(file);
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}
