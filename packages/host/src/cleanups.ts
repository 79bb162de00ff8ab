// A signal handler runs only when the event loop turns, so while one is installed a busy script
// is deaf to Ctrl-C. Handlers are therefore installed only while a script waits for something
// that needs cleaning up. What must be cleaned up after busy code is left to a janitor process.
import { afterNextPoll, childProcess, fs, isWindows } from "./node.ts";

/** Withdraws a clean-up without running it. */
export type Release = () => void;

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
let signals = Object.keys(EXIT_CODES) as (keyof typeof EXIT_CODES)[];

const pending = new Set<{ run(): void }>();
let signalCatchers = 0;

/** Latest first: a process ends before the folder that it writes to is removed. */
function runPending(): void {
  for (const cleanup of [...pending].reverse()) {
    try {
      cleanup.run();
    } catch {
      // The others must still run, and nobody is left to handle this one.
    }
  }
}

/** Runs `run` if the process exits first. It is synchronous, so that the script gets no further turn. */
export function addCleanup(run: () => void): Release {
  const cleanup = { run };
  if (pending.size === 0) process.on("exit", runPending);
  pending.add(cleanup);
  return () => {
    if (pending.delete(cleanup) && pending.size === 0) process.off("exit", runPending);
  };
}

let interceptor: ((exitCode: number) => void) | undefined;

function exitOn(signal: NodeJS.Signals): void {
  (interceptor ?? process.exit)(EXIT_CODES[signal as keyof typeof EXIT_CODES]);
}

/**
 * Until the returned function has finished, a signal that is caught calls `handle` with its exit code, and
 * ends nothing. Signals are caught while a script waits for a process, and while it has deferred them.
 */
export function interceptSignals(handle: (exitCode: number) => void): () => Promise<void> {
  interceptor = handle;
  return async () => {
    await afterNextPoll();
    interceptor = undefined;
  };
}

/** Without an interceptor to stop the script, catching signals would only make a busy one deaf. */
export function deferSignals(): Release {
  const stopCatching = interceptor && catchSignals();
  return () => void stopCatching?.();
}

function isTerminalLike(descriptor: number): boolean {
  try {
    // Loading node:tty would slow every start.
    const stats = fs.fstatSync(descriptor);
    return stats.isCharacterDevice() && stats.rdev !== fs.statSync("/dev/null").rdev;
  } catch {
    return false;
  }
}

/**
 * Ignores SIGHUP if no standard stream is a terminal. Node undoes `nohup` as it starts, and all that is
 * left to see of it is that it moved those streams away. Gives whether it is ignored.
 */
export function honourNohup(): boolean {
  if (!isWindows && signals.includes("SIGHUP") && ![0, 1, 2].some(isTerminalLike)) {
    signals = signals.filter((signal) => signal !== "SIGHUP");
    process.on("SIGHUP", () => {});
  }
  return !signals.includes("SIGHUP");
}

/** Makes a signal an ordinary exit, which runs the clean-ups, until the returned function has finished. */
export function catchSignals(): () => Promise<void> {
  if (signalCatchers++ === 0) {
    for (const signal of signals) process.on(signal, exitOn);
  }
  return async () => {
    // Node drops a signal that has arrived but is not yet handled when its handler is removed.
    await afterNextPoll();
    if (--signalCatchers > 0) return;
    for (const signal of signals) process.off(signal, exitOn);
  };
}

/** Starts a shell that runs `script` when its input closes, which it does however this process dies. */
export function hireJanitor(script: string, args: readonly string[]): Release {
  if (isWindows) return () => {};
  const janitor = childProcess().spawn("/bin/sh", ["-c", `read -r _; ${script}`, "janitor", ...args], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    cwd: "/",
    env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
  });
  // Without a janitor, the clean-up still happens on every ordinary exit.
  janitor.on("error", () => {});
  janitor.unref();
  (janitor.stdin as { unref?(): void } | null)?.unref?.();
  return () => janitor.kill("SIGKILL");
}

export function removeTree(path: string): void {
  fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Removes a temporary of ours if the process ends first, without catching any signal. */
export function removeAtExit(path: string): Release {
  const dismissJanitor = hireJanitor('rm -rf -- "$1"', [path]);
  const release = addCleanup(() => {
    removeTree(path);
    dismissJanitor();
  });
  return () => {
    release();
    dismissJanitor();
  };
}
