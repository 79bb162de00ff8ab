// What the host needs of Node. Every start of the CLI loads this, so what is slow waits for its first use.
export const fs = process.getBuiltinModule("node:fs");
export const childProcess = () => process.getBuiltinModule("node:child_process");
export const os = () => process.getBuiltinModule("node:os");

export const crossSpawn = (): typeof import("node:child_process").spawn => require("cross-spawn");
export const jsDiff = (): typeof import("diff") => require("diff");
export const which = (): typeof import("which") => require("which");

export const isWindows = process.platform === "win32";

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Seconds as a timer's delay. Node fires a timer at once if its delay overflows 32 bits. */
export function timerDelay(seconds: number): number {
  return Math.min(seconds * 1000, 2 ** 31 - 1);
}

/** Resolves once the event loop has looked for input and signals. Two turns enclose a whole poll. */
export function afterNextPoll(): Promise<void> {
  return new Promise((resume) => setImmediate(() => setImmediate(resume)));
}

/** Many waits may share one signal, and Node would warn of a leak at the eleventh. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): void {
  if (signal === undefined) return;
  process.getBuiltinModule("node:events").setMaxListeners(0, signal);
  signal.addEventListener("abort", listener);
}
