import { attempt, codeOf } from "./errors.ts";
import { fs, sleepSync } from "./node.ts";

export type Data = string | Uint8Array;

/** Where output goes. `columns` is given only for a terminal. */
export interface Output {
  write(data: Data): void;
  readonly isTerminal?: boolean;
  readonly columns?: number;
}

export const isData = (given: unknown): given is Data =>
  typeof given === "string" || given instanceof Uint8Array;

export const bytesOf = (data: Data): Uint8Array => (typeof data === "string" ? Buffer.from(data) : data);

/** Repeats a read or write for as long as a non-blocking pipe or terminal is not ready. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      sleepSync(1);
    }
  }
}

export function writeAll(descriptor: number, data: Data, position?: number): void {
  const bytes = bytesOf(data);
  for (let done = 0; done < bytes.length; ) {
    const at = position === undefined ? null : position + done;
    done += whenReady(() => fs.writeSync(descriptor, bytes, done, bytes.length - done, at));
  }
}

/** Writes without buffering, which keeps a script's output and its commands' in order. */
export function standardOutput(name: "stdout" | "stderr"): Output {
  const descriptor = name === "stdout" ? 1 : 2;
  let isTerminal: boolean | undefined;
  return {
    write(data) {
      // Node's stream converts text for the Windows console, and is synchronous on a terminal.
      if (process.platform === "win32" && this.isTerminal) process[name].write(data);
      else attempt(`write to ${name}`, () => writeAll(descriptor, data));
    },
    get isTerminal() {
      isTerminal ??= process.getBuiltinModule("node:tty").isatty(descriptor);
      return isTerminal;
    },
    get columns() {
      return this.isTerminal ? process[name].columns || undefined : undefined;
    },
  };
}
