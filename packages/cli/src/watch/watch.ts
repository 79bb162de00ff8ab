// Each run is a process of its own: it starts clean, runs at full speed, and can be ended in a busy loop.
// Files are polled, which works the same for a save by rename, a missing file and a network drive.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { honourNohup } from "@rhaikit/host";
import { fs, path } from "../builtins.ts";
import { STDIN } from "../scripts/files.ts";
import type { SessionOptions } from "../session/options.ts";
import { ExitCode, UsageError } from "../terminal/failures.ts";
import { stderr } from "../terminal/output.ts";
import { REPORT_DESCRIPTOR, stampOf } from "./stamp.ts";

const POLL_MILLISECONDS = 100;
/** How long a run has to clean up before it is killed. */
const GRACE_MILLISECONDS = 3000;

class WatchedRun {
  readonly #stamps: Map<string, string>;
  readonly #child;
  readonly #ended: Promise<unknown>;
  #isStopping = false;

  constructor(target: string, options: SessionOptions) {
    this.#stamps = new Map([[path.resolve(target), stampOf(path.resolve(target))]]);
    const program = fileURLToPath(new URL("watched-run.js", import.meta.url));
    this.#child = spawn(process.execPath, [...process.execArgv, program, target, JSON.stringify(options)], {
      stdio: ["inherit", "inherit", "inherit", "pipe"],
    });
    createInterface(this.#child.stdio[REPORT_DESCRIPTOR] as Readable).on("line", (line) => {
      const [file, stamp] = JSON.parse(line);
      if (!this.#stamps.has(file)) this.#stamps.set(file, stamp);
    });
    this.#ended = once(this.#child, "exit").then(([code, signal]) => {
      if (this.#isStopping || signal === "SIGINT") return;
      const outcome = code === 0 ? "finished" : `failed (${signal ?? `exit code ${code}`})`;
      stderr.write(`watch: ${outcome}; waiting for changes\n`);
    });
  }

  /** Waits for a file to change and then come to rest, since an editor may save in several steps. */
  async nextChange(): Promise<string> {
    for (;;) {
      await sleep(POLL_MILLISECONDS);
      const [file] = [...this.#stamps].find(([file, stamp]) => stampOf(file) !== stamp) ?? [];
      if (file === undefined) continue;
      const stamp = stampOf(file);
      await sleep(POLL_MILLISECONDS / 2);
      if (stampOf(file) === stamp) return file;
    }
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    this.#child.kill("SIGTERM");
    const timer = setTimeout(() => this.#child.kill("SIGKILL"), GRACE_MILLISECONDS);
    await this.#ended;
    clearTimeout(timer);
  }

  kill(): void {
    this.#child.kill("SIGTERM");
  }
}

/** Runs a script again whenever it or one of its imports changes, until interrupted. */
export async function runOnChange(target: string, options: SessionOptions): Promise<never> {
  if (target === STDIN) throw new UsageError("--watch needs a file or a folder, not stdin");
  if (!fs.existsSync(target)) throw new UsageError(`cannot read ${target}: no such file or folder`);
  let run = new WatchedRun(target, options);
  process.on("exit", () => run.kill());
  const ignoresHangUp = honourNohup();
  for (const [signal, code] of Object.entries(ExitCode.signals)) {
    if (signal === "SIGHUP" && ignoresHangUp) continue;
    process.on(signal, () => run.stop().then(() => process.exit(code)));
  }
  for (;;) {
    const changed = await run.nextChange();
    await run.stop();
    stderr.write(`watch: ${path.relative("", changed) || "."} changed\n`);
    run = new WatchedRun(target, options);
  }
}
