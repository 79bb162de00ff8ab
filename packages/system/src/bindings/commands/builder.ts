import { type CallContext, type Define, type Module, type Param, param, waitFor } from "@rhaikit/engine";
import {
  CommandResult,
  hostOf,
  maskError,
  pathParam,
  RESULT_PROPERTIES,
  registerCommandResult,
  secondsParam,
} from "@rhaikit/host";
import { CommandBuilder } from "../../processes/builder.ts";
import { type CommandSpec, checkResult, describeSpec, startCommand } from "../../processes/command.ts";
import { dataParam } from "../kinds.ts";
import { newBuilder, take } from "./idle.ts";
import { commandParam, sourceOf, variablesParam } from "./words.ts";

const builder = CommandBuilder;
async function execute(command: CommandBuilder, ctx: CallContext): Promise<CommandResult> {
  const host = hostOf(ctx.engine);
  try {
    command.result = await startCommand(host, take(command, ctx), ctx.signal);
    return checkResult(host, command.spec, command.result);
  } catch (error) {
    throw maskError(error, ctx);
  }
}

export function declareCommandBuilder(define: Define, module: Module): void {
  registerCommandResult(module);
  module.registerType(CommandBuilder, {
    name: "CommandBuilder",
    doc: "A command that runs on `execute()`, when a statement drops it, or when its result is read.",
    toString: ({ spec }, ctx) => hostOf(ctx.engine).mask(`CommandBuilder(${describeSpec(spec)})`),
    *onDiscard(command, ctx) {
      if (command.result === undefined) yield* waitFor(() => execute(command, ctx));
    },
  });
  declareBuilder(define);
  declareSettings(define);
}

function declareBuilder(define: Define): void {
  define("run", {
    params: { command: commandParam },
    returns: CommandBuilder,
    doc: "Prepares a command: a string for the shell, or an array of a program and its arguments, which needs no shell.",
    example: 'run(["echo", "a  b"]).silent().text // => "a  b"',
    run: ({ command }, ctx) => newBuilder({ stages: [sourceOf(command, ctx)] }, ctx),
  });

  define("execute", {
    params: { builder },
    returns: CommandResult,
    doc: "Runs the command, showing and capturing its output. A failure throws, unless `ignore_error` was used.",
    example: 'run("echo hi").silent().execute().stdout // => "hi\\n"',
    runAsync: ({ builder }, ctx) => execute(builder, ctx),
  });

  for (const { name, type, doc, read } of RESULT_PROPERTIES) {
    define(name, {
      params: { builder },
      returns: type,
      property: "only",
      doc: `${doc} Reading it runs the command, once.`,
      example: `run("echo hi").silent().${name}`,
      runAsync: async ({ builder }, ctx) =>
        read(
          builder.result
            ? checkResult(hostOf(ctx.engine), builder.spec, builder.result)
            : await execute(builder, ctx),
        ),
    });
  }

  const pipe = {
    returns: CommandBuilder,
    doc: "Sends the command's output into another. The whole fails if a part does.",
  };
  define("pipe", {
    ...pipe,
    params: { builder, next: commandParam },
    example: 'run(["echo", "hi"]).pipe(["tr", "a-z", "A-Z"]).silent().text // => "HI"',
    run({ builder, next }, ctx) {
      const spec = take(builder, ctx);
      return newBuilder({ ...spec, stages: [...spec.stages, sourceOf(next, ctx)] }, ctx);
    },
  });

  define("pipe", {
    ...pipe,
    params: { builder, next: builder },
    example: 'run("echo hi").pipe(run("tr a-z A-Z")).silent().text // => "HI"',
    run({ builder, next }, ctx) {
      const spec = take(builder, ctx);
      const { stages, ...settings } = take(next, ctx);
      if (Object.keys(settings).length > 0)
        throw new Error("settings apply to a whole pipeline; put them after `pipe`");
      return newBuilder({ ...spec, stages: [...spec.stages, ...stages] }, ctx);
    },
  });
}

function declareSettings(define: Define): void {
  const switches = [
    [
      "silent",
      "silent",
      "Captures the output without showing it.",
      'run("echo hi").silent().text // => "hi"',
    ],
    [
      "ignore_error",
      "ignoreError",
      "Makes a failure a result in place of an error.",
      'run("exit 3").ignore_error().code // => 3',
    ],
    ["log", "log", "Prints the command before it runs.", 'run("true").log().success // => true'],
    [
      "interactive",
      "interactive",
      "Hands the terminal to the command, and captures nothing.",
      'run("true").interactive().stdout // => ""',
    ],
  ] as const;
  for (const [name, field, doc, example] of switches) {
    define(name, {
      params: { builder },
      returns: CommandBuilder,
      doc,
      example,
      run: ({ builder }, ctx) => newBuilder({ ...take(builder, ctx), [field]: true }, ctx),
    });
  }

  setting(define, "cwd", pathParam, (cwd) => ({ cwd }), {
    doc: "Sets the folder in which the command runs.",
    example: 'run("ls").cwd(temp_dir()).silent().text // => ""',
  });
  setting(define, "env", variablesParam, (env, spec) => ({ env: { ...spec.env, ...env } }), {
    doc: "Adds environment variables; `()` unsets one.",
    example: 'run("echo $WHO").env(#{ WHO: "me" }).silent().text // => "me"',
  });
  setting(define, "input", dataParam, (input) => ({ input }), {
    doc: "Gives the command its standard input.",
    example: 'run("sort").input("b\\na").silent().lines // => ["a", "b"]',
  });
  setting(define, "timeout", secondsParam, (timeout) => ({ timeout }), {
    doc: "Ends the command, and all that it started, after that many seconds.",
    example: 'run("sleep 9").timeout(0.1).ignore_error().timed_out // => true',
  });
}

/** Taken as it is read, so that a script which catches a bad setting is not also told that nothing ran. */
const taken = param.kind(CommandBuilder, { read: (given, _, ctx) => take(given, ctx) });

function setting<T>(
  define: Define,
  name: string,
  value: Param<T>,
  change: (value: T, spec: CommandSpec) => Partial<CommandSpec>,
  description: { doc: string; example: string },
): void {
  define(name, {
    ...description,
    params: { builder: taken, [name]: value },
    returns: CommandBuilder,
    run(args, ctx) {
      const spec = args.builder as CommandSpec;
      return newBuilder({ ...spec, ...change(args[name] as T, spec) }, ctx);
    },
  });
}
