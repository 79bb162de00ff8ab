import type { Dirent, Stats } from "node:fs";
import { sep } from "node:path";
import { OverlayWriter } from "./dry-run/writer.ts";
import { attempt, causeOf, codeOf, HostError, systemError } from "./errors.ts";
import { describeBytes } from "./limits.ts";
import { fs } from "./node.ts";
import { fileAt, type OpenFile, type OpenOptions, openFlags } from "./open-file.ts";
import type { LinkOptions } from "./permissions.ts";
import type { Locator, Planner, Reporter } from "./roles.ts";
import { type Data, isData, type Output, whenReady } from "./terminal.ts";
import { decodeStrictly } from "./text.ts";
import { type FileWriter, openWriter, type WriteOptions } from "./writer.ts";

export type FileKind = "file" | "folder" | "link" | "other";

export interface FileInfo {
  kind: FileKind;
  size: number;
  /** Permission bits. */
  mode: number;
  /** Milliseconds since 1970. */
  modified: number;
}

export interface FolderEntry {
  name: string;
  /** A link is `"link"`, whatever it leads to. */
  kind: FileKind;
}

type FilesHost = Locator & Planner & Reporter;

const CHUNK_BYTES = 64 * 1024;
/** The longest buffer that one system call fills. */
const MAX_READ_BYTES = 2 ** 31 - 1;

function kindOf(entry: Stats | Dirent): FileKind {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "folder";
  return entry.isSymbolicLink() ? "link" : "other";
}

/** Linux cannot open /dev/stdin when that is a socket, as it is under a parent written in Node. */
const isStdin = (path: string) => path === "-" || path === "/dev/stdin";

const writerTo = (output: Output): FileWriter => ({
  write: (data) => output.write(data),
  commit() {},
  abort() {},
});

/**
 * The content of files. Paths are as the script gave them; every method resolves them, checks
 * permission, and honours a dry run. The path `-` is stdin or stdout, and needs no permission.
 */
export class Files {
  readonly #host: FilesHost;

  constructor(host: FilesHost) {
    this.#host = host;
  }

  /** Undefined if nothing is there. */
  info(path: string, { follow = true }: LinkOptions = {}): FileInfo | undefined {
    return this.#inspect(path, this.#host.readable(path, { follow }), follow);
  }

  /** As `info`, for a path about to be written, so it needs that permission in place of the other. */
  outputInfo(path: string, { follow = true }: LinkOptions = {}): FileInfo | undefined {
    return this.#inspect(path, this.#host.writable(path, { follow }), follow);
  }

