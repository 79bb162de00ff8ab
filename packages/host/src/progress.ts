import { addCleanup } from "./cleanups.ts";
import type { Reporter, Settings } from "./roles.ts";
import type { Output } from "./terminal.ts";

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

/** The outputs that have a display on them now. */
const drawn = new WeakSet<Output>();

/** Makes way for a line of text. A display comes back by itself. */
export function eraseProgress(stderr: Output): void {
  if (drawn.delete(stderr)) stderr.write(ERASE_LINE);
}

function bar(done: number, total: number): string {
  const filled = Math.round(Math.min(done / total, 1) * BAR_WIDTH);
  return `[${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}]`;
}

export function startProgress(
  host: Reporter & Settings,
  label: string,
  total: number,
  format: (n: number) => string,
): Progress {
  const { stderr } = host;
  if (!stderr.isTerminal || host.env.peek("TERM") === "dumb") return { update() {}, clear() {}, finish() {} };

  let latest = { done: 0, detail: "" };
  let due = Date.now() + FIRST_DRAW_MS;
  const drawIfDue = () => {
    if (Date.now() < due) return;
    due = Date.now() + REDRAW_MS;
    const { done, detail } = latest;
    const amount = total > 0 ? `${bar(done, total)} ${format(done)}/${format(total)}` : format(done);
    const line = host.mask(`${label} ${amount} ${detail}`).replace(/\p{Cc}/gu, " ");
    // A line that wrapped could not be erased.
    stderr.write(ERASE_LINE + line.trimEnd().slice(0, (stderr.columns ?? 80) - 1));
    drawn.add(stderr);
  };
  const clear = () => eraseProgress(stderr);
  // The timer serves work that waits, and `update` work that is busy.
  const timer = setInterval(drawIfDue, REDRAW_MS).unref();
  const release = addCleanup(clear);

  return {
    update(done, detail = "") {
      latest = { done, detail };
      drawIfDue();
    },
    clear,
    finish() {
      clearInterval(timer);
      release();
      clear();
    },
  };
}
