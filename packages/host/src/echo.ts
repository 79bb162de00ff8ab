import type { Output } from "./terminal.ts";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** A longer line is shown in pieces. */
const MAX_HELD_BYTES = 64 * 1024;

/** How many commands show their output now. While several do, each shows only whole lines. */
let showing = 0;

/** Shows one output of a command as it comes. */
class Echo {
  #held: Uint8Array = new Uint8Array();

  constructor(
    readonly output: Output,
    readonly prefix: string,
  ) {}

  write(chunk: Uint8Array): void {
    const bytes = this.#held.length === 0 ? chunk : Buffer.concat([this.#held, chunk]);
    const whole = this.#lengthToShow(bytes);
    const shown = bytes.length - whole > MAX_HELD_BYTES ? bytes.length : whole;
    this.#held = bytes.subarray(shown);
    this.#show(bytes.subarray(0, shown));
  }

  flush(): void {
    this.#show(this.#held);
  }

  #lengthToShow(bytes: Uint8Array): number {
    const afterLines = bytes.lastIndexOf(LINE_FEED) + 1;
    if (this.prefix !== "") return afterLines;
    // A progress bar redraws itself after a carriage return, and would otherwise never show.
    return showing > 1 ? Math.max(afterLines, bytes.lastIndexOf(CARRIAGE_RETURN) + 1) : bytes.length;
  }

  #show(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.output.write(this.prefix === "" ? bytes : this.#marked(bytes));
  }

  #marked(bytes: Uint8Array): string {
    const lines = Buffer.from(bytes).toString().replace(/\n$/, "").split("\n");
    return lines.map((line) => `${this.prefix}${line}\n`).join("");
  }
}

export interface Echoes {
  stdout: Echo;
  stderr: Echo;
  close(): void;
}

export function openEchoes(outputs: { stdout: Output; stderr: Output }, prefix = ""): Echoes {
  const stdout = new Echo(outputs.stdout, prefix);
  const stderr = new Echo(outputs.stderr, prefix);
  showing++;
  return {
    stdout,
    stderr,
    close() {
      showing--;
      stdout.flush();
      stderr.flush();
    },
  };
}
