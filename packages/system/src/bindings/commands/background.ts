import { type Define, type Module, param } from "@rhaikit/engine";
import { CommandResult, hostOf } from "@rhaikit/host";
import { Regex } from "@rhaikit/regex";
import { CommandBuilder } from "../../processes/builder.ts";
import { RunningCommand } from "../../processes/running.ts";
import { describeSpec } from "../../processes/spec.ts";
import { patienceParam } from "../kinds.ts";
import { scopeOf } from "../run-end.ts";
import { take } from "./idle.ts";

const SERVER = 'let server = run("echo ready on 8080; sleep 60").silent().start();\n';

export function declareBackground(define: Define, module: Module): void {
  module.registerType(RunningCommand, {
    name: "Process",
    doc: "A command that runs beside the script.",
    toString: ({ pid, spec }, ctx) => hostOf(ctx.engine).mask(`Process(${pid}: ${describeSpec(spec)})`),
  });
  const params = { running: RunningCommand };

  define("start", {
    params: {
      builder: param.kind(CommandBuilder, { read: (given) => take(given) }),
      opts: param.options({ detached: "bool" }),
    },
    returns: RunningCommand,
    doc: "Starts the command without waiting for it. It ends with the run, as does all that it started, unless it is `detached`.",
    example: `${SERVER}server.is_running // => true`,
    runAsync: ({ builder, opts }, ctx) => RunningCommand.start(scopeOf(ctx), builder.spec, opts),
  });

  define("pid", {
    params,
    returns: "int",
    property: "only",
    doc: "The process's id, or 0 if a dry run has skipped it.",
    example: `${SERVER}server.pid > 0 // => true`,
    run: ({ running }) => running.pid,
  });

  define("is_running", {
    params,
    returns: "bool",
    property: "also",
    doc: "Whether the command has yet to end.",
    example: `${SERVER}server.kill();\nserver.is_running // => false`,
    runAsync: ({ running }) => running.isRunning(),
  });

  define("wait", {
    params,
    returns: CommandResult,
    doc: "Waits for the command to end. A failure throws, unless it was killed or `ignore_error` was used.",
    example: 'run("echo done").silent().start().wait().text // => "done"',
    runAsync: ({ running }) => running.wait(),
  });

  define("kill", {
    params,
    returns: "unit",
    doc: "Ends the command and all that it started, by SIGTERM and a second later SIGKILL.",
    example: `${SERVER}server.kill();\nserver.wait().success // => false`,
    runAsync: ({ running }) => running.kill(),
  });

  define("wait_for_line", {
    params: { ...params, regex: "string", opts: patienceParam },
    returns: "string",
    doc: "Gives the next line of stdout or stderr that a regex matches. It throws if the command ends first.",
    example: `${SERVER}server.wait_for_line("ready on [0-9]+") // => "ready on 8080"`,
    runAsync({ running, regex, opts }) {
      const compiled = Regex.compile(regex);
      return running.waitForLine(regex, (line) => compiled.test(line), opts.timeout);
    },
  });
}
