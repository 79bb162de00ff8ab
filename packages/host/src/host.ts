import { dirname, resolve } from "node:path";
import { Engine } from "@rhaikit/engine";
import { addCleanup, catchSignals, deferSignals } from "./cleanups.ts";
import { Overlay } from "./dry-run/overlay.ts";
import { Environment, type Variables } from "./environment.ts";
import { attempt, HostError, PermissionError } from "./errors.ts";
import { Files } from "./files.ts";
import { type DataLimits, DEFAULT_LIMITS } from "./limits.ts";
import { tryLock } from "./locks.ts";
import { Network } from "./network.ts";
import { isWindows } from "./node.ts";
import { absolutePath, checkLocal, checkPathText, physicalPath } from "./paths.ts";
import { type Allow, type LinkOptions, Permissions } from "./permissions.ts";
import { Processes } from "./processes.ts";
import { NO_PROGRESS, type Progress, StatusLine } from "./progress.ts";
import { Prompts } from "./prompts.ts";
import { Secrets } from "./secrets.ts";
import { type Output, standardOutput } from "./terminal.ts";
import { FileTree } from "./tree.ts";

export interface HostOptions {
  /** Without it, everything is permitted. With it, even empty, only what it lists. */
  allow?: Allow;
  /** Reports each change in place of making it. */
  dryRun?: boolean;
  cwd?: string;
  args?: readonly string[];
  /** The whole environment; the process's unless given. */
  env?: Variables;
  limits?: Partial<DataLimits>;
  stdout?: Output;
  stderr?: Output;
  /** Gets each warning, masked. Without it, `warning: …` goes to stderr. */
  onWarning?: (message: string) => void;
  /** Gets each action that a dry run skips, masked. Without it, `dry run: would …` goes to stdout. */
  onDryRun?: (action: string) => void;
  /** Gets the diff of the write that a dry run has just reported, masked. Without either, it goes to stdout. */
  onDiff?: (diff: string) => void;
  /**
   * While a script waits for something that needs cleaning up, Ctrl-C cleans up and exits with 130.
   * False leaves signals to the program, which then ends a run through its abort signal.
   */
  exitOnInterrupt?: boolean;
}

/** One engine's only door to files, processes, the network and the environment. */
export class Host {
  readonly args: readonly string[];
  readonly dryRun: boolean;
  /** In a dry run, the files as they would be. `files` and `tree` go through it. */
  readonly overlay: Overlay | undefined;
  readonly limits: Readonly<DataLimits>;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env: Environment;
  readonly permissions: Permissions;
  readonly secrets = new Secrets();
  readonly files = new Files(this);
  readonly tree = new FileTree(this);
  readonly processes = new Processes(this);
  readonly network = new Network(this);
  readonly prompts = new Prompts(this);
  readonly #statusLine: StatusLine;
  readonly #options: HostOptions;
  /** What a dry run would have created, and the folders above those. */
  readonly #planned = new Set<string>();
  readonly #plannedParents = new Set<string>();
  #cwd: string;

  constructor(options: HostOptions = {}) {
    this.#options = options;
    this.#cwd = resolve(options.cwd ?? ".");
    this.args = [...(options.args ?? [])];
    this.dryRun = options.dryRun ?? false;
    this.overlay = this.dryRun ? new Overlay(() => this.env.tempFolder) : undefined;
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    const stderr = options.stderr ?? standardOutput("stderr");
    this.#statusLine = new StatusLine(stderr);
    this.stdout = this.#statusLine.sharedWith(options.stdout ?? standardOutput("stdout"));
    this.stderr = this.#statusLine.sharedWith(stderr);
    this.env = new Environment(this, options.env ?? process.env);
    this.permissions = new Permissions(options.allow, {
      resolve: (path) => this.resolve(path),
      findProgram: (name) => this.processes.find(name),
    });
  }

  get cwd(): string {
    return this.#cwd;
  }

  /** Moves this engine, and never the process. */
  chdir(path: string): void {
    const folder = this.readable(path);
    const kind = this.files.info(path)?.kind ?? (this.wouldExist(folder) ? "folder" : undefined);
    if (kind !== "folder") {
      throw new HostError(
        `cannot change to ${path}: ${kind === undefined ? "no such folder" : "not a folder"}`,
      );
    }
    this.#cwd = this.locate(folder);
  }

  expandHome(path: string): string {
    const startsAtHome = path === "~" || path.startsWith("~/") || (isWindows && path.startsWith("~\\"));
    return startsAtHome ? this.env.homeFolder + path.slice(1) : path;
  }

  /** The absolute form of a script's path, with `~` expanded. It needs no permission. */
  resolve(path: string): string {
    checkPathText(path);
    return absolutePath(this.#cwd, this.expandHome(path));
  }

  /** As `resolve`, with links followed, for telling whether two paths overlap. The end may be missing. */
  locate(path: string): string {
    const absolute = this.resolve(path);
    return attempt(`resolve ${path}`, () => this.overlay?.resolve(absolute) ?? physicalPath(absolute));
  }

  /** As `resolve`, but throws unless the script may read there. */
  readable(path: string, options?: LinkOptions): string {
    return this.#permitted("read", path, options);
  }

  /** As `resolve`, but throws unless the script may write there. */
  writable(path: string, options?: LinkOptions): string {
    checkLocal(path);
    return this.#permitted("write", path, options);
  }

  mayRead(path: string): boolean {
    try {
      this.readable(path);
      return true;
    } catch (error) {
      if (error instanceof PermissionError) return false;
      throw error;
    }
  }

  #permitted(kind: "read" | "write", path: string, options: LinkOptions | undefined): string {
    const absolute = this.resolve(path);
    this.permissions.checkPath(kind, absolute, options);
    const { overlay } = this;
    if (overlay === undefined || this.permissions.allowsAll(kind)) return absolute;
    // A link that only the overlay has must not lead out of the sandbox either.
    const resolved = attempt(`resolve ${path}`, () => overlay.resolve(absolute, options?.follow));
    this.permissions.checkRealPath(kind, absolute, resolved);
    return absolute;
  }

