import { interceptSignals } from "@rhaikit/host";
import type { Session } from "../session/session.ts";
import { ExitCode } from "../terminal/failures.ts";
import { interceptClosedPipe } from "../terminal/output.ts";
import type { ScriptFile } from "./files.ts";
import { sourcesOf } from "./sources.ts";

/** A script's own function of such a name is not ours. */
const CLEANUPS = ["on_exit", "ensure"].map((name) => ({
  use: new RegExp(`\\b${name}\\s*["(]`),
  definition: new RegExp(`\\bfn\\s+${name}\\b`),
}));
const hasCleanup = (text: string) =>
  CLEANUPS.some(({ use, definition }) => use.test(text) && !definition.test(text));

/** npm passes on the Ctrl-C that the terminal has already sent, which is no second one. */
const ECHO_MS = 500;

/**
 * Ends runs on `--timeout`, and lets a script clean up after a signal. Code that can be stopped is slower,
 * so other scripts leave a signal its default action, which ends even a busy loop.
 */
export class Stopper {
  #controller: AbortController | undefined;
  #stop: { exitCode: number | undefined; at: number } | undefined;

  /** In seconds. Not from `performance`, whose first use loads ten modules of Node. */
  readonly #start = process.uptime();

  constructor(private readonly timeout: number | undefined) {}

  async run<T>(
    session: Session,
    script: Pick<ScriptFile, "text" | "source">,
    work: (signal?: AbortSignal) => Promise<T>,
  ): Promise<T> {
    if (this.timeout !== undefined) {
      // The scripts of a folder share it.
      const left = this.timeout - (process.uptime() - this.#start);
      session.engine.setLimits({ seconds: Math.max(left, Number.EPSILON) });
    }
    const { texts, isComplete } = sourcesOf(session, script);
    if (isComplete && !texts.some(hasCleanup)) return work();

    this.#controller ??= new AbortController();
    const stopIntercepting = interceptSignals((exitCode) => {
      if (this.#stop && performance.now() - this.#stop.at > ECHO_MS) process.exit(exitCode);
      this.#interrupt(exitCode);
    });
    interceptClosedPipe((isTerminal) => this.#interrupt(isTerminal ? ExitCode.signals.SIGHUP : undefined));
    try {
      return await work(this.#controller.signal);
    } finally {
      interceptClosedPipe(undefined);
      await stopIntercepting();
      if (this.#stop) process.exit(this.#stop.exitCode);
    }
  }

  #interrupt(exitCode: number | undefined): void {
    this.#stop ??= { exitCode, at: performance.now() };
    this.#controller?.abort(new Error("the script was interrupted"));
  }
}
