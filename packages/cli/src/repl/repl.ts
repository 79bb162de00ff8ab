import { RhaiError } from "@rhaikit/engine";
import { ownManifest } from "../manifest.ts";
import { exitCodeOf } from "../scripts/execute.ts";
import { explainTimeout } from "../session/deadline.ts";
import type { SessionOptions } from "../session/options.ts";
import { openSession } from "../session/session.ts";
import { ExitCode, Failure, report } from "../terminal/failures.ts";
import { LineReader } from "../terminal/line-reader.ts";
import { stderr, stdout } from "../terminal/output.ts";
import { listVariables } from "../terminal/values.ts";
import { loadHistory, remember } from "./history.ts";
import { laidOut } from "./layout.ts";
import { Workspace } from "./workspace.ts";

const HELP = `Type Rhai code; an unfinished line goes on in the next. Tab completes a name.
  :help NAME  a function's overloads, text and example
  :vars       the variables
  :quit       leave, as does Ctrl-D
Ctrl-C stops what is running, or drops what is typed.
`;

const COMMANDS: Readonly<Record<string, (workspace: Workspace, argument: string) => void>> = {
  ":help": (workspace, name) => stdout.write(name === "" ? HELP : `${workspace.help(name).text}\n`),
  ":vars": ({ session, scope }) => stdout.write(listVariables(session.engine, scope)),
  ":quit": () => process.exit(0),
};

function obey(workspace: Workspace, line: string): void {
  const [word] = line.split(/\s/, 1);
  const name = Object.keys(COMMANDS).find((command) => command.startsWith(word));
  if (!name)
    throw new Failure(`there is no command ${word}`, `the commands are ${Object.keys(COMMANDS).join(", ")}`);
  COMMANDS[name](workspace, line.slice(word.length).trim());
}

function completions(workspace: Workspace, line: string): [string[], string] {
  if (/^:\w*$/.test(line)) return [Object.keys(COMMANDS).filter((name) => name.startsWith(line)), line];
  return workspace.completions(line.replace(/^:\w+\s+/, ""));
}

/** The text of the next entry, or undefined at the end of the input. */
async function readEntry(reader: LineReader, workspace: Workspace): Promise<string | undefined> {
  let lines: string[] = [];
  for (;;) {
    const answer = await reader.ask(lines.length === 0 ? "rhai> " : "  ... ");
    if (answer.kind === "end") return lines.length === 0 ? undefined : lines.join("\n");
    if (answer.kind !== "line") {
      lines = [];
      continue;
    }
    if (reader.isInteractive) remember(answer.text);
    lines.push(answer.text);
    const text = lines.join("\n");
    if (text.startsWith(":") || !workspace.isUnfinished(text)) return text;
  }
}

async function evaluate(workspace: Workspace, text: string): Promise<void> {
  const controller = new AbortController();
  const interrupt = new Error("interrupted");
  const stop = () => controller.abort(interrupt);
  process.on("SIGINT", stop);
  try {
    const outcome = await workspace.run(text, controller.signal);
    if (outcome.hasExited) process.exit(exitCodeOf(outcome) ?? 0);
    stdout.write(laidOut(workspace.session.engine, outcome.value));
  } catch (error) {
    if (!(error instanceof RhaiError) || error.cause !== interrupt) throw error;
    stderr.write("\ninterrupted\n");
  } finally {
    process.off("SIGINT", stop);
  }
}

/** Reads, runs and prints until the input ends. */
export async function startRepl(options: SessionOptions): Promise<never> {
  const session = await openSession(options, { exitOnInterrupt: false });
  const workspace = new Workspace(session);
  const reader = new LineReader({
    completer: (line) => completions(workspace, line),
    history: loadHistory(),
  });
  // Exiting, unlike dying of the signal, lets the host end the commands that are running.
  for (const [signal, code] of Object.entries(ExitCode.signals)) {
    if (signal !== "SIGINT") process.on(signal, () => process.exit(code));
  }
  if (reader.isInteractive) stderr.write(`rhaikit ${ownManifest().version}. Type :help for help.\n`);
  for (;;) {
    const text = await readEntry(reader, workspace);
    if (text === undefined) process.exit(0);
    try {
      if (text.startsWith(":")) obey(workspace, text);
      else await evaluate(workspace, text);
    } catch (error) {
      report(explainTimeout(error), session.host);
    }
  }
}
