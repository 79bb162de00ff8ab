// V8's compiled code for the precompiled packages, kept from one run to the next.
import { fs, path } from "../builtins.ts";

/** A cache is removed at this age, and made again if its Node and its rhaikit are still in use. */
const LIFETIME_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

/** V8 accepts the cache of any Node with the same V8, and may then crash. So this names the very binary. */
function nodeIdentity(): string {
  const { size, mtimeMs } = fs.statSync(process.execPath);
  return [process.version, process.arch, size, Math.trunc(mtimeMs)].join("-");
}

function usersCacheFolder(): string | undefined {
  const { HOME, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  const inHome = HOME && path.join(HOME, process.platform === "darwin" ? "Library/Caches" : ".cache");
  const base = process.platform === "win32" ? LOCALAPPDATA : XDG_CACHE_HOME || inHome;
  return base && path.isAbsolute(base) ? path.join(base, "rhaikit") : undefined;
}

/** A cache is code, so outside the installation nobody else's is trusted. */
function isOwn(file: string): boolean {
  return process.getuid === undefined || fs.statSync(file).uid === process.getuid();
}

function isWritable(folder: string): boolean {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function removeExpired(folder: string): void {
  for (const name of fs.readdirSync(folder).filter((name) => name.includes(".v8"))) {
    const file = path.join(folder, name);
    if (Date.now() - fs.statSync(file).mtimeMs > LIFETIME_MILLISECONDS) fs.rmSync(file);
  }
}

/** In one step, since another run may be reading it. */
function replace(file: string, data: Uint8Array): void {
  const temporary = `${file}.${process.pid}`;
  try {
    fs.writeFileSync(temporary, data, { mode: 0o644 });
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** No failure here may stop a run, which is only slower without a cache. */
export class CodeCache {
  readonly #folders: readonly string[];
  #node: string | undefined;

  /** `installed` is tried first, and the user's own folder where that cannot be written to. */
  constructor(private readonly installed: string) {
    const isNode = !("bun" in process.versions || "deno" in process.versions);
    const folders = isNode ? [installed, usersCacheFolder()] : [];
    this.#folders = folders.filter((folder) => folder !== undefined);
  }

  /** `key` must change with the source, which V8 knows only by its length. */
  read(key: string): Uint8Array | undefined {
    for (const folder of this.#folders) {
      try {
        const file = this.#fileOf(folder, key);
        if (folder === this.installed || isOwn(file)) return fs.readFileSync(file);
      } catch {
        // The next folder may have it.
      }
    }
    return undefined;
  }

  /** `make` gives the caches by key, and is called only if there is a place for them. */
  write(make: () => Iterable<readonly [string, Uint8Array]>): void {
    const folder = this.#folders.find(isWritable);
    if (folder === undefined) return;
    try {
      for (const [key, data] of make()) replace(this.#fileOf(folder, key), data);
      removeExpired(folder);
    } catch {
      // The next run tries again.
    }
  }

  #fileOf(folder: string, key: string): string {
    this.#node ??= nodeIdentity();
    return path.join(folder, `${key}-${this.#node}.v8`);
  }
}
