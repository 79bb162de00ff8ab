import { RhaiError, renderDiagnostic, values } from "@rhaikit/engine";
import { Workspace } from "../repl/workspace.ts";
import { explainTimeout } from "../session/deadline.ts";
import type { Session } from "../session/session.ts";
import { messageOf, rendered } from "../terminal/failures.ts";
import { abridged } from "../terminal/values.ts";
import type { Content } from "./connection.ts";
import { defineRichOutput, formsOf } from "./display.ts";
import type { Outputs } from "./outputs.ts";

/** `?name` or `name?`. */
const QUESTION = /^\s*(?:\?\s*(\S+)|([\w.:]+)\s*\?)\s*$/;

const INTERRUPT = new Error("interrupted");

/** Jupyter counts code points. */
function beforeCursor({ code, cursor_pos: cursor }: Content): string {
  return [...String(code)].slice(0, typeof cursor === "number" ? cursor : undefined).join("");
}

/** The name that the cursor touches, or else that of the call which it is in. */
function nameAt(code: string, before: string): string | undefined {
  const touched =
    (/[\w:]*$/.exec(before.slice(-200))?.[0] ?? "") + /^\w*/.exec(code.slice(before.length))?.[0];
  if (/^[A-Za-z_]/.test(touched)) return touched;
  const open: string[] = [];
  for (const [token] of before.matchAll(/"(?:[^"\\]|\\.)*"|[\w:]+\(?|[()]/g)) {
    if (token === ")") open.pop();
    else if (token.endsWith("(")) open.push(token.slice(0, -1));
  }
  return open.findLast(Boolean);
}

/** Answers what a client asks about code. The results are the contents of the replies. */
export class Notebook {
  readonly #workspace: Workspace;
  #count = 0;
  #running: AbortController | undefined = undefined;

  constructor(
    private readonly session: Session,
    private readonly outputs: Outputs,
  ) {
    const { engine, host } = session;
    this.#workspace = new Workspace(session, "<cell>");
    defineRichOutput(engine, (data) => outputs.publish("display_data", { data, metadata: {} }));
    engine.onUnhandledError((error) => host.stderr.write(`${host.mask(renderDiagnostic(error))}\n`));
  }

  async execute({ code, silent, store_history: isKept = true }: Content, header: Content): Promise<Content> {
    const { outputs } = this;
    if (isKept && !silent) this.#count++;
    const counter = { execution_count: this.#count };
    outputs.begin(header, silent === true);
    outputs.publish("execute_input", { code, ...counter });
    this.#running = new AbortController();
    try {
      const data = await this.#resultOf(String(code), this.#running);
      if (data) outputs.publish("execute_result", { data, metadata: {}, ...counter });
      return { status: "ok", ...counter, payload: [], user_expressions: {} };
    } catch (error) {
      const failure = this.#described(explainTimeout(error));
      outputs.publish("error", failure);
      return { status: "error", ...counter, ...failure };
    } finally {
      this.#running = undefined;
      outputs.flush();
    }
  }

  interrupt(): void {
    this.#running?.abort(INTERRUPT);
  }

  complete(request: Content): Content {
    const before = beforeCursor(request);
    const [matches, typed] = this.#workspace.completions(before);
    const end = [...before].length;
    return { status: "ok", matches, cursor_start: end - [...typed].length, cursor_end: end, metadata: {} };
  }

  inspect(request: Content): Content {
    const name = nameAt(String(request.code), beforeCursor(request));
    const { found = false, text } = name === undefined ? {} : this.#explained(name);
    return { status: "ok", found, data: found ? { "text/plain": text } : {}, metadata: {} };
  }

  isComplete({ code }: Content): Content {
    if (this.#workspace.isUnfinished(String(code))) return { status: "incomplete", indent: "" };
    const isValid =
      QUESTION.test(String(code)) || this.session.engine.parse(String(code)).errors.length === 0;
    return { status: isValid ? "complete" : "invalid" };
  }

  async #resultOf(code: string, controller: AbortController): Promise<Content | undefined> {
    const { engine } = this.session;
    const question = QUESTION.exec(code);
    if (question) return { "text/plain": this.#explained(question[1] ?? question[2]).text };
    // A closing `;` hides the value. It must then be dropped like any other, which some types warn of.
    const { tokens, errors } = engine.parse(code);
    const script = errors.length === 0 && tokens.at(-1)?.text === ";" ? `${code}\n();` : code;
    const { value } = await this.#workspace.run(script, controller.signal);
    return values.kindOf(value) === "unit" ? undefined : formsOf(engine, value);
  }

  #explained(name: string): { found: boolean; text: string } {
    const { scope } = this.#workspace;
    if (!scope.has(name)) return this.#workspace.help(name);
    const { engine, host } = this.session;
    const value = scope.getValue(name);
    return { found: true, text: host.mask(`${name}: ${engine.typeOf(value)} = ${abridged(engine, value)}`) };
  }

  #described(error: unknown): Content {
    const { host } = this.session;
    if (error instanceof RhaiError && error.cause === INTERRUPT) error.message = INTERRUPT.message;
    return {
      ename: error instanceof RhaiError ? error.kind : "Error",
      evalue: host.mask(messageOf(error)),
      traceback: host.mask(rendered(error, { color: true })).split("\n"),
    };
  }
}
