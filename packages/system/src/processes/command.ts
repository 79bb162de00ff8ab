import { basename, join } from "node:path";
import {
  type Command,
  CommandResult,
  type Data,
  describeCommand,
  type Host,
  type Variables,
} from "@rhaikit/host";
import { dedent } from "../text/layout.ts";

/** A script for a shell, or a program with its arguments. */
export type CommandSource = string | Command;

export interface CommandSpec {
  /** Each is piped into the next. */
  stages: readonly CommandSource[];
  /** Captures the output without showing it. */
  silent?: boolean;
  ignoreError?: boolean;
  /** Prints the command first. */
  log?: boolean;
  interactive?: boolean;
  cwd?: string;
  env?: Variables;
  input?: Data;
  /** Seconds. */
  timeout?: number;
}

/** Linux takes at most 128 kB in one argument, and Windows 32,767 characters in all. */
const MAX_INLINE_SCRIPT_BYTES = 30_000;
const SHOWN_COMMAND_LENGTH = 2000;
const SHOWN_STDERR = { lines: 20, length: 4000 };

/** Its end is left alone: trimming could cut an escaped space. */
function scriptOf(source: string): string {
  // A `#!` line that follows the opening quote has no indentation to share.
  const [shebang = ""] = /^#!.*\n/.exec(source) ?? [];
  return shebang + dedent(source.slice(shebang.length)).trimStart();
}

export function describeSpec({ stages }: CommandSpec): string {
  return stages
    .map((stage) => (typeof stage === "string" ? scriptOf(stage).trimEnd() : describeCommand(stage)))
    .join(" | ");
}

/** The words of a `#!` line. `env` only searches the PATH, which the host does itself, under its permissions. */
function interpreterOf(script: string): string[] | undefined {
  const words = /^#!(.*)/.exec(script)?.[1].trim().split(/\s+/);
  if (words === undefined || basename(words[0]) !== "env") return words;
  const rest = words.slice(words[1] === "-S" ? 2 : 1);
  return rest.length === 0 || /^-|=/.test(rest[0]) ? words : rest;
}

function commandFor(
  source: CommandSource,
  findShell: () => Command,
  save: (script: string) => string,
): Command {
  if (typeof source !== "string") return source;
  const script = scriptOf(source);
  const interpreter = interpreterOf(script);
  const fitsInline = interpreter === undefined && Buffer.byteLength(script) <= MAX_INLINE_SCRIPT_BYTES;
  return fitsInline ? [...findShell(), "-c", "--", script] : [...(interpreter ?? findShell()), save(script)];
}

/** Runs a command to its end. A failure is a result; see `checkResult`. */
export async function startCommand(
  host: Host,
  spec: CommandSpec,
  signal?: AbortSignal,
): Promise<CommandResult> {
  const { cwd, env, input, timeout } = spec;
  const temporaries: { remove(): void }[] = [];
  const save = (script: string) => {
    const store = host.unrestricted();
    const folder = store.tree.makeTemporaryFolder();
    temporaries.push(folder);
    store.files.write(join(folder.path, "script"), script, { flush: false });
    return join(folder.path, "script");
  };
  try {
    const commands = spec.stages.map((stage) =>
      commandFor(stage, () => host.processes.shell(env?.PATH), save),
    );
    const label = describeSpec(spec);
    if (spec.log && !host.dryRun) host.stdout.write(`$ ${host.mask(label)}\n`);
    const output = spec.interactive ? "terminal" : spec.silent ? "capture" : "show";
    return await host.processes.run(commands, { cwd, env, input, timeout, signal, output, label });
  } finally {
    for (const temporary of temporaries) temporary.remove();
  }
}

/** What went wrong, unless the command succeeded or may fail. */
export function failureOf(host: Host, spec: CommandSpec, result: CommandResult): string | undefined {
  if (result.success || spec.ignoreError) return undefined;
  const ending = result.timedOut
    ? `timed out after ${spec.timeout} s`
    : `failed with exit code ${result.code}`;
  // Masked before they are cut, since half a secret would not be recognized.
  const command = host.mask(describeSpec(spec));
  const lines = host.mask(result.stderr).trimEnd().slice(-SHOWN_STDERR.length).split("\n");
  const shown =
    command.length > SHOWN_COMMAND_LENGTH ? `${command.slice(0, SHOWN_COMMAND_LENGTH)}…` : command;
  return [`command ${ending}: ${shown}`, ...lines.slice(-SHOWN_STDERR.lines)].join("\n").trimEnd();
}

export function checkResult(host: Host, spec: CommandSpec, result: CommandResult): CommandResult {
  const failure = failureOf(host, spec, result);
  if (failure !== undefined) throw new Error(failure);
  return result;
}

/** Runs a command, and throws if it fails unless `ignoreError` is set. */
export async function runCommand(
  host: Host,
  spec: CommandSpec,
  signal?: AbortSignal,
): Promise<CommandResult> {
  return checkResult(host, spec, await startCommand(host, spec, signal));
}

/** Runs at most `jobs` at once. Outputs are shown whole and in input order; failures throw once all have ended. */
export async function runAll(
  host: Host,
  specs: readonly CommandSpec[],
  jobs: number,
  signal?: AbortSignal,
): Promise<CommandResult[]> {
  const results: CommandResult[] = [];
  const failures: (string | undefined)[] = [];
  const progress = host.progress("Running", specs.length);
  const queue = specs.entries();
  let ended = 0;
  let shown = 0;

  const showFinished = () => {
    for (; results[shown] !== undefined; shown++) {
      const spec = specs[shown];
      progress.clear();
      if (spec.log && !host.dryRun) host.stdout.write(`$ ${host.mask(describeSpec(spec))}\n`);
      if (spec.silent) continue;
      host.stdout.write(results[shown].stdout);
      host.stderr.write(results[shown].stderr);
    }
  };
  const work = async () => {
    for (const [index, spec] of queue) {
      try {
        results[index] = await startCommand(host, { ...spec, silent: true, log: false }, signal);
        failures[index] = failureOf(host, spec, results[index]);
      } catch (error) {
        signal?.throwIfAborted();
        results[index] = new CommandResult({ code: 1 });
        failures[index] = (error as Error).message;
      }
      progress.update(++ended);
      showFinished();
    }
  };

  const workers = await Promise.allSettled(Array.from({ length: Math.min(jobs, specs.length) }, work));
  progress.finish();
  for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
  const messages = failures.filter((failure) => failure !== undefined);
  if (messages.length > 0)
    throw new Error(`${messages.length} of ${specs.length} commands failed:\n${messages.join("\n")}`);
  return results;
}
