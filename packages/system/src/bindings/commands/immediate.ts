// The functions that run commands at once, without a builder.

import { type CallContext, type Value, values } from "@rhaikit/engine";
import { CommandResult, shellQuote } from "@rhaikit/host";
import { CommandBuilder } from "../../processes/builder.ts";
import { type CommandSource, type CommandSpec, runAll, runCommand } from "../../processes/command.ts";
import type { Library } from "../library.ts";
import {
  ARRAY_VALUE,
  type Check,
  checked,
  data,
  flag,
  INT,
  type Options,
  optional,
  path,
  record,
  seconds,
  VALUE,
} from "../parameters.ts";
import { take } from "./idle.ts";
import { COMMAND, sourceOf, variables, wordOf } from "./words.ts";

const DEFAULT_JOBS = 8;

const refuseBackground: Check<false> = (given, name) => {
  if (flag(given, name))
    throw new Error("`async_exec` is not supported; use run_all, or `&` in a shell command");
  return false;
};

const RUN_OPTIONS = {
  die: flag,
  silent: flag,
  log: flag,
  async_exec: refuseBackground,
  cwd: path,
  env: variables,
  input: data,
  timeout: seconds,
};

function specWith(
  stage: CommandSource,
  { die = true, async_exec: _, ...rest }: Options<typeof RUN_OPTIONS>,
): CommandSpec {
  return { ...rest, stages: [stage], ignoreError: !die };
}

function specOfItem(item: Value, index: number, ctx: CallContext): CommandSpec {
  const kind = values.kindOf(item);
  if (kind === "string" || kind === "array")
    return { stages: [sourceOf(values.stringOf(item) ?? item, ctx)] };
  const object = kind === "object" ? values.toJs(item) : undefined;
  if (!(object instanceof CommandBuilder))
    throw new Error(`item ${index} must be a command, not ${ctx.engine.typeOf(item)}`);
  const spec = take(object, ctx);
  if (spec.interactive) throw new Error(`item ${index} is interactive, and the terminal cannot be shared`);
  return spec;
}

export function declareImmediateCommands(library: Library): void {
  library.waiting(
    "run_command",
    {
      params: { command: COMMAND },
      returns: CommandResult,
      doc: "Runs a command at once, showing its output. A failure throws.",
      example: 'run_command("true").success // => true',
    },
    ({ command }, { host, ctx }) => runCommand(host, { stages: [sourceOf(command, ctx)] }, ctx.signal),
  );

  library.waiting(
    "run_silent",
    {
      params: { command: COMMAND },
      returns: CommandResult,
      doc: "Runs a command at once, only capturing its output. A failure throws.",
      example: 'run_silent("echo hi").text // => "hi"',
    },
    ({ command }, { host, ctx }) =>
      runCommand(host, { stages: [sourceOf(command, ctx)], silent: true }, ctx.signal),
  );

  library.waiting(
    "run",
    {
      params: { command: COMMAND, opts: record(RUN_OPTIONS) },
      returns: CommandResult,
      aliases: ["run_with_options"],
      doc: "Runs a command at once. Options: `die` (true), `silent`, `log`, `cwd`, `env`, `input`, `timeout`.",
      example: 'run("exit 3", #{ die: false }).code // => 3',
    },
    ({ command, opts }, { host, ctx }) =>
      runCommand(host, specWith(sourceOf(command, ctx), opts), ctx.signal),
  );

  const jobs = checked(INT, (given) => {
    if ((given as number) < 1) throw new Error(`\`jobs\` must be 1 or more, not ${given}`);
    return given as number;
  });
  library.waiting(
    "run_all",
    {
      params: { commands: ARRAY_VALUE, jobs: optional(jobs, DEFAULT_JOBS) },
      returns: "array",
      doc: "Runs commands or builders, `jobs` (8) at a time. Results keep the input's order; failures throw once all have ended.",
      example: 'run_all(["true", ["test", "a"]], 2).map(|result| result.code) // => [0, 0]',
    },
    async ({ commands, jobs }, { host, ctx }) => {
      const specs = values.itemsOf(commands).map((item, index) => specOfItem(item, index, ctx));
      ctx.tick(specs.length);
      return runAll(host, specs, jobs, ctx.signal);
    },
  );

  library.fn(
    "shell_quote",
    {
      params: { value: VALUE },
      returns: "string",
      doc: "Quotes text, a number or a path as one word of a shell command.",
      example: `shell_quote("my notes.txt") // => "'my notes.txt'"`,
    },
    ({ value }, { ctx }) => shellQuote(wordOf(value, "the value to quote", ctx)),
  );
}
