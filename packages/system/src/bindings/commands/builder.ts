import type { CallContext, Define, Module } from "@rhaikit/engine";
import { CommandResult, hostOf, RESULT_PROPERTIES, registerCommandResult } from "@rhaikit/host";
import { type Builder, CommandBuilder, GroupCommand } from "../../processes/builder.ts";
import { checkResult } from "../../processes/command.ts";
import { describeSpec } from "../../processes/spec.ts";
import { execute, executeGroup, runUnlessRun } from "./execute.ts";
import { watched } from "./idle.ts";
import { declareSettings } from "./settings.ts";
import { commandParam, sourceOf } from "./words.ts";

const OUTPUT_PROPERTIES = ["stdout", "text", "lines", "blob"];

function warnOfDivertedOutput({ specs: [spec] }: Builder, property: string, ctx: CallContext): void {
  if (!OUTPUT_PROPERTIES.includes(property) || (spec?.toFile === undefined && !spec?.onLine)) return;
  hostOf(ctx.engine).warn(
    `\`.${property}\` is empty, since \`to_file\` or \`on_line\` takes the output of ${describeSpec(spec)}`,
  );
}

export function declareCommandBuilder(define: Define, module: Module): void {
  registerCommandResult(module);
  module.registerType(CommandBuilder, {
    name: "CommandBuilder",
    doc: "A command that runs on `execute()`, when a statement drops it, or when its result is read.",
    toString: ({ spec }, ctx) => hostOf(ctx.engine).mask(`CommandBuilder(${describeSpec(spec)})`),
    onDiscard: runUnlessRun,
  });
  declareSettings(define, CommandBuilder);

  define("run", {
    params: { command: commandParam },
    returns: CommandBuilder,
    doc: "Prepares a command: a string for the shell, or an array of a program and its arguments, which needs no shell.",
    example: 'run(["echo", "a  b"]).silent().text // => "a  b"',
    run: ({ command }, ctx) =>
      watched(new CommandBuilder({ stages: [{ source: sourceOf(command, ctx) }] }), ctx),
  });

  define("execute", {
    params: { builder: CommandBuilder },
    returns: CommandResult,
    doc: "Runs the command, showing and capturing its output. A failure throws, unless `ignore_error` was used.",
    example: 'run("echo hi").silent().execute().stdout // => "hi\\n"',
    runAsync: ({ builder }, ctx) => execute(builder, ctx),
  });

  for (const { name, type, doc, read } of RESULT_PROPERTIES) {
    define(name, {
      params: { builder: CommandBuilder },
      returns: type,
      property: "only",
      doc: `${doc} Reading it runs the command, once.`,
      example: `run("echo hi").silent().${name}`,
      async runAsync({ builder }, ctx) {
        const { spec, outcome } = builder;
        warnOfDivertedOutput(builder, name, ctx);
        if (outcome) return read(checkResult(hostOf(ctx.engine), spec, outcome));
        const isForOutput = OUTPUT_PROPERTIES.includes(name) && spec.toFile === undefined && !spec.onLine;
        return read(await execute(builder, ctx, { isForOutput }));
      },
    });
  }
}

export function declareGroupCommand(define: Define, module: Module): void {
  module.registerType(GroupCommand, {
    name: "GroupCommand",
    doc: "A command for several machines. It has the settings of a `CommandBuilder`, and runs when that would.",
    toString: ({ specs }) => `GroupCommand(${specs.length} hosts)`,
    onDiscard: runUnlessRun,
  });
  declareSettings(define, GroupCommand);
  const using = (member: string) => `fn uptimes(hosts) { ssh(hosts).run("uptime").${member} }`;

  define("execute", {
    params: { builder: GroupCommand },
    returns: "array",
    doc: "Runs the command on every host, and gives their results in order. Failures throw together, once all have ended.",
    example: using("execute()"),
    runAsync: ({ builder }, ctx) => executeGroup(builder, ctx),
  });

  // An array of bools in a condition would be an error at best.
  const verdicts: Readonly<Record<string, { doc: string; of: (each: unknown[]) => boolean }>> = {
    success: { doc: "Whether it succeeded on every host.", of: (each) => each.every(Boolean) },
    timed_out: { doc: "Whether it passed its time limit on any host.", of: (each) => each.some(Boolean) },
  };
  for (const { name, read } of RESULT_PROPERTIES) {
    const verdict = verdicts[name];
    define(name, {
      params: { builder: GroupCommand },
      returns: verdict ? "bool" : "array",
      property: "only",
      doc: `${verdict?.doc ?? `Each host's \`${name}\`, in order.`} Reading it runs the command, once.`,
      example: using(name),
      async runAsync({ builder }, ctx) {
        warnOfDivertedOutput(builder, name, ctx);
        const each = (await (builder.outcome ?? executeGroup(builder, ctx))).map(read);
        return verdict ? verdict.of(each) : each;
      },
    });
  }
}
