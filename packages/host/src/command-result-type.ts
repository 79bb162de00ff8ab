import type { Module } from "@rhaikit/engine";
import { CommandResult } from "./command-result.ts";

interface ResultProperty {
  readonly name: string;
  readonly type: "string" | "int" | "bool" | "array" | "blob";
  readonly doc: string;
  readonly read: (result: CommandResult) => unknown;
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

export const RESULT_PROPERTIES: readonly ResultProperty[] = [
  {
    name: "stdout",
    type: "string",
    doc: "The command's output, untrimmed.",
    read: (result) => result.stdout,
  },
  { name: "stderr", type: "string", doc: "The command's error output.", read: (result) => result.stderr },
  { name: "text", type: "string", doc: "The output, trimmed.", read: (result) => result.stdout.trim() },
  { name: "lines", type: "array", doc: "The lines of the output.", read: (result) => linesOf(result.stdout) },
  { name: "blob", type: "blob", doc: "The bytes of the output.", read: (result) => result.blob },
  {
    name: "success",
    type: "bool",
    doc: "Whether the command ended in time, with the code 0.",
    read: (result) => result.success,
  },
  {
    name: "code",
    type: "int",
    doc: "The exit code: 128 plus the number of a signal that ended it, or 127 for a missing program.",
    read: (result) => result.code,
  },
  {
    name: "timed_out",
    type: "bool",
    doc: "Whether the command was ended for passing its time limit.",
    read: (result) => result.timedOut,
  },
];

const fieldsOf = ({ code, success, stdout, stderr, timedOut }: CommandResult) => ({
  code,
  success,
  stdout,
  stderr,
  timed_out: timedOut,
});

/** Gives scripts the `CommandResult` type, which both the system and the git package return. */
export function registerCommandResult(module: Module): void {
  module.registerType(CommandResult, {
    name: "CommandResult",
    doc: "What a command printed, and how it ended.",
    toString: ({ code, stdout, stderr }) =>
      `CommandResult(code: ${code}, stdout: ${JSON.stringify(stdout)}, stderr: ${JSON.stringify(stderr)})`,
    toJson: fieldsOf,
  });
  for (const { name, type, doc, read } of RESULT_PROPERTIES) {
    module.registerFn(name, [CommandResult], read as (result: CommandResult) => never, {
      property: "only",
      returns: type,
      paramNames: ["result"],
      doc,
      example: `run_silent("echo hi").${name}`,
    });
  }
}
