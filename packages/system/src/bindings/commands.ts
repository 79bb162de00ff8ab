import { type CallContext, RhaiError, type Value, values, waitFor } from "@rhaikit/engine";
import {
  type Command,
  CommandResult,
  hostOf,
  PathBuf,
  RESULT_PROPERTIES,
  registerCommandResult,
  shellQuote,
} from "@rhaikit/host";
import { CommandBuilder } from "../processes/builder.ts";
import {
  type CommandSource,
  type CommandSpec,
  checkResult,
  describeSpec,
  runAll,
  runCommand,
  startCommand,
} from "../processes/command.ts";
import { type Library, scriptError } from "./library.ts";
import {
  ARRAY_VALUE,
  type Check,
  checked,
  DATA,
  data,
  flag,
  INT,
  instance,
  MAP,
  mapOf,
  NUMBER,
  type Options,
  optional,
  PATH,
  type Parameter,
  path,
  record,
  seconds,
  VALUE,
  word,
} from "./parameters.ts";

const DEFAULT_JOBS = 8;

const builder = instance(CommandBuilder);
const COMMAND: Parameter<string | Value> = {
  types: ["string", "arrayValue"],
  read: (given: string | Value) => given,
};
const variables = mapOf((given, name) => (given === undefined ? undefined : word(given, name)));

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

/** A value as one argument of a program: its printed form, so that `2.0` stays `2.0`. */
export function wordOf(value: Value, name: string, ctx: CallContext): string {
  const kind = values.kindOf(value);
  const isPath = kind === "object" && values.toJs(value) instanceof PathBuf;
  if (isPath || ["string", "char", "int", "float", "bool"].includes(kind)) return ctx.engine.toText(value);
  throw new Error(`${name} must be text, a number or a path, not ${ctx.engine.typeOf(value)}`);
}

function wordsOf(array: Value, ctx: CallContext): Command {
  const words = values.itemsOf(array).map((item, index) => wordOf(item, `item ${index} of the command`, ctx));
  if (!words[0]) throw new Error("the command names no program");
  return words;
}

function sourceOf(command: string | Value, ctx: CallContext): CommandSource {
  if (typeof command !== "string") return wordsOf(command, ctx);
  if (command.trim() === "") throw new Error("the command is empty");
  return command;
}

/** For each run, the builders that nothing has run or built upon, and where they were made. */
const idleBuilders = new WeakMap<object, Map<CommandBuilder, Pick<CallContext, "position" | "source">>>();

function watchForIdleBuilders(ctx: CallContext) {
  const idle: NonNullable<ReturnType<typeof idleBuilders.get>> = new Map();
  idleBuilders.set(ctx.run, idle);
  const host = hostOf(ctx.engine);
  ctx.onRunEnd((failure) => {
    const [first] = idle;
    if (failure !== undefined || first === undefined) return;
    const message = host.mask(`this command never ran: ${describeSpec(first[0].spec)}`);
    throw new RhaiError("Runtime", message, { ...first[1], hint: "call `.execute()` on it" });
  });
  return idle;
}

function newBuilder(spec: CommandSpec, ctx: CallContext): CommandBuilder {
  const made = new CommandBuilder(spec);
  (idleBuilders.get(ctx.run) ?? watchForIdleBuilders(ctx)).set(made, {
    position: ctx.position,
    source: ctx.source,
  });
  return made;
}

/** A builder's command, which from now on is the caller's to run. */
function take(taken: CommandBuilder, ctx: CallContext): CommandSpec {
  idleBuilders.get(ctx.run)?.delete(taken);
  return taken.spec;
}

async function execute(command: CommandBuilder, ctx: CallContext): Promise<CommandResult> {
  const host = hostOf(ctx.engine);
  try {
    command.result = await startCommand(host, take(command, ctx), ctx.signal);
    return checkResult(host, command.spec, command.result);
  } catch (error) {
    throw scriptError(host, error);
  }
}

export function declareCommands(library: Library): void {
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
  declareImmediate(library);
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

function declareImmediate(library: Library): void {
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
