import { dirname, join, parse } from "node:path";
import { type Release, removeAtExit, removeTree } from "./cleanups.ts";
import { diffOf } from "./dry-run/diff.ts";
import { attempt, codeOf, HostError, systemError } from "./errors.ts";
import type { Files } from "./files.ts";
import { makeFolders } from "./folders.ts";
import { fs, isWindows } from "./node.ts";
import { absolutePath, isInside, physicalEntry, physicalPath } from "./paths.ts";
import type { Interruptible, Locator, Planner, Settings } from "./roles.ts";
import { temporaryBeside } from "./writer.ts";

/** Something of ours that goes away with `remove`, or with the process however it ends. */
export interface Temporary {
  readonly path: string;
  remove(): void;
}

interface TreeHost extends Interruptible, Locator, Planner, Settings {
  readonly files: Files;
}

const ENTRY = { follow: false } as const;

/** Throws if deleting or replacing `path` would take the root or the home folder with it. */
export function checkExpendable(path: string, home: string, action: string): void {
  const real = physicalEntry(path);
  if (real === parse(real).root) throw new HostError(`cannot ${action}: it is the root folder`);
  if (real === physicalEntry(home) || isInside(real, physicalPath(home))) {
    throw new HostError(`cannot ${action}: it is or holds the home folder`);
  }
}

function temporaryAt(path: string, release: Release): Temporary {
  return {
    path,
    remove() {
      attempt(`delete ${path}`, () => removeTree(path));
      release();
    },
  };
}

/** Changes to what folders hold. Like `Files`, every method checks permission and honours a dry run. */
export class FileTree {
  readonly #host: TreeHost;

  constructor(host: TreeHost) {
    this.#host = host;
  }

