import { type CallContext, waitFor } from "@rhaikit/engine";
import { CommandResult, hostOf, RESULT_PROPERTIES, registerCommandResult } from "@rhaikit/host";
import { CommandBuilder } from "../../processes/builder.ts";
import { type CommandSpec, checkResult, describeSpec, startCommand } from "../../processes/command.ts";
import { type Library, scriptError } from "../library.ts";
import {
  type Check,
  DATA,
  data,
  instance,
  MAP,
  NUMBER,
  PATH,
  type Parameter,
  path,
  seconds,
} from "../parameters.ts";
import { newBuilder, take } from "./idle.ts";
import { COMMAND, sourceOf, variables } from "./words.ts";

const builder = instance(CommandBuilder);
async function execute(command: CommandBuilder, ctx: CallContext): Promise<CommandResult> {
  const host = hostOf(ctx.engine);
  try {
    command.result = await startCommand(host, take(command, ctx), ctx.signal);
    return checkResult(host, command.spec, command.result);
  } catch (error) {
    throw scriptError(host, error);
  }
}

export function declareCommandBuilder(library: Library): void {
  registerCommandResult(library.module);
  library.module.registerType(CommandBuilder, {
    name: "CommandBuilder",
    doc: "A command that runs on `execute()`, when a statement drops it, or when its result is read.",
    toString: ({ spec }, ctx) => hostOf(ctx.engine).mask(`CommandBuilder(${describeSpec(spec)})`),
    *onDiscard(command, ctx) {
      if (command.result === undefined) yield* waitFor(() => execute(command, ctx));
    },
  });
  declareBuilder(library);
  declareSettings(library);
}

function declareBuilder(library: Library): void {
  library.fn(
    "run",
    {
      params: { command: COMMAND },
      returns: CommandBuilder,
      doc: "Prepares a command: a string for the shell, or an array of a program and its arguments, which needs no shell.",
      example: 'run(["echo", "a  b"]).silent().text // => "a  b"',
    },
    ({ command }, { ctx }) => newBuilder({ stages: [sourceOf(command, ctx)] }, ctx),
  );

  library.waiting(
    "execute",
    {
      params: { builder },
      returns: CommandResult,
      doc: "Runs the command, showing and capturing its output. A failure throws, unless `ignore_error` was used.",
      example: 'run("echo hi").silent().execute().stdout // => "hi\\n"',
    },
    ({ builder }, { ctx }) => execute(builder, ctx),
  );

  for (const { name, type, doc, read } of RESULT_PROPERTIES) {
    library.waiting(
      name,
      {
        params: { builder },
        returns: type,
        isProperty: true,
        doc: `${doc} Reading it runs the command, once.`,
        example: `run("echo hi").silent().${name}`,
      },
      async ({ builder }, { host, ctx }) =>
        read(builder.result ? checkResult(host, builder.spec, builder.result) : await execute(builder, ctx)),
    );
  }

  const pipe = {
    returns: CommandBuilder,
    doc: "Sends the command's output into another. The whole fails if a part does.",
  };
  library.fn(
    "pipe",
    {
      ...pipe,
      params: { builder, next: COMMAND },
      example: 'run(["echo", "hi"]).pipe(["tr", "a-z", "A-Z"]).silent().text // => "HI"',
    },
    ({ builder, next }, { ctx }) => {
      const spec = take(builder, ctx);
      return newBuilder({ ...spec, stages: [...spec.stages, sourceOf(next, ctx)] }, ctx);
    },
  );

  library.fn(
    "pipe",
    {
      ...pipe,
      params: { builder, next: builder },
      example: 'run("echo hi").pipe(run("tr a-z A-Z")).silent().text // => "HI"',
    },
    ({ builder, next }, { ctx }) => {
      const spec = take(builder, ctx);
      const { stages, ...settings } = take(next, ctx);
      if (Object.keys(settings).length > 0)
        throw new Error("settings apply to a whole pipeline; put them after `pipe`");
      return newBuilder({ ...spec, stages: [...spec.stages, ...stages] }, ctx);
    },
  );
}

function declareSettings(library: Library): void {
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
    library.fn(name, { params: { builder }, returns: CommandBuilder, doc, example }, ({ builder }, { ctx }) =>
      newBuilder({ ...take(builder, ctx), [field]: true }, ctx),
    );
  }

  const settings: [
    name: keyof CommandSpec,
    given: Parameter<unknown>,
    check: Check<unknown>,
    doc: string,
    example: string,
  ][] = [
    [
      "cwd",
      PATH,
      path,
      "Sets the folder in which the command runs.",
      'run("ls").cwd(temp_dir()).silent().text // => ""',
    ],
    [
      "env",
      MAP,
      variables,
      "Adds environment variables; `()` unsets one.",
      'run("echo $WHO").env(#{ WHO: "me" }).silent().text // => "me"',
    ],
    [
      "input",
      DATA,
      data,
      "Gives the command its standard input.",
      'run("sort").input("b\\na").silent().lines // => ["a", "b"]',
    ],
    [
      "timeout",
      NUMBER,
      seconds,
      "Ends the command, and all that it started, after that many seconds.",
      'run("sleep 9").timeout(0.1).ignore_error().timed_out // => true',
    ],
  ];
  for (const [name, value, check, doc, example] of settings) {
    library.fn(
      name,
      { params: { builder, value }, returns: CommandBuilder, doc, example },
      ({ builder, value }, { ctx }) => {
        // Taken first, so that a script which catches a bad setting is not also told that nothing ran.
        const spec = take(builder, ctx);
        const setting = check(value, name);
        return newBuilder(
          { ...spec, [name]: name === "env" ? { ...spec.env, ...(setting as object) } : setting },
          ctx,
        );
      },
    );
  }
}
