import { type Completer, createInterface, type Interface } from "node:readline";
import { ExitCode } from "./failures.ts";
import { isHangUp } from "./hang-up.ts";
import { isInteractive } from "./output.ts";

/** A line of input, or Ctrl-C, or the end of the input. */
export type Answer =
  { readonly kind: "line"; readonly text: string } | { readonly kind: "interrupt" | "end" };

export interface LineReaderOptions {
  readonly completer?: Completer;
  /** Earlier lines, latest first. */
  readonly history?: readonly string[];
}

export const HISTORY_SIZE = 1000;

/** The terminal can fail before the signal that tells of the hang-up arrives. */
function quitOnHangUp(error: unknown): never {
  if (isHangUp(error)) process.exit(ExitCode.signals.SIGHUP);
  throw error;
}

/**
 * Asks for lines, with editing on a terminal. Between questions the terminal is as it was, so that a
 * script can read from it and Ctrl-C is a signal.
 */
export class LineReader {
  readonly isInteractive = isInteractive();
  readonly #readline: Interface;
  /** Pasted or piped lines arrive before they are asked for. */
  readonly #waiting: Answer[] = [];
  #deliver: ((answer: Answer) => void) | undefined;
  #isClosed = false;

  constructor({ completer, history = [] }: LineReaderOptions = {}) {
    this.#readline = createInterface({
      input: process.stdin,
      output: this.isInteractive ? (process.stdout.isTTY ? process.stdout : process.stderr) : undefined,
      completer,
      history: [...history],
      historySize: HISTORY_SIZE,
      crlfDelay: Number.POSITIVE_INFINITY,
    });
    this.#readline
      .on("line", (text) => this.#receive({ kind: "line", text }))
      .on("SIGINT", () => this.#interrupt())
      .on("error", quitOnHangUp)
      .on("close", () => {
        this.#isClosed = true;
        this.#receive({ kind: "end" });
      });
    this.#takeTerminal(false);
  }

  async ask(prompt: string): Promise<Answer> {
    const waiting = this.#waiting.shift();
    if (waiting || this.#isClosed) return waiting ?? { kind: "end" };
    this.#takeTerminal(true);
    this.#readline.setPrompt(prompt);
    this.#readline.prompt(true);
    const answer = await new Promise<Answer>((resolve) => {
      this.#deliver = resolve;
    });
    this.#takeTerminal(false);
    if (answer.kind !== "line" && this.isInteractive) process.stderr.write("\n");
    return answer;
  }

  #receive(answer: Answer): void {
    if (this.#deliver) this.#deliver(answer);
    else this.#waiting.push(answer);
    this.#deliver = undefined;
  }

  /** Drops what has been typed of the line, by the keys for "go to the end" and "delete to the start". */
  #interrupt(): void {
    this.#readline.write(null, { ctrl: true, name: "e" });
    this.#readline.write(null, { ctrl: true, name: "u" });
    this.#receive({ kind: "interrupt" });
  }

  #takeTerminal(isOurs: boolean): void {
    if (this.#isClosed) return;
    if (!isOurs) this.#readline.pause();
    if (this.#readline.terminal) process.stdin.setRawMode(isOurs);
  }
}
