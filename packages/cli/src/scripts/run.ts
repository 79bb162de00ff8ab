import { honourNohup } from "@rhaikit/host";
import type { SessionOptions } from "../session/options.ts";
import { openSession, type Session } from "../session/session.ts";
import { UsageError } from "../terminal/failures.ts";
import { compileFile, execute, exitCodeOf, orExit } from "./execute.ts";
import { isFolder, readScript, STDIN, scriptsIn } from "./files.ts";
import { warnOfMisplacedFlags } from "./misplaced-flags.ts";
import { Stopper } from "./stopper.ts";

/** Runs a script, or each in a folder on an engine of its own, until one fails or calls `exit`. */
export async function runScripts(
  target: string,
  options: SessionOptions,
  prepare?: (session: Session) => void,
): Promise<void> {
  const files = target !== STDIN && isFolder(target) ? scriptsIn(target) : [target];
  if (files.length === 0) throw new UsageError(`there is no .rhai file in ${target}`);
  honourNohup();
  const stopper = new Stopper(options.timeout);
  for (const file of files) {
    const script = readScript(file);
    const session = await openSession(options, script);
    prepare?.(session);
    warnOfMisplacedFlags(session, script);
    const outcome = await orExit(session, () =>
      stopper.run(session, script, (signal) => execute(session, compileFile(session, script), { signal })),
    );
    if (outcome.hasExited) process.exit(exitCodeOf(outcome) ?? process.exitCode);
  }
}
