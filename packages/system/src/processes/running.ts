import type { BackgroundProcess, CommandResult, Host } from "@rhaikit/host";
import type { RunScope } from "../run-scope.ts";
import { checkResult, describeEnd, failureOf } from "./command.ts";
import { Launch } from "./launch.ts";
import { LineWatch } from "./line-watch.ts";
import { type CommandSpec, describeSpec } from "./spec.ts";

/** A command that runs beside the script. */
export class RunningCommand {
  readonly #host: Host;
  readonly #process: BackgroundProcess;
  readonly #result: Promise<CommandResult>;
  /** Undefined where the output does not reach us. */
  readonly #watch: LineWatch | undefined;
  #wasKilled = false;
  #isAccountedFor = false;

  private constructor(
    host: Host,
    readonly spec: CommandSpec,
    launch: Launch,
    isDetached: boolean,
  ) {
    const [commands, options] = launch.prepare();
    this.#host = host;
    this.#watch = isDetached || spec.interactive ? undefined : new LineWatch();
    this.#process = host.processes.start(commands, {
      ...options,
      observe: this.#watch?.add,
      outlivesLimit: true,
    });
    this.#result = this.#process.result.then((result) => launch.finish(result)).finally(launch.tidy);
    this.#result.catch(() => {}).then(() => this.#watch?.close());
  }

  static async start(scope: RunScope, spec: CommandSpec, { detached = false } = {}): Promise<RunningCommand> {
    const { host } = scope;
    if (detached) checkDetachable(spec);
    const launch = new Launch(scope, spec, detached ? "detached" : "background");
    const strict = { ...spec, ignoreError: false };
    try {
      const unreachable = await launch.connect();
      if (unreachable) checkResult(host, strict, unreachable);
      const running = new RunningCommand(host, spec, launch, detached);
      // A program that is missing fails here, and not at some later wait.
      if (running.pid === 0) await running.wait();
      scope.atEnd(() => (detached ? running.#process.abandon() : running.#endWithRun()));
      return running;
    } catch (error) {
      launch.tidy();
      throw error;
    }
  }

  get pid(): number {
    return this.#process.pid;
  }

  async isRunning(): Promise<boolean> {
    const isRunning = await this.#process.isRunning();
    this.#isAccountedFor ||= !isRunning;
    return isRunning;
  }

  /** A command that the script has killed has not failed. */
  async wait(): Promise<CommandResult> {
    this.#isAccountedFor = true;
    const result = await this.#result;
    return this.#wasKilled ? result : checkResult(this.#host, this.spec, result);
  }

  async kill(): Promise<void> {
    this.#wasKilled ||= await this.#process.isRunning();
    await this.#process.stop();
  }

  /** The next line of either output that `matches`. A dry run, which started nothing, gives an empty one. */
  async waitForLine(pattern: string, matches: (line: string) => boolean, seconds: number): Promise<string> {
    if (this.pid === 0 && this.#host.dryRun) return "";
    if (!this.#watch)
      throw new Error("the output of a detached or interactive command cannot be read; use wait_for_port");
    const found = await this.#watch.next(matches, seconds);
    if (found.kind === "line") return found.line;
    if (found.kind === "timeout")
      throw new Error(`no line matched ${pattern} within ${seconds} s: ${describeSpec(this.spec)}`);
    this.#isAccountedFor = true;
    const result = await this.#result;
    const ending = `ended with exit code ${result.code} before a line matched ${pattern}`;
    throw new Error(`command ${ending}${describeEnd(this.#host, this.spec, result)}`);
  }

  /** A command that failed unseen must not pass for one that worked. */
  async #endWithRun(): Promise<void> {
    await this.kill();
    const result = await this.#result.catch((error) =>
      this.#isAccountedFor ? undefined : Promise.reject(error),
    );
    const failure =
      result && !this.#wasKilled && !this.#isAccountedFor && failureOf(this.#host, this.spec, result);
    if (failure) this.#host.warn(`a background ${failure}`);
  }
}

function checkDetachable({ stages, onLine, timeout, interactive }: CommandSpec): void {
  const needs = {
    pipe: stages.length > 1,
    ssh: stages.some(({ machine }) => machine),
    on_line: onLine,
    timeout,
    interactive,
  };
  const [name] = Object.entries(needs).find(([, isUsed]) => isUsed) ?? [];
  if (name) throw new Error(`a detached command outlives the script, so it cannot use \`${name}\``);
}
