import type { ChildProcess, spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { CommandResult } from "./command-result.ts";
import { attempt, causeOf, codeOf, HostError } from "./errors.ts";
import type { Host } from "./host.ts";
import { childProcess, isWindows, loadLibrary, os } from "./lazy.ts";
import { describeBytes } from "./limits.ts";
import { type Deadline, Supervisor } from "./supervisor.ts";
import type { Data, Output } from "./terminal.ts";

/** A program that has been found and permitted. */
export interface Stage {
  program: string;
  file: string;
  args: readonly string[];
}

export interface PipelineOptions extends Deadline {
  cwd: string;
  env: Record<string, string>;
  input?: Data;
  /** `"show"` prints and captures; `"terminal"` hands the terminal over and captures nothing. */
  output?: "capture" | "show" | "terminal";
}

/** A background process can hold an output open for ever, and keep writing to it. */
const MAX_DRAIN_MS = 500;

const nextTurn = () => new Promise((resume) => setImmediate(resume));

class Capture {
  bytes = 0;
  readonly #chunks: Buffer[] = [];
  readonly #streams: Readable[] = [];

  constructor(
    readonly limit: number,
    readonly echo: Output | undefined,
    readonly fail: (error: unknown) => void,
  ) {}

  listen(stream: Readable | null): void {
    if (stream === null) return;
    this.#streams.push(stream);
    stream.on("data", this.#keep);
  }

  readonly #keep = (chunk: Buffer): void => {
    this.bytes += chunk.length;
    try {
      if (this.bytes > this.limit)
        throw new Error(`its output passed the limit of ${describeBytes(this.limit)}`);
      this.#chunks.push(chunk);
      this.echo?.write(chunk);
    } catch (error) {
      for (const stream of this.#streams) stream.destroy();
      this.fail(error);
    }
  };

  /** Reads what the ended command left in the pipes, without waiting for them to close. */
  async finish(): Promise<string> {
    const deadline = Date.now() + MAX_DRAIN_MS;
    let seen = -1;
    while (seen < this.bytes && Date.now() < deadline && this.#streams.some((stream) => stream.readable)) {
      seen = this.bytes;
      // Two turns have a whole poll for input between them.
      await nextTurn();
      await nextTurn();
    }
    for (const stream of this.#streams) {
      // Closing the pipe would kill a background process at its next write.
      stream.off("data", this.#keep).resume();
      (stream as { unref?(): void }).unref?.();
    }
    return Buffer.concat(this.#chunks).toString();
  }
}

function exitCode(child: ChildProcess, { program }: Stage): Promise<number> {
  return new Promise((resolve, reject) => {
    child.once("exit", (code, signal) =>
      resolve(code ?? 128 + (signal ? os().constants.signals[signal] : 0)),
    );
    child.once("error", (error) => {
      // The file was found, so what is missing is the interpreter that it names.
      const cause = codeOf(error) === "ENOENT" ? "the interpreter on its #! line is missing" : causeOf(error);
      reject(new HostError(`cannot run ${program}: ${cause}`, codeOf(error)));
    });
  });
}

function startStage(stage: Stage, input: Readable | undefined, isLast: boolean, options: PipelineOptions) {
  const { cwd, env } = options;
  const ownsTerminal = options.output === "terminal";
  const shown = ownsTerminal ? "inherit" : "pipe";
  const idleInput = ownsTerminal ? "inherit" : "ignore";
  // Windows needs cross-spawn to run .cmd files and scripts, with their arguments escaped.
  const start = isWindows ? loadLibrary<typeof spawn>("cross-spawn") : childProcess().spawn;
  return attempt(`run ${stage.program}`, () =>
    start(stage.file, stage.args, {
      cwd,
      env,
      argv0: isWindows ? undefined : stage.program,
      stdio: [input ?? (options.input === undefined ? idleInput : "pipe"), isLast ? shown : "pipe", shown],
      // A group of its own can be ended as a whole, but has no terminal.
      detached: !isWindows && !ownsTerminal,
    }),
  );
}

/** The last failure, as with `pipefail`; but a writer that its reader stopped, as `head` does, has not failed. */
function pipelineCode(codes: readonly number[]): number {
  const brokenPipe = 128 + os().constants.signals.SIGPIPE;
  const failed = (code: number, index: number) =>
    code !== 0 && (code !== brokenPipe || index === codes.length - 1);
  return codes.findLast(failed) ?? 0;
}

export async function runPipeline(
  host: Host,
  stages: Stage[],
  options: PipelineOptions,
): Promise<CommandResult> {
  const supervisor = new Supervisor(host, options);
  let failure: unknown;
  const fail = (error: unknown) => {
    failure ??= error;
    supervisor.stop();
    return 1;
  };
  const shows = options.output === "show";
  const stdout = new Capture(host.limits.outputBytes, shows ? host.stdout : undefined, fail);
  const stderr = new Capture(host.limits.outputBytes, shows ? host.stderr : undefined, fail);

  const exits: Promise<number>[] = [];
  try {
    let previous: Readable | undefined;
    for (const [index, stage] of stages.entries()) {
      const isLast = index === stages.length - 1;
      const child = startStage(stage, previous, isLast, options);
      supervisor.watch(child);
      exits.push(exitCode(child, stage).catch(fail));
      // A program is free to ignore its input.
      child.stdin?.on("error", () => {}).end(options.input);
      // Our copy of the pipe would keep the writer from noticing that its reader has gone.
      previous?.destroy();
      previous = child.stdout ?? undefined;
      if (isLast) stdout.listen(child.stdout);
      stderr.listen(child.stderr);
    }
  } catch (error) {
    fail(error);
  }

  const code = pipelineCode(await Promise.all(exits));
  const texts = await Promise.all([stdout.finish(), stderr.finish()]);
  await supervisor.finish();
  if (failure !== undefined) {
    attempt(`run ${stages.map(({ program }) => program).join(" | ")}`, () => {
      throw failure;
    });
  }
  return new CommandResult({ stdout: texts[0], stderr: texts[1], code, timedOut: supervisor.timedOut });
}