  /** Creates missing parents too. A folder that is already there is fine. */
  makeFolder(path: string): void {
    const folder = this.#host.writable(path);
    const action = `create the folder ${path}`;
    attempt(action, () => {
      if (this.#host.files.outputInfo(folder)?.kind === "folder") return;
      if (this.#host.skips(action, { creates: folder })) this.#host.overlay?.makeFolder(folder);
      else makeFolders(folder);
    });
  }

  /** Deletes a file, a link or a whole folder, and tells whether anything was there. */
  remove(path: string): boolean {
    const entry = this.#host.writable(path, ENTRY);
    const action = `delete ${path}`;
    this.checkExpendable(path, action);
    return attempt(action, () => {
      if (!this.#exists(entry)) return false;
      if (!this.#host.skips(action)) removeTree(entry);
      else if (this.#host.files.outputInfo(entry, ENTRY)) this.#host.overlay?.remove(entry);
      return true;
    });
  }

  removeFile(path: string): void {
    this.#change(`delete the file ${path}`, this.#host.writable(path, ENTRY), "remove", (file) => {
      if (fs.lstatSync(file).isDirectory()) throw systemError("EISDIR");
      fs.unlinkSync(file);
    });
  }

  removeEmptyFolder(path: string): void {
    this.#change(`delete the folder ${path}`, this.#host.writable(path, ENTRY), "remove", fs.rmdirSync);
  }

  /** Refuses the root, the home folder and whatever holds it. */
  checkExpendable(path: string, action: string): void {
    checkExpendable(this.#host.resolve(path), this.#host.env.homeFolder, action);
  }

  /** Moves to exactly `to`, creating its parents, also across file systems. */
  move(from: string, to: string): void {
    const host = this.#host;
    // Moving a file to where it can be read is reading it.
    host.readable(from, ENTRY);
    const source = host.writable(from, ENTRY);
    const target = host.writable(to, ENTRY);
    const action = `move ${from} to ${to}`;
    this.checkExpendable(from, action);
    attempt(action, () => {
      if (!this.#exists(source)) throw systemError("ENOENT");
      if (isInside(physicalEntry(source), physicalPath(dirname(target))))
        throw new Error("that is inside itself");
      if (host.skips(action, { creates: target })) return host.overlay?.move(source, target);
      makeFolders(dirname(target));
      try {
        fs.renameSync(source, target);
      } catch (error) {
        if (codeOf(error) !== "EXDEV") throw error;
        moveByCopying(source, target);
      }
    });
  }

  /** In a dry run, reports `action`, lets later steps see the copy, and gives true: the caller must not make it. */
  skipsCopying(from: string, to: string, action: string): boolean {
    const host = this.#host;
    const { overlay } = host;
    if (overlay === undefined) return false;
    const [source, target] = [host.readable(from), host.writable(to)];
    attempt(action, () => {
      const old = overlay.entry(target);
      const isShown = overlay.entry(source)?.isFile() && (!old || (old.isFile() && host.mayRead(target)));
      const diff = isShown ? diffOf(to, old && overlay.source(target), overlay.source(source)) : undefined;
      host.skipsWriting(action, target, diff);
      overlay.copy(source, target);
    });
    return true;
  }

  /** `target` is stored as given, so a relative one is relative to the link. */
  symlink(target: string, path: string): void {
    const link = this.#host.writable(path, ENTRY);
    const action = `link ${path} to ${target}`;
    attempt(action, () => {
      if (this.#host.skips(action, { creates: link })) return this.#host.overlay?.symlink(target, link);
      makeFolders(dirname(link));
      const leadsToFolder =
        isWindows &&
        fs.statSync(absolutePath(dirname(link), target), { throwIfNoEntry: false })?.isDirectory();
      fs.symlinkSync(target, link, leadsToFolder ? "dir" : "file");
    });
  }

  /** `mode` gives the new permission bits, or computes them from the old. */
  setMode(path: string, mode: number | ((old: number) => number)): void {
    this.#change(`change the mode of ${path}`, this.#host.writable(path), "edit", (file) => {
      fs.chmodSync(file, typeof mode === "number" ? mode : mode(fs.statSync(file).mode & 0o7777));
    });
  }

  setModified(path: string, milliseconds: number): void {
    this.#change(`change the time of ${path}`, this.#host.writable(path), "edit", (file) => {
      fs.utimesSync(file, new Date(), milliseconds / 1000);
    });
  }

  /** A new private folder among the system's temporary files. A dry run makes it too, as it leaves no trace. */
  makeTemporaryFolder(): Temporary {
    const parent = this.#host.writable(this.#host.env.tempFolder);
    const path = attempt(`create a temporary folder in ${parent}`, () =>
      fs.realpathSync.native(fs.mkdtempSync(join(parent, "rhaikit-"))),
    );
    return temporaryAt(path, removeAtExit(path));
  }

  /**
   * Makes a folder appear whole or not at all. `fill` works in a hidden sibling, which is renamed to
   * `path` if it succeeds, and removed if it fails or is interrupted. Check for a dry run first.
   */
  async buildFolder<T>(path: string, fill: (staging: string) => Promise<T>): Promise<T> {
    const target = physicalPath(this.#host.writable(path));
    const action = `create the folder ${path}`;
    if (this.#host.dryRun) throw new HostError(`cannot ${action} in a dry run`);
    const staging = temporaryBeside(target);
    let firstCreated: string | undefined;
    const discard = () => {
      if (firstCreated === undefined) return;
      removeTree(staging);
      removeEmptyParents(staging, firstCreated);
    };
    // Guarded before it is made, or Ctrl-C in between would leave it behind.
    const release = this.#host.onInterrupt(discard);
    try {
      firstCreated = attempt(action, () => makeFolders(staging)) ?? staging;
      const result = await fill(staging);
      attempt(action, () => {
        // Windows cannot rename onto an empty folder.
        if (isWindows && fs.existsSync(target)) fs.rmdirSync(target);
        fs.renameSync(staging, target);
      });
      return result;
    } finally {
      discard();
      await release();
    }
  }

  #exists(entry: string): boolean {
    return this.#host.files.outputInfo(entry, ENTRY) !== undefined || this.#host.wouldExist(entry);
  }

  #change(action: string, entry: string, effect: "remove" | "edit", change: (entry: string) => void): void {
    attempt(action, () => {
      if (!this.#exists(entry)) throw systemError("ENOENT");
      const { overlay } = this.#host;
      if (!this.#host.skips(action)) return change(entry);
      if (effect === "remove") return overlay?.remove(entry);
      const kept = overlay?.entry(entry) && overlay.editable(entry);
      if (kept) change(kept);
    });
  }
}

/** The source goes only once the copy is complete and in place. */
function moveByCopying(source: string, target: string): void {
  const staging = temporaryBeside(target);
  const copy = temporaryAt(staging, removeAtExit(staging));
  try {
    fs.cpSync(source, copy.path, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
    fs.renameSync(copy.path, target);
  } finally {
    copy.remove();
  }
  removeTree(source);
}

function removeEmptyParents(path: string, topmost: string): void {
  try {
    for (let folder = dirname(path); isInside(topmost, folder); folder = dirname(folder))
      fs.rmdirSync(folder);
  } catch {
    // It holds something, so those above it do too.
  }
}
