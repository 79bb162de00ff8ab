import type { CommandResult, Host } from "@rhaikit/host";
import type { RunScope } from "../run-scope.ts";
import { Launch } from "./launch.ts";
import { type CommandSpec, describePlace, describeSpec } from "./spec.ts";

const SHOWN_COMMAND_LENGTH = 2000;
const SHOWN_STDERR = { lines: 20, length: 4000 };
/** So much more than is shown that no secret in what is shown can have been cut. */
const MASKED_STDERR_BYTES = 2 ** 20;

/**
 * Runs a command to its end. A failure is a result; see `checkResult`. One that `isForOutput` is of no use
 * once that has passed the host's limit, and is then stopped.
 */
export async function resultOf(
  scope: RunScope,
  spec: CommandSpec,
  { isForOutput = false } = {},
): Promise<CommandResult> {
  const { host, signal } = scope;
  const launch = new Launch(scope, spec, "waited");
  // Guarded before it is made, or Ctrl-C in between would leave a temporary file behind.
  const release = spec.toFile === undefined ? undefined : host.onInterrupt(launch.tidy);
  try {
    const unreachable = await launch.connect();
    if (unreachable) return unreachable;
    const [commands, options] = launch.prepare();
    return await launch.finish(
      await host.processes.run(commands, { ...options, signal, outlivesLimit: !isForOutput }),
    );
  } finally {
    launch.tidy();
    await release?.();
  }
}

/** The command and the end of its stderr, to follow what happened to it. */
export function describeEnd(host: Host, spec: CommandSpec, result: CommandResult): string {
  // Masked before they are cut, since half a secret would not be recognized.
  const command = host.mask(describeSpec(spec));
  const stderr = Buffer.from(result.kept("stderr").bytes.subarray(-MASKED_STDERR_BYTES)).toString();
  const lines = host.mask(stderr).trimEnd().slice(-SHOWN_STDERR.length).split("\n");
  const shown =
    command.length > SHOWN_COMMAND_LENGTH ? `${command.slice(0, SHOWN_COMMAND_LENGTH)}…` : command;
  return [`${host.mask(describePlace(spec))}: ${shown}`, ...lines.slice(-SHOWN_STDERR.lines)]
    .join("\n")
    .trimEnd();
}

/** What went wrong, unless the command succeeded or may fail. */
export function failureOf(host: Host, spec: CommandSpec, result: CommandResult): string | undefined {
  if (result.success || spec.ignoreError) return undefined;
  const ending = result.timedOut
    ? `timed out after ${spec.timeout} s`
    : `failed with exit code ${result.code}`;
  return `command ${ending}${describeEnd(host, spec, result)}`;
}

export function checkResult(host: Host, spec: CommandSpec, result: CommandResult): CommandResult {
  const failure = failureOf(host, spec, result);
  if (failure !== undefined) throw new Error(failure);
  return result;
}

/** Runs a command, and throws if it fails unless `ignoreError` is set. */
export async function runCommand(scope: RunScope, spec: CommandSpec): Promise<CommandResult> {
  return checkResult(scope.host, spec, await resultOf(scope, spec));
}