  /** In a dry run, reports `action` ("push main to origin") and gives true: the caller must not do it. */
  skips(action: string, { creates }: { creates?: string } = {}): boolean {
    if (!this.dryRun) return false;
    this.reportDryRun(action);
    if (creates !== undefined) {
      const path = this.resolve(creates);
      this.#planned.add(path);
      for (const folder of ancestorsOf(path)) this.#plannedParents.add(folder);
    }
    return true;
  }

  /** Reports a skipped action, also when only a part of the script is a dry run. */
  reportDryRun(action: string): void {
    const masked = this.mask(action);
    this.#statusLine.erase();
    if (this.#options.onDryRun) this.#options.onDryRun(masked);
    else this.stdout.write(`dry run: would ${masked}\n`);
  }

  /** As `skips`, for a write whose change can be shown. */
  skipsWriting(action: string, path: string, diff: string | undefined): void {
    const { onDiff, onDryRun } = this.#options;
    if (!this.skips(action, { creates: path }) || diff === undefined) return;
    if (onDiff) onDiff(this.mask(diff));
    else if (!onDryRun) this.stdout.write(this.mask(diff));
  }

  /** Whether something that this dry run skipped could have made `path`, so later steps may pretend too. */
  wouldExist(path: string): boolean {
    if (this.#planned.size === 0) return false;
    const absolute = this.resolve(path);
    return (
      this.#plannedParents.has(absolute) ||
      [absolute, ...ancestorsOf(absolute)].some((place) => this.#planned.has(place))
    );
  }

  /**
   * A host with this one's folder and environment, but no sandbox and no dry run. It is for a
   * package's own bookkeeping, such as looking into `.git`; never give it a script's path.
   */
  unrestricted(): Host {
    const place = { cwd: this.#cwd, env: this.env.forChild() };
    return new Host({ ...this.#options, ...place, allow: undefined, dryRun: false });
  }

  /** `text` with credentials and secrets shown as `***`. Pass every error and log line through it. */
  mask(text: string): string {
    return this.secrets.mask(text);
  }

  warn(message: string): void {
    const masked = this.mask(message);
    this.#statusLine.erase();
    if (this.#options.onWarning) this.#options.onWarning(masked);
    else this.stderr.write(`warning: ${masked}\n`);
  }

  /** Whether colour may be written to stdout. */
  get usesColor(): boolean {
    return this.stdout.isTerminal === true && !this.env.peek("NO_COLOR") && this.env.peek("TERM") !== "dumb";
  }

  /** Shows the progress of long work, on a terminal. A `total` of 0 is unknown. */
  progress(label: string, total: number, format: (amount: number) => string = String): Progress {
    if (!this.stderr.isTerminal || this.env.peek("TERM") === "dumb") return NO_PROGRESS;
    return this.#statusLine.start(total, format, (amount, detail) =>
      this.mask(`${label} ${amount} ${detail}`),
    );
  }

  /** Keeps displays of progress away while `work`, such as a question, has the terminal. */
  withTerminal<T>(work: () => Promise<T>): Promise<T> {
    return this.#statusLine.yieldTo(work);
  }

  /** Locks a file, which it creates, until the returned function is called. Undefined if another has it. */
  tryLock(path: string): (() => void) | undefined {
    const file = this.writable(path);
    return this.skips(`lock ${path}`) ? () => {} : attempt(`lock ${path}`, () => tryLock(file));
  }

  /** Until the returned function is called, a signal goes to the handler of `interceptSignals`, if there is one. */
  deferSignals(): () => void {
    return deferSignals();
  }

  /**
   * Runs `cleanup` if the process is interrupted or exits before the returned function is called.
   * Hold it only while waiting, and await its release: until then, busy code cannot be interrupted.
   */
  onInterrupt(cleanup: () => void): () => Promise<void> {
    const withdraw = addCleanup(cleanup);
    const stopCatching = this.#options.exitOnInterrupt === false ? undefined : catchSignals();
    return async () => {
      withdraw();
      await stopCatching?.();
    };
  }
}

function* ancestorsOf(path: string): Generator<string> {
  for (let current = path; dirname(current) !== current; current = dirname(current)) yield dirname(current);
}

const hosts = new WeakMap<object, Host>();

export function attachHost(engine: object, host: Host): void {
  // The packages of that copy would not find this host, and so would be permitted everything.
  if (Symbol.for("rhaikit.copy") in engine && !(engine instanceof Engine))
    throw new TypeError(
      "two copies of rhaikit are loaded, and an Engine of one was given a Host of the other",
    );
  hosts.set(engine, host);
}

/** The engine's host. An engine that was given none gets one that permits everything. */
export function hostOf(engine: object): Host {
  const host = hosts.get(engine) ?? new Host();
  hosts.set(engine, host);
  return host;
}
