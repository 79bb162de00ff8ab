// The functions that run commands at once, without a builder.

import { type ArgOf, type CallContext, type Define, param, type Value, values } from "@rhaikit/engine";
import { CommandResult, pathParam, secondsParam } from "@rhaikit/host";
import { CommandBuilder } from "../../processes/builder.ts";
import { runCommand } from "../../processes/command.ts";
import { runAll } from "../../processes/run-all.ts";
import { type CommandSource, quoteForScript } from "../../processes/shell.ts";
import type { CommandSpec } from "../../processes/spec.ts";
import { dataParam, givenOptions } from "../kinds.ts";
import { scopeOf } from "../run-end.ts";
import { take } from "./idle.ts";
import { commandParam, sourceOf, variablesParam, wordOf } from "./words.ts";

const DEFAULT_JOBS = 8;

const RUN_OPTIONS = givenOptions({
  die: param.optional("bool", true),
  silent: "bool",
  log: "bool",
  asyncExec: "bool",
  cwd: pathParam,
  env: variablesParam,
  input: dataParam,
  timeout: secondsParam,
});

function specWith(
  source: CommandSource,
  { die, asyncExec, ...rest }: ArgOf<typeof RUN_OPTIONS>,
): CommandSpec {
  if (asyncExec) throw new Error("`async_exec` is not supported; use `start()` or run_all");
  return { ...rest, stages: [{ source }], ignoreError: !die };
}

function specOfItem(item: Value, index: number, ctx: CallContext): CommandSpec {
  const kind = values.kindOf(item);
  if (kind === "string" || kind === "array")
    return { stages: [{ source: sourceOf(values.stringOf(item) ?? item, ctx) }] };
  const object = kind === "object" ? values.toJs(item) : undefined;
  if (!(object instanceof CommandBuilder))
    throw new Error(`item ${index} must be a command, not ${ctx.engine.typeOf(item)}`);
  const { spec } = take(object);
  if (spec.interactive) throw new Error(`item ${index} is interactive, and the terminal cannot be shared`);
  return spec;
}

export function declareImmediateCommands(define: Define): void {
  define("run_command", {
    params: { command: commandParam },
    returns: CommandResult,
    doc: "Runs a command at once, showing its output. A failure throws.",
    example: 'run_command("true").success // => true',
    runAsync: ({ command }, ctx) =>
      runCommand(scopeOf(ctx), { stages: [{ source: sourceOf(command, ctx) }] }),
  });

  define("run_silent", {
    params: { command: commandParam },
    returns: CommandResult,
    doc: "Runs a command at once, only capturing its output. A failure throws.",
    example: 'run_silent("echo hi").text // => "hi"',
    runAsync: ({ command }, ctx) =>
      runCommand(scopeOf(ctx), { stages: [{ source: sourceOf(command, ctx) }], silent: true }),
  });

  define(["run", "run_with_options"], {
    params: { command: commandParam, opts: RUN_OPTIONS },
    returns: CommandResult,
    doc: "Runs a command at once. With `die: false`, a failure is a result.",
    example: 'run("exit 3", #{ die: false }).code // => 3',
    runAsync: ({ command, opts }, ctx) => runCommand(scopeOf(ctx), specWith(sourceOf(command, ctx), opts)),
  });

  define("run_all", {
    params: { commands: "arrayValue", jobs: param.optional(param.integer(1), DEFAULT_JOBS) },
    returns: "array",
    doc: "Runs commands or builders, `jobs` (8) at a time. Results keep the input's order; failures throw once all have ended.",
    example: 'run_all(["true", ["test", "a"]], 2).map(|result| result.code) // => [0, 0]',
    async runAsync({ commands, jobs }, ctx) {
      const specs = values.itemsOf(commands).map((item, index) => specOfItem(item, index, ctx));
      ctx.tick(specs.length);
      return runAll(scopeOf(ctx), specs, jobs);
    },
  });

  define("shell_quote", {
    params: { value: "value" },
    returns: "string",
    doc: "Quotes text, a number or a path as one word of a shell command.",
    example: `shell_quote("my notes.txt") // => "'my notes.txt'"`,
    run: ({ value }, ctx) => quoteForScript(wordOf(value, "the value to quote", ctx)),
  });
}
