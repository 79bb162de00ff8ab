import { readdirSync, statSync, watch } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { RhaiError, type ScriptHost } from "@rhaikit/engine";
import { nodeFiles } from "@rhaikit/host";

/** One save is often several writes. The folder is read once it has been quiet for this long. */
const QUIET_MILLISECONDS = 30;
/** Some editors empty or remove a file before they write it, which must not cost the script its state. */
const GRACE_MILLISECONDS = 300;
const EXTENSION = ".rhai";

export interface WatchOptions {
  /** Loads with `loadAsync`, for scripts that call async functions as they start. */
  readonly async?: boolean;
}

/** Calling it is the same as `close()`. */
export interface ScriptWatcher {
  (): void;
  /** Stops watching. The scripts stay loaded. */
  close(): void;
  /** Settles once the scripts that were there at first have loaded or failed. */
  readonly ready: Promise<void>;
}

class FolderSync {
  /** By file name, the text that was last given to the host, whether or not it loaded. */
  readonly #seen = new Map<string, string>();
  /** The files that are gone or empty, and since when. */
  readonly #blankSince = new Map<string, number>();
  #timer: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly host: ScriptHost,
    private readonly folder: string,
    private readonly isAsync: boolean,
  ) {}

  /** Only a change to a script puts the scan off, or a busy log file beside it would do so for ever. */
  scanSoon(changed?: string | null): void {
    if (changed?.endsWith(EXTENSION)) this.stop();
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.scan();
    }, QUIET_MILLISECONDS);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Reads every file, since what a change event names differs between systems and editors. */
  scan(): Promise<unknown> {
    const names = new Set([...this.#scriptFiles(), ...this.#seen.keys()]);
    return Promise.all(
      [...names].map((name) =>
        this.#update(name).catch((error) => this.host.reportError(error, this.#idOf(name))),
      ),
    );
  }

  #scriptFiles(): string[] {
    try {
      return readdirSync(this.folder)
        .filter((name) => name.endsWith(EXTENSION) && !name.startsWith("."))
        .sort();
    } catch (error) {
      // A folder that is gone has no scripts.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") this.host.reportError(error, this.folder);
      return [];
    }
  }

  /** A script that the host has loaded itself keeps the id that it was given. */
  #idOf(name: string): string {
    const candidates = [name, basename(name, EXTENSION), join(this.folder, name)];
    return candidates.find((id) => this.host.context(id)?.id === id) ?? name;
  }

  #isPastGrace(name: string): boolean {
    const since = this.#blankSince.get(name) ?? performance.now();
    this.#blankSince.set(name, since);
    return performance.now() - since >= GRACE_MILLISECONDS;
  }

  async #update(name: string): Promise<void> {
    const { host, isAsync } = this;
    const id = this.#idOf(name);
    const source = join(this.folder, name);
    const text = statSync(source, { throwIfNoEntry: false })?.isFile() ? nodeFiles.read(source) : undefined;
    const known = this.#seen.get(name) ?? host.context(id)?.text;
    if (!text && known && !this.#isPastGrace(name)) return this.scanSoon();
    this.#blankSince.delete(name);
    if (text === undefined) this.#seen.delete(name);
    else this.#seen.set(name, text);
    if (text === known) return;
    if (text === undefined) await (isAsync ? host.unloadAsync(id) : host.unload(id));
    else await (isAsync ? host.loadAsync(id, text, { source }) : host.load(id, text, { source }));
  }
}

/**
 * Loads each `.rhai` file directly inside a folder, with its file name as its id, and then follows the
 * folder: an edit reloads, a new file loads and a removed one unloads. Failures go to the host's `onError`.
 */
export function watchScripts(
  host: ScriptHost,
  folder: string | URL,
  options: WatchOptions = {},
): ScriptWatcher {
  const path = folder instanceof URL ? fileURLToPath(folder) : resolve(folder);
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new RangeError(`there is no folder ${path} to watch`);
  const sync = new FolderSync(host, path, options.async ?? false);
  // Watching starts first, so that no edit falls between it and the first reading.
  const watcher = watch(path, (_, changed) => sync.scanSoon(changed));
  watcher.on("error", (cause) => {
    host.reportError(new RhaiError("System", `cannot watch ${path}: ${cause.message}`, { cause }), path);
  });
  const close = () => {
    watcher.close();
    sync.stop();
  };
  return Object.assign(close, { close, ready: sync.scan().then(() => {}) });
}
