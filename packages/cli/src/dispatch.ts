import { fileURLToPath } from "node:url";
import { Config, Errors, run, settings } from "@oclif/core";
import { nearNames } from "@rhaikit/engine";
import { arrangeArguments, operandsOf } from "./arguments.ts";
import { fs } from "./builtins.ts";
import { COMMAND_NAMES, isCommandName } from "./command-names.ts";
import { COMMANDS } from "./commands/index.ts";
import { MANIFEST_URL, ownManifest } from "./manifest.ts";
import { STDIN } from "./scripts/files.ts";
import { exitWith, UsageError } from "./terminal/failures.ts";
import { isInteractive, quitOnClosedPipe, stdout } from "./terminal/output.ts";

function loadConfig(): Promise<Config> {
  settings.enableAutoTranspile = false;
  return Config.load({
    root: fileURLToPath(new URL(".", MANIFEST_URL)),
    userPlugins: false,
    devPlugins: false,
    pjson: {
      ...ownManifest(),
      name: "rhaikit",
      description: "Runs Rhai scripts. `rhaikit FILE` is short for `rhaikit run FILE`.",
      oclif: {
        additionalHelpFlags: ["-h"],
        commands: { strategy: "explicit", target: "./packages/cli/dist/commands.js", identifier: "COMMANDS" },
      },
    },
  });
}

function unknownCommand(word: string): UsageError {
  const [near] = nearNames(word, COMMAND_NAMES);
  const hint = near ? `did you mean \`rhaikit ${near}\`?` : "`rhaikit --help` lists the commands";
  return new UsageError(`${word} is neither a file nor a command`, hint);
}

/** The arguments with the command spelled out, where it is implied. */
function withCommand(argv: readonly string[]): readonly string[] {
  const [first, ...rest] = argv;
  if (first === undefined) return isInteractive() ? ["repl"] : ["run", STDIN];
  if (isCommandName(first)) return argv;
  if (["help", "--help", "-h"].includes(first)) {
    if (rest.length > 0 && !isCommandName(rest[0])) throw unknownCommand(rest[0]);
    return [...rest.slice(0, 1), "--help"];
  }
  if (/^\w+$/.test(first) && !fs.existsSync(first)) throw unknownCommand(first);
  const [file] = operandsOf(arrangeArguments("run", COMMANDS.run, argv));
  if (isCommandName(file) && !fs.existsSync(file)) {
    throw new UsageError("flags go after the command", `write \`rhaikit ${file} ${first} …\``);
  }
  return ["run", ...argv];
}

/** oclif's own wording, without its advice, for which we have a more exact one. */
function usageError(error: Error, command: string): UsageError {
  const [message] = error.message.split("\nSee more help");
  return new UsageError(message, `see \`rhaikit ${command} --help\``);
}

async function runCommand(argv: readonly string[]): Promise<void> {
  if (argv[0] === "--version" || argv[0] === "-v") return stdout.write(`rhaikit ${ownManifest().version}\n`);
  const [name, ...rest] = withCommand(argv);
  const arranged = isCommandName(name) ? arrangeArguments(name, COMMANDS[name], rest) : [];
  if (name === "--help" || arranged[0] === "--help") process.stdout.on("error", quitOnClosedPipe);
  try {
    await run([name, ...arranged], await loadConfig());
  } catch (error) {
    throw error instanceof Errors.CLIError ? usageError(error, name) : error;
  }
}

/** Runs a command through oclif. */
export function dispatch(argv: readonly string[]): Promise<void> {
  return runCommand(argv).catch(exitWith);
}
