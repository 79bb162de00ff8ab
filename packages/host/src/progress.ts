import { addCleanup } from "./cleanups.ts";
import type { Data, Output } from "./terminal.ts";

/** A one-line display on the terminal. Elsewhere it shows nothing. */
export interface Progress {
  update(done: number, detail?: string): void;
  /** Makes way for other output. The display comes back by itself. */
  clear(): void;
  /** Erases the display. Call it however the work ends. */
  finish(): void;
}

const BAR_WIDTH = 20;
/** Work that ends sooner shows nothing, which keeps it from flickering. */
const FIRST_DRAW_MS = 250;
const REDRAW_MS = 80;
const ERASE_LINE = "\r\x1b[K";
const LINE_FEED = 0x0a;

export const NO_PROGRESS: Progress = { update() {}, clear() {}, finish() {} };

function bar(done: number, total: number): string {
  const filled = Math.round(Math.min(done / total, 1) * BAR_WIDTH);
  return `[${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}]`;
}

/** The last line of a terminal, which displays of progress share with all other output. */
export class StatusLine {
  readonly #stderr: Output;
  /** Only the latest is drawn, as for a download inside a loop. */
  readonly #displays: object[] = [];
  #isDrawn = false;
  /** Whether other output has left a line unfinished, which drawing would erase. */
  #isMidLine = false;
  #holders = 0;

  constructor(stderr: Output) {
    this.#stderr = stderr;
  }

  readonly erase = (): void => {
    if (this.#isDrawn) this.#stderr.write(ERASE_LINE);
    this.#isDrawn = false;
  };

  /** `output`, whose writes take turns with the displays. */
  sharedWith(output: Output): Output {
    const write = (data: Data) => {
      if (this.#displays.length > 0 && data.length > 0 && output.isTerminal) {
        this.erase();
        this.#isMidLine = data.at(-1) !== (typeof data === "string" ? "\n" : LINE_FEED);
      }
      output.write(data);
    };
    return {
      write,
      get isTerminal() {
        return output.isTerminal;
      },
      get columns() {
        return output.columns;
      },
    };
  }

  /** Keeps displays away while something else, such as a question, has the terminal. */
  async yieldTo<T>(work: () => Promise<T>): Promise<T> {
    this.erase();
    this.#holders++;
    try {
      return await work();
    } finally {
      this.#holders--;
    }
  }

  /** `describe` gives the text around a display's bar and amount. */
  start(
    total: number,
    format: (amount: number) => string,
    describe: (amount: string, detail: string) => string,
  ): Progress {
    const latest = { done: 0, detail: "" };
    let due = Date.now() + FIRST_DRAW_MS;
    const drawIfDue = () => {
      if (Date.now() < due || this.#displays.at(-1) !== latest) return;
      due = Date.now() + REDRAW_MS;
      const { done, detail } = latest;
      this.#draw(
        describe(total > 0 ? `${bar(done, total)} ${format(done)}/${format(total)}` : format(done), detail),
      );
    };
    // The timer serves work that waits, and `update` work that is busy.
    const timer = setInterval(drawIfDue, REDRAW_MS).unref();
    const release = addCleanup(this.erase);
    if (this.#displays.push(latest) === 1) this.#isMidLine = false;

    return {
      update(done, detail = "") {
        latest.done = done;
        latest.detail = detail;
        drawIfDue();
      },
      clear: this.erase,
      finish: () => {
        clearInterval(timer);
        release();
        this.erase();
        if (this.#displays.includes(latest)) this.#displays.splice(this.#displays.indexOf(latest), 1);
      },
    };
  }

  #draw(text: string): void {
    if (this.#holders > 0 || this.#isMidLine) return;
    // A line that wrapped could not be erased.
    const line = text
      .replace(/\p{Cc}/gu, " ")
      .trim()
      .slice(0, (this.#stderr.columns ?? 80) - 1);
    this.#stderr.write(ERASE_LINE + line);
    this.#isDrawn = true;
  }
}