  #inspect(path: string, file: string, follow: boolean): FileInfo | undefined {
    return attempt(`inspect ${path}`, () => {
      try {
        const stats = (follow ? fs.statSync : fs.lstatSync)(this.#source(file, follow), {
          throwIfNoEntry: false,
        });
        return (
          stats && {
            kind: kindOf(stats),
            size: stats.size,
            mode: stats.mode & 0o7777,
            modified: stats.mtimeMs,
          }
        );
      } catch (error) {
        if (codeOf(error) === "ENOTDIR" || codeOf(error) === "ELOOP") return undefined;
        throw error;
      }
    });
  }

  /** Sorted by name. */
  list(folder: string): FolderEntry[] {
    const { overlay } = this.#host;
    const entriesAt = (path: string): [string, Stats | Dirent][] =>
      overlay?.list(path) ??
      fs.readdirSync(path, { withFileTypes: true }).map((entry) => [entry.name, entry]);
    return this.#reading(folder, "list", entriesAt)
      .map(([name, entry]) => ({ name, kind: kindOf(entry) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** The absolute path of something that exists, with every link followed. */
  realPath(path: string): string {
    return this.#reading(path, "resolve", (file) => {
      const real = fs.realpathSync.native(this.#source(file));
      return this.#host.overlay?.resolve(file) ?? real;
    });
  }

  readLink(path: string): string {
    const link = this.#host.readable(path, { follow: false });
    return attempt(`read the link ${path}`, () => fs.readlinkSync(this.#source(link, false)));
  }

  /** The whole file. One over `maxBytes` is refused, with the code `EFBIG`, without reading it all. */
  read(path: string, { maxBytes = MAX_READ_BYTES }: { maxBytes?: number } = {}): Uint8Array {
    const limit = Math.min(maxBytes, MAX_READ_BYTES);
    const tooLarge = () =>
      new HostError(`cannot read ${path}: it is larger than the limit of ${describeBytes(limit)}`, "EFBIG");
    const expected = isStdin(path) ? 0 : (this.info(path)?.size ?? 0);
    if (expected > limit) throw tooLarge();

    const chunks: Uint8Array[] = [];
    let total = 0;
    for (const chunk of this.#chunks(path, expected || CHUNK_BYTES, CHUNK_BYTES)) {
      total += chunk.length;
      if (total > limit) throw tooLarge();
      chunks.push(chunk);
    }
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  }

  /** Strict UTF-8. A byte order mark stays in the text. */
  readText(path: string, options?: { maxBytes?: number }): string {
    const bytes = this.read(path, options);
    try {
      return decodeStrictly(bytes, "utf-8");
    } catch (error) {
      throw new HostError(`cannot read ${path}: ${causeOf(error)}`);
    }
  }

  /** The file in pieces that the caller may keep. It opens at the first piece, and closes when the loop ends. */
  readChunks(path: string, chunkBytes = CHUNK_BYTES): Generator<Uint8Array, void, undefined> {
    if (!isStdin(path)) this.#host.readable(path);
    return this.#chunks(isStdin(path) ? path : this.#host.resolve(path), chunkBytes, chunkBytes, path);
  }

  *#chunks(path: string, firstBytes: number, laterBytes: number, name = path): Generator<Uint8Array, void> {
    const descriptor = isStdin(path)
      ? 0
      : this.#reading(path, "read", (file) => fs.openSync(this.#source(file), "r"), name);
    try {
      for (let size = firstBytes; ; size = laterBytes) {
        const buffer = Buffer.allocUnsafeSlow(size);
        const count = attempt(`read ${name}`, () => whenReady(() => fs.readSync(descriptor, buffer)));
        if (count === 0) return;
        // A pipe may give a few bytes at a time, each of which would keep a whole buffer alive.
        yield count < size / 2 ? Buffer.from(buffer.subarray(0, count)) : buffer.subarray(0, count);
      }
    } finally {
      if (!isStdin(path)) fs.closeSync(descriptor);
    }
  }

  /** Writes atomically, creating missing folders. If `content` throws midway, the old file stays whole. */
  write(path: string, content: Data | Iterable<Data>, options: WriteOptions = {}): void {
    const writer = this.createWriter(path, options);
    try {
      const pieces = isData(content) ? [content] : content;
      for (const piece of pieces) writer.write(piece);
      writer.commit();
    } finally {
      writer.abort();
    }
  }

  /** As `write`, a piece at a time. Nothing is buffered, so gather small pieces first. */
  createWriter(path: string, options: WriteOptions = {}): FileWriter {
    const host = this.#host;
    if (path === "-" || path === "/dev/stdout") return writerTo(host.stdout);
    if (path === "/dev/stderr") return writerTo(host.stderr);

    const file = host.writable(path, { follow: !options.replace });
    const action = `${options.append ? "append to" : "write"} ${path}`;
    const writer = attempt(action, () => {
      if (path.endsWith("/") || path.endsWith(sep)) throw systemError("EISDIR");
      if (host.overlay === undefined) return openWriter(file, options);
      const report = (diff?: string) => host.skipsWriting(action, file, diff);
      return new OverlayWriter(
        host.overlay,
        { path: file, name: path, isReadable: host.mayRead(file), report },
        options,
      );
    });
    return {
      write: (data) => attempt(action, () => writer.write(data)),
      commit: () => attempt(action, () => writer.commit()),
      abort: () => attempt(action, () => writer.abort()),
    };
  }

  open(path: string, options: OpenOptions): OpenFile {
    const host = this.#host;
    const file = options.write ? host.writable(path) : host.readable(path);
    if (options.read) host.readable(path);
    const open = (place: () => string, flags: number) =>
      attempt(`open ${path}`, () => {
        if (fs.statSync(place(), { throwIfNoEntry: false })?.isDirectory()) throw systemError("EISDIR");
        return fileAt(fs.openSync(place(), flags), path);
      });
    const source = () => this.#source(file);
    const { overlay } = host;
    if (!options.write || overlay === undefined) return open(source, openFlags(options));

    const exists = this.outputInfo(path) !== undefined;
    if (exists && options.create === "new")
      throw new HostError(`cannot open ${path}: it already exists`, "EEXIST");
    const mayExist =
      exists || host.wouldExist(file) || (options.create && host.skips(`create ${path}`, { creates: file }));
    const kept = mayExist ? attempt(`open ${path}`, () => overlay.editable(file)) : undefined;
    const opened = kept
      ? open(() => kept, openFlags({ ...options, create: false }))
      : open(source, fs.constants.O_RDONLY);
    const write: OpenFile["write"] = (position, data) => {
      host.skips(`write to ${path}`);
      if (kept) opened.write(position, data);
    };
    return { ...opened, write };
  }

  #source(file: string, follow = true): string {
    return this.#host.overlay?.source(file, follow) ?? file;
  }

  #reading<T>(path: string, verb: string, work: (file: string) => T, name = path): T {
    const file = this.#host.readable(path);
    return attempt(`${verb} ${name}`, () => {
      try {
        return work(file);
      } catch (error) {
        if (codeOf(error) !== "ENOENT" || !this.#host.wouldExist(file)) throw error;
        throw new HostError(`cannot ${verb} ${name}: the dry run did not create it`, "ENOENT");
      }
    });
  }
}
