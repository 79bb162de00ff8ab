import { Host, type Output } from "@rhaikit/host";
import { isHangUp } from "./hang-up.ts";

/** Whoever read our output has all they want, as `| head` does. */
export function quitOnClosedPipe(error: unknown): never {
  if ((error as { code?: unknown }).code === "EPIPE") process.exit();
  throw error;
}

let onClosedPipe: ((isTerminal: boolean) => void) | undefined;

/** Calls `handle` in place of quitting, and drops the output, so that a script can still clean up. */
export function interceptClosedPipe(handle: ((isTerminal: boolean) => void) | undefined): void {
  onClosedPipe = handle;
}

const isClosed = (error: unknown) => (error as { code?: unknown }).code === "EPIPE" || isHangUp(error);

/** The pipe's error must not reach a script, which could catch it and run on for ever. */
function quitting(output: Output): Output {
  return {
    write(data) {
      try {
        output.write(data);
      } catch (error) {
        if (onClosedPipe && isClosed(error)) onClosedPipe(isHangUp(error));
        else quitOnClosedPipe(error);
      }
    },
    get isTerminal() {
      return output.isTerminal;
    },
    get columns() {
      return output.columns;
    },
  };
}

const standard = new Host({ env: {} });

/** Unbuffered, so that the process can end at any moment and lose nothing. */
export const stdout = quitting(standard.stdout);
export const stderr = quitting(standard.stderr);

export function usesColor(output: Output): boolean {
  return output.isTerminal === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function isInteractive(): boolean {
  return process.getBuiltinModule("node:tty").isatty(0);
}
