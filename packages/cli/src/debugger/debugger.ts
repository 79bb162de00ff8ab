import type { Ast, DebuggerCommand, DebuggerEvent } from "@rhaikit/engine";
import { execute, exitCodeOf, orExit } from "../scripts/execute.ts";
import { readScript, type ScriptFile, STDIN } from "../scripts/files.ts";
import type { SessionOptions } from "../session/options.ts";
import { openSession, type Session } from "../session/session.ts";
import { report, UsageError } from "../terminal/failures.ts";
import { LineReader } from "../terminal/line-reader.ts";
import { stderr, stdout } from "../terminal/output.ts";
import { abridged } from "../terminal/values.ts";
import { commandNamed, type Pause } from "./commands.ts";
import { evaluateAt } from "./evaluate.ts";
import { Sources } from "./sources.ts";

/** Takes commands from the user wherever the script stops. */
class Console {
  readonly #reader = new LineReader();
  readonly #sources: Sources;
  #lastStep = "next";
  #isEvaluating = false;

  constructor(
    private readonly session: Session,
    private readonly script: ScriptFile,
    private readonly ast: Ast,
  ) {
    this.#sources = new Sources(script);
    if (this.#reader.isInteractive) stderr.write("Type help for the commands.\n");
  }

  onEvent(event: DebuggerEvent, ctx: Pause["ctx"]): DebuggerCommand | Promise<DebuggerCommand> {
    if (this.#isEvaluating || event.kind === "end") return "continue";
    const pause: Pause = {
      ctx,
      source: ctx.source ?? this.script.source,
      line: ctx.position?.line ?? 1,
      sources: this.#sources,
      evaluate: (code) => this.#evaluate(code, ctx),
    };
    stdout.write(`${this.#reason(event, pause)} at ${pause.source}:${pause.line}\n`);
    stdout.write(`${this.#sources.excerpt(pause.source, pause.line, 0)}\n`);
    return this.#converse(pause);
  }

  #reason(event: DebuggerEvent, { ctx }: Pause): string {
    const { engine, host } = this.session;
    if (event.kind === "breakPoint")
      return `break point ${ctx.debugger.breakPoints.indexOf(event.breakPoint) + 1}`;
    if (event.kind !== "functionExit") return "stopped";
    if (event.error) return `${event.name}() failed (${host.mask(event.error.message)})`;
    return `${event.name}() returns ${abridged(engine, event.returnValue)}`;
  }

  async #converse(pause: Pause): Promise<DebuggerCommand> {
    for (;;) {
      const answer = await this.#reader.ask("debug> ");
      if (answer.kind === "end") process.exit(0);
      if (answer.kind !== "line") continue;
      const text = answer.text.trim() || this.#lastStep;
      const [word] = text.split(/\s/, 1);
      try {
        const command = commandNamed(word);
        if ("resume" in command) {
          if (command.resume !== "continue") this.#lastStep = word;
          return command.resume;
        }
        stdout.write(`${await command.show(pause, text.slice(word.length).trim())}\n`);
      } catch (error) {
        report(error, this.session.host);
      }
    }
  }

  async #evaluate(code: string, ctx: Pause["ctx"]): Promise<string> {
    this.#isEvaluating = true;
    try {
      return ctx.engine.toDebug(await evaluateAt(ctx, code, this.ast.cloneFunctionsOnly()));
    } finally {
      this.#isEvaluating = false;
    }
  }
}

/** Runs a script under the user's control, from a stop at its first statement. */
export async function debugScript(file: string, options: SessionOptions): Promise<never> {
  if (file === STDIN)
    throw new UsageError("the debugger reads its commands from stdin, so the script must be a file");
  const script = readScript(file);
  const session = await openSession(options, script);
  const outcome = await orExit(session, () => {
    const ast = session.engine.compile(script.text, { scope: session.constants, source: script.source });
    const console = new Console(session, script, ast);
    session.engine.registerDebugger({ onEvent: (event, ctx) => console.onEvent(event, ctx) });
    return execute(session, ast);
  });
  process.exit(exitCodeOf(outcome) ?? process.exitCode);
}
