import { join } from "node:path";
import { Host, HostError, PermissionError } from "@rhaikit/host";
import { GitError, Problem } from "./errors.ts";
import { checkSettings } from "./validate.ts";

export interface GitSettings {
  /** How many repos are worked on at once. 8 unless given. */
  jobs?: number;
  /** Seconds that each git command may take. 600 unless given; 0 is no limit. */
  timeout?: number;
  /** Reports each step in place of taking it. It cannot switch off the host's own dry run. */
  dryRun?: boolean;
}

export interface GitOptions extends GitSettings {
  /** Supplies the working folder, environment and permissions. */
  host?: Host;
  signal?: AbortSignal;
  /** Any object that stands for one run. `stashPop` takes only stashes made under the same one. */
  run?: object;
}

const ABORT_POLL_MS = 100;

/** A clone that the host's dry run has really made, in its scratch folder, and where steps can be tried. */
export interface Rehearsal {
  /** If a step was skipped in it, a later one may fail for the lack of it. */
  hasGaps: boolean;
}

const rehearsalsByHost = new WeakMap<Host, Map<string, Rehearsal>>();
const pretendedByRun = new WeakMap<object, Set<string>>();
const warnedByRun = new WeakMap<object, Set<string>>();

/** Everything that git work depends on, apart from the repo. */
export class Context {
  readonly host: Host;
  readonly jobs: number;
  readonly timeout: number;
  readonly dryRun: boolean;
  /** Whether the script itself has made this tree or chain a dry run, which has no overlay to work in. */
  readonly isChainDry: boolean;
  readonly signal: AbortSignal | undefined;
  readonly run: object;
  #disk: Host | undefined;
  #program: string | undefined;

  constructor(options: GitOptions) {
    this.host = options.host ?? new Host();
    this.jobs = options.jobs ?? 8;
    this.timeout = options.timeout ?? 600;
    this.isChainDry = options.dryRun ?? false;
    this.dryRun = this.host.dryRun || this.isChainDry;
    this.signal = options.signal;
    this.run = options.run ?? this.host;
  }

  /** Files without the sandbox: whoever may run git can already reach all that git can. */
  get disk(): Host {
    if (this.#disk === undefined) {
      this.permit();
      this.#disk = this.host.unrestricted();
    }
    return this.#disk;
  }

  /** Where git is, if it is installed. Throws unless the script may run it. */
  permit(): string | undefined {
    this.#program ??= this.host.processes.permit("git");
    return this.#program;
  }

  /** In a dry run, reports `action` and gives true: the caller must not do it. */
  skips(action: string, effect: { creates?: string } = {}): boolean {
    if (this.dryRun && !this.host.skips(action, effect)) this.host.reportDryRun(action);
    return this.dryRun;
  }

  /** An abort ends the pause, and throws. */
  async pause(milliseconds: number): Promise<void> {
    const end = Date.now() + milliseconds;
    while (Date.now() < end) {
      await new Promise((resume) => setTimeout(resume, Math.min(end - Date.now(), ABORT_POLL_MS)));
      this.signal?.throwIfAborted();
    }
  }

  warnOnce(message: string): void {
    const warned = warnedByRun.get(this.run) ?? new Set<string>();
    if (!warned.has(message)) this.host.warn(message);
    warnedByRun.set(this.run, warned.add(message));
  }

  /** The paths of the repos that this run would have made, but for a dry run. */
  get pretendedRepos(): Set<string> {
    const repos = pretendedByRun.get(this.run) ?? new Set<string>();
    pretendedByRun.set(this.run, repos);
    return repos;
  }

  /** Where `path` is on the disk, which in a dry run may be elsewhere. */
  locate(path: string): string {
    const { overlay } = this.host;
    // The system's error becomes a failure when the path itself is used.
    try {
      return overlay?.source(path) ?? path;
    } catch {
      return path;
    }
  }

  /** By the paths that the script knows them by. */
  get rehearsals(): Map<string, Rehearsal> {
    const rehearsals = rehearsalsByHost.get(this.host) ?? new Map<string, Rehearsal>();
    rehearsalsByHost.set(this.host, rehearsals);
    return rehearsals;
  }

  rehearsalAt(path: string): Rehearsal | undefined {
    const rehearsal = this.isChainDry ? undefined : this.rehearsals.get(path);
    // The script may have deleted the clone since, or moved a real repo to its place.
    const isThere =
      rehearsal &&
      this.host.overlay?.owns(join(path, ".git")) &&
      this.disk.files.info(join(this.locate(path), ".git"))?.kind === "folder";
    return isThere ? rehearsal : undefined;
  }

  /** As `skips`, for an action that makes the repo at `path`. */
  skipsMaking(path: string, action: string): boolean {
    if (this.dryRun) this.pretendedRepos.add(path);
    return this.skips(action, { creates: path });
  }

  /** Runs `work`, and words whatever goes wrong as a failure of `step` in `place`. */
  attempt<T>(step: string, place: string, work: () => T): T {
    try {
      checkSettings(this);
      return work();
    } catch (error) {
      throw this.explain(error, step, place);
    }
  }

  async attemptAsync<T>(step: string, place: string, work: () => Promise<T>): Promise<T> {
    try {
      return await this.attempt(step, place, work);
    } catch (error) {
      throw this.explain(error, step, place);
    }
  }

  /** A refusal, an abort or a bug is no failure of the repo, and passes through unchanged. */
  explain(error: unknown, step: string, place: string): unknown {
    const isFileError = error instanceof HostError && !(error instanceof PermissionError);
    const problem = isFileError && error.code !== "EPIPE" ? new Problem("failed", error.message) : error;
    if (!(problem instanceof Problem)) return error;
    return new GitError(problem.kind, this.host.mask(problem.describe(step, place)));
  }
}
