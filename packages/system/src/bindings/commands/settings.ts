// The settings of a command. Each gives a new builder.
import { type ArgOf, type CallContext, type Define, type ParamSpec, param } from "@rhaikit/engine";
import { pathParam, secondsParam } from "@rhaikit/host";
import { type Builder, CommandBuilder, type GroupCommand } from "../../processes/builder.ts";
import { type CommandSpec, machineOf, pathOn } from "../../processes/spec.ts";
import { dataParam } from "../kinds.ts";
import { executeIfIdle } from "./execute.ts";
import { take, watched } from "./idle.ts";
import { commandParam, sourceOf, variablesParam } from "./words.ts";

interface Setting<Spec extends ParamSpec = ParamSpec> {
  /** The name and the kind of its argument, if it has one. */
  takes?: readonly [name: string, kind: Spec];
  doc: string;
  example: string;
  change(value: ArgOf<Spec>, spec: CommandSpec, ctx: CallContext): Partial<CommandSpec>;
}

const setting = <const Spec extends ParamSpec>(described: Setting<Spec>) => described as Setting;

/** A group's lines are marked, and so are the names of its files. */
const isInGroup = (spec: CommandSpec) => spec.prefix !== undefined;

const SETTINGS: readonly [name: string, Setting][] = [
  [
    "silent",
    setting({
      doc: "Captures the output without showing it.",
      example: 'run("echo hi").silent().text // => "hi"',
      change: () => ({ silent: true }),
    }),
  ],
  [
    "ignore_error",
    setting({
      doc: "Makes a failure a result in place of an error.",
      example: 'run("exit 3").ignore_error().code // => 3',
      change: () => ({ ignoreError: true }),
    }),
  ],
  [
    "log",
    setting({
      doc: "Prints the command before it runs.",
      example: 'run("true").log().success // => true',
      change: () => ({ log: true }),
    }),
  ],
  [
    "read_only",
    setting({
      doc: "Says that the command changes nothing, so that a dry run runs it too.",
      example: 'run("echo 1.4").read_only().silent().text // => "1.4"',
      change: () => ({ readOnly: true }),
    }),
  ],
  [
    "cwd",
    setting({
      takes: ["dir", pathParam],
      doc: "Sets the folder in which the command runs.",
      example: 'run("ls").cwd(temp_dir()).silent().text // => ""',
      change: (cwd) => ({ cwd }),
    }),
  ],
  [
    "env",
    setting({
      takes: ["env", variablesParam],
      doc: "Adds environment variables; `()` unsets one.",
      example: 'run("echo $WHO").env(#{ WHO: "me" }).silent().text // => "me"',
      change: (env, spec) => ({ env: { ...spec.env, ...env } }),
    }),
  ],
  [
    "input",
    setting({
      takes: ["input", dataParam],
      doc: "Gives the command its standard input.",
      example: 'run("sort").input("b\\na").silent().lines // => ["a", "b"]',
      change: (input) => ({ input, fromFile: undefined }),
    }),
  ],
  [
    "from_file",
    setting({
      takes: ["path", pathParam],
      doc: "Gives the command a file of any size as its standard input.",
      example:
        'let p = temp_dir() + "/names";\nfile_write(p, "b\\na");\nrun("sort").from_file(p).silent().lines // => ["a", "b"]',
      change: (fromFile) => ({ fromFile, input: undefined }),
    }),
  ],
  [
    "to_file",
    setting({
      takes: ["path", pathParam],
      doc: "Sends the bytes of stdout to a file, which is replaced only once the command has succeeded.",
      example: 'let p = temp_dir() + "/out";\nrun("echo hi").to_file(p);\nfile_read(p) // => "hi\\n"',
      change: (path, spec) => ({
        toFile: isInGroup(spec) ? pathOn(path, machineOf(spec)?.name ?? "") : path,
      }),
    }),
  ],
  [
    "on_line",
    setting({
      takes: ["callback", "Fn"],
      doc: "Calls a function with each line of stdout as it comes, and keeps none of them.",
      example: 'let total = 0;\nrun("seq 4").on_line(|line| total += parse_int(line));\ntotal // => 10',
      change: (callback, _, ctx) => ({
        onLine: (line) => callback.callAsync(line).then((given) => executeIfIdle(given, ctx)),
      }),
    }),
  ],
  [
    "timeout",
    setting({
      takes: ["timeout", secondsParam],
      doc: "Ends the command, and all that it started, after that many seconds.",
      example: 'run("sleep 9").timeout(0.1).ignore_error().timed_out // => true',
      change: (timeout) => ({ timeout }),
    }),
  ],
  [
    "pipe",
    setting({
      takes: ["next", commandParam],
      doc: "Sends the command's output into another, on the same machine. The whole fails if a part does.",
      example: 'run(["echo", "hi"]).pipe(["tr", "a-z", "A-Z"]).silent().text // => "HI"',
      change: (next, { stages }, ctx) => ({
        stages: [...stages, { source: sourceOf(next, ctx), machine: stages.at(-1)?.machine }],
      }),
    }),
  ],
  [
    "pipe",
    setting({
      takes: ["next", CommandBuilder],
      doc: "Sends the command's output into another, which may be on another machine. The whole fails if a part does.",
      example: 'run("echo hi").pipe(run("tr a-z A-Z")).silent().text // => "HI"',
      change(next, spec) {
        const { stages, ...settings } = take(next).spec;
        if (Object.keys(settings).length > 0)
          throw new Error("settings apply to a whole pipeline; put them after `pipe`");
        return { stages: [...spec.stages, ...stages] };
      },
    }),
  ],
];

const INTERACTIVE = setting({
  doc: "Hands the terminal to the command, and captures nothing.",
  example: 'run("true").interactive().stdout // => ""',
  change: () => ({ interactive: true }),
});

function declareSetting(
  define: Define,
  type: typeof CommandBuilder | typeof GroupCommand,
  name: string,
  { takes, doc, example, change }: Setting,
): void {
  // Taken as it is read, so that a script which catches a bad setting is not also told that nothing ran.
  const builder = param.kind(type, { read: (given): Builder => take(given) });
  define(name, {
    params: takes ? { builder, [takes[0]]: takes[1] } : { builder },
    returns: param.kind(type, { read: (given): Builder => given }),
    doc,
    example,
    run(args: Readonly<Record<string, unknown>>, ctx) {
      const value = takes && args[takes[0]];
      return watched(
        (args.builder as Builder).with((spec) => change(value, spec, ctx)),
        ctx,
      );
    },
  });
}

export function declareSettings(define: Define, type: typeof CommandBuilder | typeof GroupCommand): void {
  for (const [name, described] of SETTINGS) declareSetting(define, type, name, described);
  if (type === CommandBuilder) declareSetting(define, type, "interactive", INTERACTIVE);
}
