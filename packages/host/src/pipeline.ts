import { Capture, capturedResult } from "./capture.ts";
import type { CommandResult } from "./command-result.ts";
import { Drain, type Sink } from "./drain.ts";
import { type Echoes, openEchoes } from "./echo.ts";
import { causeOf, codeOf, HostError } from "./errors.ts";
import { describeBytes } from "./limits.ts";
import { os } from "./node.ts";
import type { Reporter, Settings } from "./roles.ts";
import { type Stage, type StageInput, type StageOutput, startStage } from "./stage.ts";
import type { Supervisor } from "./supervisor.ts";

type OutputName = "stdout" | "stderr";

export interface OutputOptions {
  /** `"show"` prints and captures; `"terminal"` hands the terminal over and captures nothing. */
  output?: "capture" | "show" | "terminal";
  /** Takes stdout, which is then neither shown nor captured. What it throws ends the command. */
  sink?: Sink;
  /** Sees each piece of both outputs, wherever they go. */
  observe?: (chunk: Uint8Array, name: OutputName) => void;
  /** Lets a command run on whose output passes the limit. Only reading that output then fails. */
  outlivesLimit?: boolean;
  /** The other machine that the command runs on. */
  machine?: string;
  /** Starts each line that is shown. */
  prefix?: string;
}

export interface PipelineOptions extends OutputOptions {
  cwd: string;
  env: Record<string, string>;
  label: string;
  input: StageInput | undefined;
  /** Where both outputs go without passing through us, so that the command can outlive this process. */
  log?: number | "ignore";
}

export type PipelineHost = Reporter & Settings;

/** With stdout in a sink, memory is to stay flat, and so less of stderr is kept. */
const STDERR_BYTES_BESIDE_SINK = 8 * 2 ** 20;

/** The last failure, as with `pipefail`; but a writer that its reader stopped, as `head` does, has not failed. */
function pipelineCode(codes: readonly number[]): number {
  const brokenPipe = 128 + os().constants.signals.SIGPIPE;
  const failed = (code: number, index: number) =>
    code !== 0 && (code !== brokenPipe || index === codes.length - 1);
  return codes.findLast(failed) ?? 0;
}

/** Programs that are running, each piped into the next. */
export class Pipeline {
  readonly result: Promise<CommandResult>;
  readonly #host: PipelineHost;
  readonly #supervisor: Supervisor;
  readonly #options: PipelineOptions;
  readonly #programs: string;
  readonly #captures: Record<OutputName, Capture>;
  readonly #drains: Record<OutputName, Drain>;
  readonly #echoes: Echoes | undefined;
  #failure: { error: unknown } | undefined;

  constructor(
    host: PipelineHost,
    supervisor: Supervisor,
    stages: readonly Stage[],
    options: PipelineOptions,
  ) {
    this.#host = host;
    this.#supervisor = supervisor;
    this.#options = options;
    this.#programs = stages.map(({ program }) => program).join(" | ");
    const limit = host.limits.outputBytes;
    const stderrLimit = options.sink ? Math.min(limit, STDERR_BYTES_BESIDE_SINK) : limit;
    this.#captures = { stdout: new Capture(limit), stderr: new Capture(stderrLimit) };
    this.#echoes = options.output === "show" ? openEchoes(host, options.prefix) : undefined;
    const drain = (name: OutputName) => new Drain((chunk) => this.#take(chunk, name), this.#fail);
    this.#drains = { stdout: drain("stdout"), stderr: drain("stderr") };
    this.result = this.#finish(this.#start(stages));
  }

  readonly #fail = (error: unknown): number => {
    this.#failure ??= { error };
    this.#supervisor.stop();
    return 1;
  };

  #cannotRun(cause: string, code?: string): HostError {
    return new HostError(`cannot run ${this.#programs}: ${cause}`, code);
  }

  #take(chunk: Uint8Array, name: OutputName): unknown {
    const { sink, observe, outlivesLimit } = this.#options;
    observe?.(chunk, name);
    if (sink && name === "stdout") return sink(chunk);
    const capture = this.#captures[name];
    capture.add(chunk);
    if (!capture.isComplete && !outlivesLimit)
      throw this.#cannotRun(`its output passed the limit of ${describeBytes(capture.limit)}`);
    return this.#echoes?.[name].write(chunk);
  }

  #start(stages: readonly Stage[]): Promise<number>[] {
    const { cwd, env, output, log } = this.#options;
    const ownsTerminal = output === "terminal";
    const end: StageOutput = log ?? (ownsTerminal ? "inherit" : "pipe");
    const exits: Promise<number>[] = [];
    let { input } = this.#options;
    try {
      for (const [index, stage] of stages.entries()) {
        const isLast = index === stages.length - 1;
        const outputs = [isLast && !this.#options.sink ? end : "pipe", end] as const;
        const started = startStage(stage, { cwd, env, input, outputs, ownsTerminal, fail: this.#fail });
        this.#supervisor.watch(started.child);
        exits.push(started.exit.catch(this.#fail));
        input = started.stdout ?? undefined;
        if (isLast) this.#drains.stdout.listen(started.stdout);
        this.#drains.stderr.listen(started.stderr);
      }
    } catch (error) {
      this.#fail(error instanceof HostError ? error : this.#cannotRun(causeOf(error), codeOf(error)));
    }
    return exits;
  }

  async #finish(exits: Promise<number>[]): Promise<CommandResult> {
    const code = pipelineCode(await Promise.all(exits));
    await Promise.all([this.#drains.stdout.finish(), this.#drains.stderr.finish()]);
    try {
      this.#echoes?.close();
    } finally {
      await this.#supervisor.finish();
    }
    if (this.#failure) throw this.#failure.error;
    const { label, machine } = this.#options;
    return capturedResult(
      { code, timedOut: this.#supervisor.timedOut },
      { ...this.#captures, label, machine, warn: (message) => this.#host.warn(message) },
    );
  }
}
