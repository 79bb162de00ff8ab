import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { constants } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { ROOT } from "./project.ts";

export const LAUNCHER = join(ROOT, "bin", "rhaikit.js");

export interface Result {
  /** As a shell reports it: 128 plus the number of a signal that ended the process. */
  code: number;
  stdout: string;
  stderr: string;
}

export interface StartOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  shell?: boolean;
}

export interface RunOptions extends StartOptions {
  input?: string | Uint8Array;
}

/** A process whose output is collected as it comes. */
export class Running {
  stdout = "";
  stderr = "";
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Result>;

  constructor(program: string, args: readonly string[], { cwd, env, shell }: StartOptions = {}) {
    // Extra certificates would be read at every start of Node, for nothing.
    const quiet = { NODE_EXTRA_CA_CERTS: undefined, FORCE_COLOR: undefined };
    this.child = spawn(program, args, { cwd, shell, env: { ...process.env, ...quiet, ...env } });
    for (const name of ["stdout", "stderr"] as const) {
      this.child[name].setEncoding("utf8").on("data", (text) => {
        this[name] += text;
      });
    }
    // A process may end without reading its input.
    this.child.stdin.on("error", () => {});
    this.ended = new Promise((resolve, reject) => {
      this.child.on("error", reject).on("close", (code, signal) => {
        const { stdout, stderr } = this;
        resolve({ code: signal ? 128 + constants.signals[signal] : (code as number), stdout, stderr });
      });
    });
  }

  /** Waits until stdout and stderr together have shown `text`, `times` times. */
  async sees(text: string, times = 1): Promise<void> {
    await vi.waitFor(
      () => {
        const all = this.stdout + this.stderr;
        expect(all.split(text).length - 1, `waiting for "${text}" in:\n${all}`).toBeGreaterThanOrEqual(times);
      },
      { timeout: 40_000, interval: 20 },
    );
  }
}

export function run(program: string, args: readonly string[], options: RunOptions = {}): Promise<Result> {
  const running = new Running(program, args, options);
  running.child.stdin.end(options.input);
  return running.ended;
}

/** Runs the real command to its end. */
export function rhaikit(args: readonly string[], options?: RunOptions): Promise<Result> {
  return run(process.execPath, [LAUNCHER, ...args], options);
}

/** Starts the real command, and ends it with the test. */
export function startRhaikit(args: readonly string[], options?: StartOptions): Running {
  const running = new Running(process.execPath, [LAUNCHER, ...args], options);
  onTestFinished(async () => {
    running.child.kill();
    await running.ended;
  });
  return running;
}
