import { HostError } from "./errors.ts";
import { afterNextPoll } from "./node.ts";
import type { Reporter, Settings } from "./roles.ts";

const input = (): typeof import("@inquirer/input") => require("@inquirer/input");
const confirm = (): typeof import("@inquirer/confirm") => require("@inquirer/confirm");
const select = (): typeof import("@inquirer/select") => require("@inquirer/select");
const password = (): typeof import("@inquirer/password") => require("@inquirer/password");

interface Question<T> {
  text: string;
  /** The answer where there is no terminal, and the one that Enter gives where there is. */
  fallback?: T;
  signal?: AbortSignal;
}

interface Session {
  output: NodeJS.WritableStream;
  signal: AbortSignal;
}

/** The process has one terminal, so questions take turns. */
let lastTurn: Promise<unknown> = Promise.resolve();

/** Questions for the person at the terminal. They need no permission, and are asked in a dry run too. */
export class Prompts {
  readonly #host: Reporter & Settings;

  constructor(host: Reporter & Settings) {
    this.#host = host;
  }

  text(question: Question<string>): Promise<string> {
    return this.#ask(question, (message, session) =>
      input().default({ message, default: question.fallback }, session),
    );
  }

  /** Enter alone is no, unless the fallback is yes. */
  confirm(question: Question<boolean>): Promise<boolean> {
    return this.#ask(question, (message, session) =>
      confirm().default({ message, default: question.fallback ?? false }, session),
    );
  }

  /** Gives the index of a label. */
  choose(question: Question<number>, labels: readonly string[]): Promise<number> {
    const choices = labels.map((label, value) => ({ name: this.#host.mask(label), value }));
    return this.#ask(question, (message, session) =>
      select().default({ message, choices, default: question.fallback }, session),
    );
  }

  async password(question: Question<string>): Promise<string> {
    const typed = await this.#ask(question, (message, session) => password().default({ message }, session));
    const answer = typed || (question.fallback ?? "");
    this.#host.secrets.add(answer);
    return answer;
  }

  /** Stdout is the second choice, so that `script > file` does not hide a question in the file. */
  #screen(): NodeJS.WritableStream | undefined {
    if (!process.getBuiltinModule("node:tty").isatty(0)) return undefined;
    if (this.#host.stderr.isTerminal) return process.stderr;
    return this.#host.stdout.isTerminal ? process.stdout : undefined;
  }

  async #ask<T>(
    { text, fallback, signal }: Question<T>,
    show: (message: string, session: Session) => Promise<T>,
  ): Promise<T> {
    const refuse = (cause: string) => new HostError(`cannot ask ${JSON.stringify(text)}: ${cause}`);
    const screen = this.#screen();
    if (screen === undefined) {
      if (fallback !== undefined) return fallback;
      throw refuse("there is no terminal, and no `fallback`");
    }
    const turn = lastTurn.then(async () => {
      signal?.throwIfAborted();
      const controller = new AbortController();
      const abort = () => controller.abort();
      // The library never answers once Ctrl-D has closed its reader, which pauses the input.
      const onPause = () => setImmediate(abort);
      process.stdin.on("pause", onPause);
      signal?.addEventListener("abort", abort);
      try {
        return await this.#host.withTerminal(() =>
          show(this.#host.mask(text), { output: screen, signal: controller.signal }),
        );
      } catch (error) {
        const { name, message } = error as Error;
        if (name === "ExitPromptError" && message.includes("SIGINT")) await interruptOurselves();
        signal?.throwIfAborted();
        throw /^(Exit|Abort)PromptError$/.test(name) ? refuse("it was closed without an answer") : error;
      } finally {
        process.stdin.off("pause", onPause);
        signal?.removeEventListener("abort", abort);
      }
    });
    lastTurn = turn.catch(() => {});
    return turn;
  }
}

/** While a question is open, Ctrl-C is only a key. It must still end the script, and not be an error to catch. */
async function interruptOurselves(): Promise<void> {
  if (!process.emit("SIGINT", "SIGINT")) process.kill(process.pid, "SIGINT");
  await afterNextPoll();
}
