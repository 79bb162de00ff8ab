import type { AsyncLocalStorage } from "node:async_hooks";
import type { ChildProcess } from "node:child_process";
import { isWindows, onAbort, os, timerDelay } from "./node.ts";
import type { Interruptible } from "./roles.ts";
import { terminate, terminateSync } from "./terminate.ts";

export interface Deadline {
  /** Seconds. Absent or 0 means no limit. */
  timeout?: number;
  signal?: AbortSignal;
}

/** As a shell reports it: 128 plus the number of a fatal signal. Undefined while it runs. */
export function exitCodeOf({ exitCode, signalCode }: ChildProcess): number | undefined {
  return signalCode === null ? (exitCode ?? undefined) : 128 + os().constants.signals[signalCode];
}

/** Every supervisor at work. Ctrl-C ends all their children together, so they share one grace period. */
const active = new Set<Supervisor>();

function terminateAllSync(): void {
  const leaders = [...active].flatMap((supervisor) => supervisor.leaders);
  active.clear();
  if (leaders.length > 0) terminateSync(leaders);
}

/** Ends a command's processes, with all their descendants, on a timeout, an abort or Ctrl-C. */
export class Supervisor {
  timedOut = false;
  readonly #children: ChildProcess[] = [];
  readonly #signal: AbortSignal | undefined;
  readonly #timer: NodeJS.Timeout | undefined;
  readonly #release: (() => Promise<void>) | undefined;
  #stopping: Promise<void> | undefined;

  /** Without a `host`, Ctrl-C is left to the caller. */
  constructor(host: Interruptible | undefined, { timeout, signal }: Deadline) {
    signal?.throwIfAborted();
    this.#signal = signal;
    onAbort(signal, this.stop);
    this.#timer = timeout ? setTimeout(() => this.#expire(), timerDelay(timeout)) : undefined;
    this.#release = host?.onInterrupt(terminateAllSync);
    if (host) active.add(this);
  }

  get leaders(): number[] {
    return this.#children.flatMap((child) => child.pid ?? []);
  }

  get lastExitCode(): number | undefined {
    const child = this.#children.at(-1);
    return child && exitCodeOf(child);
  }

  get hasLivingChild(): boolean {
    return this.#children.some((child) => child.pid !== undefined && exitCodeOf(child) === undefined);
  }

  /** Lets this process exit before the children do. */
  abandon(): void {
    this.#timer?.unref();
    for (const child of this.#children) child.unref();
  }

  /** Resolves once every command that is being stopped is gone. */
  static async allStopped(): Promise<void> {
    await Promise.all([...active].map((supervisor) => supervisor.#stopping));
  }

  watch(child: ChildProcess): void {
    this.#children.push(child);
    if (this.#stopping) child.once("spawn", this.stop);
  }

  readonly stop = (): void => {
    this.#stopping = terminate(this.leaders);
  };

  #expire(): void {
    this.timedOut = true;
    this.stop();
  }

  /** Waits until whatever was stopped is gone. Throws the abort's reason if there was one. */
  async finish(): Promise<void> {
    clearTimeout(this.#timer);
    this.#signal?.removeEventListener("abort", this.stop);
    await this.#stopping;
    active.delete(this);
    await this.#release?.();
    this.#signal?.throwIfAborted();
  }
}

/** `spawn` is how Node's own `spawn` function starts the child that it has just announced. */
type UnstartedChild = ChildProcess & { spawn(options: object): unknown };

let adopter: AsyncLocalStorage<Supervisor> | undefined;

function adopt(message: unknown): void {
  const supervisor = adopter?.getStore();
  if (supervisor === undefined) return;
  const child = (message as { process: UnstartedChild }).process;
  const start = child.spawn.bind(child);
  child.spawn = (options) => start({ ...options, detached: !isWindows });
  // A child that ends without reading its input would otherwise crash the process with EPIPE.
  process.nextTick(() => child.stdin?.on("error", () => {}));
  supervisor.watch(child);
}

/** Hands `supervisor` each child that a library starts during `work`, in a process group of its own. */
export function adoptChildren<T>(supervisor: Supervisor, work: () => T): T {
  if (adopter === undefined) {
    adopter = new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
    process.getBuiltinModule("node:diagnostics_channel").subscribe("child_process", adopt);
  }
  return adopter.run(supervisor, work);
}
