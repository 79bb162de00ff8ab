import type { ChildProcess } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { CommandResult } from "./command-result.ts";
import { causeOf, codeOf, HostError } from "./errors.ts";
import { describeBytes } from "./limits.ts";
import { afterNextPoll, childProcess, crossSpawn, fs, isWindows, os } from "./node.ts";
import { inputFile, takePipe } from "./pipes.ts";
import type { Interruptible, Reporter, Settings } from "./roles.ts";
import { type Deadline, exitCodeOf, Supervisor } from "./supervisor.ts";
import { type Data, isData, type Output } from "./terminal.ts";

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

export type PipelineHost = Interruptible & Reporter & Settings;

/** A background process can hold an output open for ever, and keep writing to it. */
const MAX_DRAIN_MS = 500;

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
      await afterNextPoll();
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
    child.once("exit", () => resolve(exitCodeOf(child) ?? 1));
    child.once("error", (error) => {
      // The file was found, so what is missing is the interpreter that it names.
      const cause =
        codeOf(error) === "ENOENT"
          ? "the interpreter on its #! line is missing, or that line ends in CRLF"
          : causeOf(error);
      reject(new HostError(`cannot run ${program}: ${cause}`, codeOf(error)));
    });
  });
}

interface Started {
  child: ChildProcess;
  stdout: Readable | null;
  stderr: Readable | null;
}

function startStage(
  stage: Stage,
  input: Data | Readable | undefined,
  isLast: boolean,
  options: PipelineOptions,
): Started {
  const ownsTerminal = options.output === "terminal";
  const areOurs = [!ownsTerminal || !isLast, !ownsTerminal];
  const pipes = areOurs.map((isOurs) => (isOurs ? takePipe() : undefined));
  const outputs = areOurs.map((isOurs, index) => pipes[index]?.writer ?? (isOurs ? "pipe" : "inherit"));
  const idleInput = ownsTerminal ? "inherit" : "ignore";
  const file = isData(input) ? inputFile(input) : undefined;
  // Windows needs cross-spawn to run .cmd files and scripts, with their arguments escaped.
  const start = isWindows ? crossSpawn() : childProcess().spawn;
  try {
    const child = start(stage.file, stage.args, {
      cwd: options.cwd,
      env: options.env,
      argv0: isWindows ? undefined : stage.program,
      stdio: [file ?? (input === undefined ? idleInput : "pipe"), ...outputs],
      // A group of its own can be ended as a whole, but has no terminal.
      detached: !isWindows && !ownsTerminal,
    });
    if (input !== undefined && child.stdin) feed(child.stdin, input);
    return { child, stdout: pipes[0]?.reader ?? child.stdout, stderr: pipes[1]?.reader ?? child.stderr };
  } finally {
    for (const pipe of pipes) if (pipe) fs.closeSync(pipe.writer);
    if (file !== undefined) fs.closeSync(file);
  }
}

function feed(stdin: Writable, input: Data | Readable): void {
  // A program is free to ignore its input.
  stdin.on("error", () => {});
  if (isData(input)) stdin.end(input);
  // Closing our end tells the writer that its reader has gone.
  else input.pipe(stdin).on("close", () => input.destroy());
}

/** The last failure, as with `pipefail`; but a writer that its reader stopped, as `head` does, has not failed. */
function pipelineCode(codes: readonly number[]): number {
  const brokenPipe = 128 + os().constants.signals.SIGPIPE;
  const failed = (code: number, index: number) =>
    code !== 0 && (code !== brokenPipe || index === codes.length - 1);
  return codes.findLast(failed) ?? 0;
}

export async function runPipeline(
  host: PipelineHost,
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
    let input: Data | Readable | undefined = options.input;
    for (const [index, stage] of stages.entries()) {
      const isLast = index === stages.length - 1;
      const started = startStage(stage, input, isLast, options);
      supervisor.watch(started.child);
      exits.push(exitCode(started.child, stage).catch(fail));
      input = started.stdout ?? undefined;
      if (isLast) stdout.listen(started.stdout);
      stderr.listen(started.stderr);
    }
  } catch (error) {
    fail(error);
  }

  const code = pipelineCode(await Promise.all(exits));
  const texts = await Promise.all([stdout.finish(), stderr.finish()]);
  await supervisor.finish();
  if (failure instanceof HostError) throw failure;
  if (failure !== undefined) {
    const programs = stages.map(({ program }) => program).join(" | ");
    throw new HostError(`cannot run ${programs}: ${causeOf(failure)}`, codeOf(failure));
  }
  return new CommandResult({ stdout: texts[0], stderr: texts[1], code, timedOut: supervisor.timedOut });
}
