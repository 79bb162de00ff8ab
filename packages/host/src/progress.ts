import type { Host } from "./host.ts";

/** A one-line display on the terminal. Elsewhere it shows nothing. */
export interface Progress {
  update(done: number, detail?: string): void;
  /** Makes way for other output. The display comes back by itself. */
  clear(): void;
  /** Erases the display. Call it however the work ends. */
  finish(): void;
}

const BAR_WIDTH = 20;
const REDRAW_MS = 80;
const ERASE_LINE = "\r\x1b[K";

function bar(done: number, total: number): string {
  const filled = Math.round(Math.min(done / total, 1) * BAR_WIDTH);
  return `[${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}]`;
}

export function startProgress(
  host: Host,
  label: string,
  total: number,
  format: (n: number) => string,
): Progress {
  const { stderr } = host;
  if (!stderr.isTerminal || host.env.peek("TERM") === "dumb") return { update() {}, clear() {}, finish() {} };

  let latest = { done: 0, detail: "" };
  let isDrawn = false;
  const draw = () => {
    const { done, detail } = latest;
    const amount = total > 0 ? `${bar(done, total)} ${format(done)}/${format(total)}` : format(done);
    const line = host.mask(`${label} ${amount} ${detail}`).replace(/\p{Cc}/gu, " ");
    // A line that wrapped could not be erased.
    stderr.write(ERASE_LINE + line.trimEnd().slice(0, (stderr.columns ?? 80) - 1));
    isDrawn = true;
  };
  const erase = () => {
    if (isDrawn) stderr.write(ERASE_LINE);
    isDrawn = false;
  };
  // Drawing on a timer keeps quick work from flickering.
  const timer = setInterval(draw, REDRAW_MS).unref();
  const release = host.onInterrupt(erase);

  return {
    update(done, detail = "") {
      latest = { done, detail };
    },
    clear: erase,
    finish() {
      clearInterval(timer);
      release();
      erase();
    },
  };
}
