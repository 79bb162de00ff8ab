import { honourNohup } from "@rhaikit/host";
import type { SessionOptions } from "../session/options.ts";
import { openSession } from "../session/session.ts";
import { stdout } from "../terminal/output.ts";
import { displayed } from "../terminal/values.ts";
import { execute, exitCodeOf, orExit } from "./execute.ts";
import { Stopper } from "./stopper.ts";
import { warnOfTraps } from "./traps.ts";

/** Runs code and prints its value. */
export async function evalCode(code: string, options: SessionOptions & { json?: boolean }): Promise<void> {
  const session = await openSession(options);
  const { engine, constants } = session;
  honourNohup();
  const stopper = new Stopper(options.timeout);
  await orExit(session, async () => {
    const ast = warnOfTraps(session, engine.compile(code, { scope: constants, source: "<eval>" }));
    const outcome = await stopper.run(session, { text: code, source: "<eval>" }, (signal) =>
      execute(session, ast, { signal }),
    );
    const { value, hasExited } = outcome;
    const exitCode = exitCodeOf(outcome);
    if (exitCode !== undefined) process.exit(exitCode);
    stdout.write(options.json ? `${engine.toJson(value)}\n` : displayed(engine, value));
    if (hasExited) process.exit();
  });
}
