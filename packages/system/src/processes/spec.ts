import {
  type Command,
  type CommandResult,
  type Data,
  describeCommand,
  type RunOptions,
  shellQuote,
  type Variables,
} from "@rhaikit/host";
import type { RunScope } from "../run-scope.ts";
import { type CommandSource, shownScript } from "./shell.ts";

/** Another machine, which runs commands through a program on this one. */
export interface Machine {
  readonly name: string;
  /** Gives a result if it cannot be reached. */
  connect(scope: RunScope, spec: CommandSpec): Promise<CommandResult | undefined>;
  /** The local command that runs these, each piped into the next. The first of a pipeline also gives its input. */
  commandFor(
    scope: RunScope,
    sources: readonly CommandSource[],
    spec: CommandSpec,
    isFirst: boolean,
  ): { command: Command; input?: RunOptions["input"] };
}

export interface Stage {
  source: CommandSource;
  machine?: Machine;
}

export interface CommandSpec {
  /** Each is piped into the next. */
  stages: readonly Stage[];
  /** Captures the output without showing it. */
  silent?: boolean;
  ignoreError?: boolean;
  /** Prints the command first. */
  log?: boolean;
  interactive?: boolean;
  readOnly?: boolean;
  cwd?: string;
  env?: Variables;
  input?: Data;
  fromFile?: string;
  toFile?: string;
  onLine?: (line: string) => Promise<unknown>;
  /** Seconds. */
  timeout?: number;
  /** Starts each line that is shown, or given to `onLine`. */
  prefix?: string;
  /** A line that the command prints first. Neither it nor what comes before it goes to `toFile`. */
  startMark?: string;
  /** What messages call it, in place of its words. */
  label?: string;
}

export const machineOf = ({ stages }: CommandSpec): Machine | undefined =>
  stages.find(({ machine }) => machine)?.machine;

export function describeSpec({ stages, fromFile, toFile, label }: CommandSpec): string {
  if (label !== undefined) return label;
  const parts = stages.map(({ source }) =>
    typeof source === "string" ? shownScript(source) : describeCommand(source),
  );
  if (fromFile !== undefined) parts[0] += ` < ${shellQuote(fromFile)}`;
  return parts.join(" | ") + (toFile === undefined ? "" : ` > ${shellQuote(toFile)}`);
}

/** Where it runs, as words to follow a verb. They are empty for the script's own folder. */
export function describePlace(spec: CommandSpec): string {
  const machine = machineOf(spec);
  return (machine ? ` on ${machine.name}` : "") + (spec.cwd === undefined ? "" : ` in ${spec.cwd}`);
}

/** The file for one machine of several, which must not all write the same one. */
export function pathOn(path: string, machine: string): string {
  if (path.includes("{host}")) return path.replaceAll("{host}", () => machine.replace(/[/\\:]/g, "_"));
  throw new Error(`every host would write ${path}; put {host} in the path, where each one's name goes`);
}
