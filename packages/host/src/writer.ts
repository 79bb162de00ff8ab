import type { Stats } from "node:fs";
import { dirname, join } from "node:path";
import { type Release, removeAtExit } from "./cleanups.ts";
import { codeOf, systemError } from "./errors.ts";
import { makeFolders } from "./folders.ts";
import { fs, os } from "./node.ts";
import { physicalPath } from "./paths.ts";
import { bytesOf, type Data, writeAll } from "./terminal.ts";

/** A file being written. End it with `commit`, or with `abort` to keep what was there before. */
export interface FileWriter {
  write(data: Data): void;
  commit(): void;
  /** Does nothing after `commit`, so it can stand in a `finally`. */
  abort(): void;
}

export interface WriteOptions {
  /** Adds to the file directly, so not atomically. */
  append?: boolean;
  /** Permission bits. An existing file keeps its own unless this is given. */
  mode?: number;
  /** False skips waiting for the disk, for files that can be made again. */
  flush?: boolean;
  /** Takes the place of a link or a read-only file, in place of writing through it or failing. */
  replace?: boolean;
}

/** A write this long could well be interrupted, which makes a janitor worth its start. */
const GUARD_AFTER_BYTES = 4 * 2 ** 20;
const GUARD_AFTER_MS = 20;

export function temporaryBeside(path: string): string {
  return join(dirname(path), `.rhaikit-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** Whether `name` is one of ours, which a process that was killed outright may have left behind. */
export function isTemporaryName(name: string): boolean {
  return /^\.rhaikit-\d+-\w*\.tmp$/.test(name);
}

class DirectWriter implements FileWriter {
  #descriptor: number | undefined;

  constructor(path: string, flags: "a" | "w" | "wx", mode: number | undefined) {
    this.#descriptor = fs.openSync(path, flags, mode);
  }

  protected get descriptor(): number {
    if (this.#descriptor === undefined) throw new Error("the file is closed");
    return this.#descriptor;
  }

  protected close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  write(data: Data): void {
    writeAll(this.descriptor, data);
  }

  commit(): void {
    this.close();
  }

  abort(): void {
    this.close();
  }
}

/** The errors for a file that is mounted on its own, or whose folder is not ours to change. */
const IRREPLACEABLE = ["EBUSY", "EXDEV", "EACCES", "EPERM", "EROFS"];

/** Not `copyFileSync`, which changes the target's mode, and deletes it on a failure. */
function overwrite(target: string, source: string): void {
  const buffer = Buffer.allocUnsafe(2 ** 20);
  const input = fs.openSync(source, "r");
  let output: DirectWriter | undefined;
  try {
    output = new DirectWriter(target, "w", undefined);
    for (let count = fs.readSync(input, buffer); count > 0; count = fs.readSync(input, buffer)) {
      output.write(buffer.subarray(0, count));
    }
  } finally {
    output?.commit();
    fs.closeSync(input);
  }
}

class AtomicWriter extends DirectWriter {
  readonly #target: string;
  readonly #temporary: string;
  readonly #options: WriteOptions;
  readonly #previous: Stats | undefined;
  readonly #started = Date.now();
  readonly #guardTimer = setTimeout(() => this.#guard(), GUARD_AFTER_MS).unref();
  #written = 0;
  #releaseGuard: Release | undefined;

  constructor(target: string, previous: Stats | undefined, options: WriteOptions, neighbour = target) {
    const temporary = temporaryBeside(neighbour);
    // A private file's new content is private from its first byte.
    super(temporary, "wx", previous || options.mode !== undefined ? 0o600 : undefined);
    this.#target = target;
    this.#temporary = temporary;
    this.#options = options;
    this.#previous = previous;
  }

  #guard(): void {
    this.#releaseGuard ??= removeAtExit(this.#temporary);
  }

  override write(data: Data): void {
    const bytes = bytesOf(data);
    this.#written += bytes.length;
    if (this.#written > GUARD_AFTER_BYTES || Date.now() - this.#started > GUARD_AFTER_MS) this.#guard();
    super.write(bytes);
  }

  override commit(): void {
    try {
      this.#inheritOwner();
      const mode = this.#options.mode ?? this.#previous?.mode;
      if (mode !== undefined) fs.fchmodSync(this.descriptor, mode & 0o7777);
      // Without this, a power cut could leave neither the old content nor the new.
      if (this.#previous && this.#options.flush !== false) fs.fsyncSync(this.descriptor);
      this.close();
      this.#publish();
    } finally {
      this.abort();
    }
  }

  #publish(): void {
    try {
      fs.renameSync(this.#temporary, this.#target);
    } catch (error) {
      if (this.#previous === undefined || !IRREPLACEABLE.includes(codeOf(error) ?? "")) throw error;
      overwrite(this.#target, this.#temporary);
    }
  }

  override abort(): void {
    clearTimeout(this.#guardTimer);
    this.close();
    fs.rmSync(this.#temporary, { force: true });
    this.#releaseGuard?.();
  }

  #inheritOwner(): void {
    if (this.#previous === undefined) return;
    try {
      fs.fchownSync(this.descriptor, this.#previous.uid, this.#previous.gid);
    } catch {
      // Only root may give a file away; anyone else becomes its owner, as with an editor.
    }
  }
}

/** These stand for something already open, which a rename would cut off. */
const isDescriptorPath = (path: string) => /^\/(dev\/fd|proc|sys)\//.test(path);

export function openWriter(path: string, options: WriteOptions): FileWriter {
  const previous = (options.replace ? fs.lstatSync : fs.statSync)(path, { throwIfNoEntry: false });
  if (previous?.isDirectory()) throw systemError("EISDIR");
  if (previous && options.replace) return new AtomicWriter(path, undefined, options);
  const target = physicalPath(path);
  if (previous === undefined) makeFolders(dirname(target));
  if (options.append) return new DirectWriter(path, "a", options.mode);
  if (previous && (!previous.isFile() || isDescriptorPath(path)))
    return new DirectWriter(path, "w", undefined);
  // A rename would replace a read-only file without complaint.
  if (previous) fs.accessSync(target, fs.constants.W_OK);
  try {
    return new AtomicWriter(target, previous, options);
  } catch (error) {
    if (previous === undefined || !IRREPLACEABLE.includes(codeOf(error) ?? "")) throw error;
    return new AtomicWriter(target, previous, options, join(os().tmpdir(), "file"));
  }
}
